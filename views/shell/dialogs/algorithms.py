"""The algorithms by their idea, with a line on each."""

from functools import partial

from markupsafe import Markup

from sls.algorithms import Algorithm, by_family, fits
from views.parts.boxes import column, prose, row
from views.parts.controls import Button
from views.parts.view import View
from views.shell.dialogs.dialog import SHEET, Dialog
from views.state import opening

NO_COSTS = "This formula has soft clauses, so the algorithms that know no costs are greyed out."


class AlgorithmGuide(Dialog):
    title, width = "Pick an algorithm", "58em"

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self._buttons: dict[type[Algorithm], Button] = {}
        self._hint = prose(NO_COSTS, "hint")
        groups = (
            column(prose(Markup("<h3>{}</h3>").format(family)), *map(self._line, algorithms))
            for family, algorithms in by_family().items()
        )
        self.layout = column(self._hint, *groups, css="stack")

    def update(self) -> None:
        formula = self.store.run.formula
        for algorithm, button in self._buttons.items():
            button.disabled = not fits(algorithm, formula)
        self._hint.visible = any(button.disabled for button in self._buttons.values())

    def _line(self, algorithm: type[Algorithm]) -> object:
        pick = partial(opening.rerun, self.store, algorithm=algorithm())
        button = self.controls.button(algorithm.title, pick, "link guide-name", sheet=SHEET)
        self._buttons[algorithm] = button
        return row(button, prose(algorithm.summary(), "grows"))
