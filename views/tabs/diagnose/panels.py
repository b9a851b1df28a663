"""The views beneath the trajectory, in groups of which one is on show."""

from collections.abc import Callable
from functools import partial

from views.figures.diagnosis.heat_maps import ClauseHeat, VariableHeat
from views.figures.diagnosis.hole import HoleProfile
from views.figures.diagnosis.interactions import InteractionGraph
from views.figures.diagnosis.measures import AutocorrelationCurve, MobilityCurve
from views.figures.diagnosis.revisits import DistanceCurve, RecurrencePlot
from views.parts.boxes import column, row
from views.parts.step_range import StepRange
from views.parts.view import View
from views.tabs.diagnose.branches import BranchesCard, ForkCard
from views.tabs.diagnose.case import Case
from views.tabs.diagnose.evidence import AnalysisCard, PlateauCard
from views.tabs.diagnose.measures import MeasuresCard

SHEET = "tabs/diagnose/tab.css"
TITLES = {
    "revisits": "Revisits",
    "plateau": "Plateau, hole",
    "blame": "Blame",
    "measures": "Measures",
    "branches": "Branches",
}


class Panels(View):
    def __init__(self, parent: View, steps: StepRange, case: Case) -> None:
        super().__init__(parent)
        self.steps, self.case, self._cards = steps, case, dict[str, list[View]]()
        case.param.watch(self.refresh, "panel")
        self.switch = self.controls.switch(TITLES, lambda name: case.param.update(panel=name))
        self.room = column(css="panel", sheet=SHEET)
        self.layout = column(row(self.switch), self.room, css="stack")

    def update(self) -> None:
        chosen = self.case.panel
        self.controls.show(self.switch, value=chosen)
        if chosen not in self._cards:
            self._cards[chosen] = self._new_cards(chosen)
            self.room.extend(self._cards[chosen])
        for name, cards in self._cards.items():
            for card in cards:
                card.set_shown(name == chosen)

    def _new_cards(self, name: str) -> list[View]:
        card: Callable[..., View] = partial(AnalysisCard, self, self.steps)
        match name:
            case "revisits":
                return [card(RecurrencePlot), card(DistanceCurve, "wide")]
            case "plateau":
                return [PlateauCard(self, self.steps), card(HoleProfile)]
            case "blame":
                return [card(ClauseHeat), card(VariableHeat), card(InteractionGraph)]
            case "measures":
                return [
                    MeasuresCard(self, self.case),
                    card(MobilityCurve),
                    card(AutocorrelationCurve),
                ]
        return [ForkCard(self), BranchesCard(self)]
