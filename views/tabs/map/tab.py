"""The choice between a map of many runs and one of every cell."""

from sls import Formula
from views.figures.map.space_figure import SpaceFigure
from views.parts.boxes import column
from views.parts.view import View
from views.tabs.map import SHEET
from views.tabs.map.every_cell import EveryCell
from views.tabs.map.many_runs import ManyRuns

MODES: dict[str, type[View]] = {"Many runs": ManyRuns, "Every cell": EveryCell}


class Map(View):
    """A new formula opens on every cell, if it is small enough."""

    follows = ("run",)

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self._built: dict[str, View] = {}
        self._formula: Formula | None = None
        self.mode = self.controls.switch(
            {name: name for name in MODES}, self.refresh, "modes", sheet=SHEET
        )
        self.layout = column(self.mode, css="map fills", sheet=SHEET)

    def update(self) -> None:
        run = self.store.run
        if run.formula is not self._formula:
            self._formula, is_small = run.formula, SpaceFigure.applies(run)
            self.controls.show(self.mode, value="Every cell" if is_small else "Many runs")
        chosen = self.mode.value
        for name, mode in self._built.items():
            mode.set_shown(name == chosen)
        if chosen not in self._built:
            self._built[chosen] = MODES[chosen](self)
            self.layout.append(self._built[chosen])
