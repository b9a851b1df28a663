"""The views beneath the trajectory, in groups of which one is on show."""

from collections.abc import Callable
from functools import partial

from views.figures.diagnosis.heat_maps import ClauseHeat, VariableHeat
from views.figures.diagnosis.hole import HoleProfile
from views.figures.diagnosis.interactions import InteractionGraph
from views.figures.diagnosis.measures import AutocorrelationCurve, MobilityCurve
from views.figures.diagnosis.revisits import DistanceCurve, RecurrencePlot
from views.parts.boxes import column, row
from views.parts.deck import Deck
from views.parts.step_range import StepRange
from views.parts.view import View
from views.tabs.diagnose.branches import BranchesCard, ForkCard
from views.tabs.diagnose.evidence import AnalysisCard, HoleCard, PlateauCard
from views.tabs.diagnose.measures import MeasuresCard
from views.tabs.diagnose.state import DiagnosisState

SHEET = "tabs/diagnose/tab.css"
TITLES = {
    "revisits": "Revisits",
    "plateau": "Plateau, hole",
    "blame": "Blame",
    "measures": "Measures",
    "branches": "Branches",
}


class Panel(View):
    """One group of cards, side by side."""

    def __init__(self, parent: View, name: str, steps: StepRange, state: DiagnosisState) -> None:
        super().__init__(parent)
        card: Callable[..., View] = partial(AnalysisCard, self, steps)
        match name:
            case "revisits":
                cards = [card(RecurrencePlot), card(DistanceCurve, "wide")]
            case "plateau":
                cards = [PlateauCard(self, steps), HoleCard(self, steps)]
            case "blame":
                cards = [card(ClauseHeat), card(VariableHeat), card(InteractionGraph)]
            case "measures":
                cards = [MeasuresCard(self, state), card(MobilityCurve), card(AutocorrelationCurve)]
            case _:
                cards = [ForkCard(self), BranchesCard(self)]
        self.layout = column(*cards, css="panel", sheet=SHEET)


class Panels(View):
    watches = ("run",)

    def __init__(self, parent: View, steps: StepRange, state: DiagnosisState) -> None:
        super().__init__(parent)
        self.state = state
        state.param.watch(self.refresh, "panel")
        self.switch = self.controls.switch(TITLES, lambda name: state.param.update(panel=name))
        self._deck = Deck[str, Panel](self, partial(Panel, steps=steps, state=state), "panels")
        self.layout = column(row(self.switch), self._deck, css="stack", sheet=SHEET)

    def update(self) -> None:
        has_hole = HoleProfile.applies(self.store.run)
        titles = TITLES if has_hole else TITLES | {"plateau": "Plateau"}
        self.controls.show(self.switch, titles, value=self.state.panel)
        self._deck.open(self.state.panel)
