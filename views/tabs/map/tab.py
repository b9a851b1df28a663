"""The choice between a map of many runs and one of every cell."""

from sls import Formula
from views.figures.map.space_figure import is_small
from views.parts.deck import Modes
from views.parts.view import View
from views.tabs.map import SHEET
from views.tabs.map.every_cell import EveryCell
from views.tabs.map.many_runs import ManyRuns


class Map(Modes):
    """A new formula opens on every cell, if it is small enough."""

    watches = ("run",)

    def __init__(self, parent: View) -> None:
        super().__init__(parent, {"Many runs": ManyRuns, "Every assignment": EveryCell}, SHEET)
        self._formula: Formula | None = None

    def update(self) -> None:
        run = self.store.run
        if run.formula is not self._formula:
            self._formula = run.formula
            self.controls.show(
                self.switch, value="Every assignment" if is_small(run) else "Many runs"
            )
        super().update()
