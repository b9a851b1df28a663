"""The verdict and its checks, above the trajectory and the views behind them."""

from typing import Any

from views.diagnose.blame import ClauseHeat, Interactions, VariableHeat
from views.diagnose.branches import Branches, Fork
from views.diagnose.case import Case
from views.diagnose.hole import HoleChart
from views.diagnose.measures import Autocorrelation, MeasureTable, Mobility
from views.diagnose.phases import PhasedTrajectory
from views.diagnose.plateau import PlateauExplorer
from views.diagnose.revisits import Distance, RecurrencePlot
from views.diagnose.toolbar import Toolbar
from views.diagnose.verdict import GroundTruth, Remedies, Verdict
from views.store import Store
from views.view import View, action

PANELS = {
    "revisits": "Revisits",
    "plateau": "Plateau, hole",
    "blame": "Blame",
    "measures": "Measures",
    "branches": "Branches",
}


class Diagnose(View):
    name = "diagnose"

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.case = case = Case(store)
        self.above: list[View] = [
            Toolbar(store),
            Verdict(case),
            GroundTruth(case),
            Remedies(case),
            PhasedTrajectory(case),
        ]
        self.panels: dict[str, list[View]] = {
            "revisits": [RecurrencePlot(case), Distance(case)],
            "plateau": [PlateauExplorer(case), HoleChart(case)],
            "blame": [ClauseHeat(case), VariableHeat(case), Interactions(case)],
            "measures": [MeasureTable(case), Mobility(case), Autocorrelation(case)],
            "branches": [Fork(store), Branches(store)],
        }

    def children(self) -> list[View]:
        return [*self.above, *self.panels[self.case.panel]]

    def inputs(self) -> tuple[Any, ...]:
        self.case.keep_up()
        return ()

    def context(self) -> dict[str, Any]:
        return {"panels": PANELS}

    @action
    def open_panel(self, name: str) -> None:
        if name in PANELS:
            self.case.panel = name
