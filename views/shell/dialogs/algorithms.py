"""The algorithms by their idea, with a line on each."""

from functools import partial

from markupsafe import Markup

from sls.algorithms import Algorithm, by_family
from views.parts.boxes import column, prose, row
from views.parts.view import View
from views.shell.dialogs.dialog import SHEET, Dialog
from views.state import opening


class AlgorithmGuide(Dialog):
    title, width = "Pick an algorithm", "58em"

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        groups = (
            column(prose(Markup("<h3>{}</h3>").format(family)), *map(self._line, algorithms))
            for family, algorithms in by_family().items()
        )
        self.layout = column(*groups, css="stack")

    def _line(self, algorithm: type[Algorithm]) -> object:
        pick = partial(opening.rerun, self.store, algorithm=algorithm())
        return row(
            self.controls.button(algorithm.title, pick, "link guide-name", sheet=SHEET),
            prose(algorithm.summary(), "grows"),
        )
