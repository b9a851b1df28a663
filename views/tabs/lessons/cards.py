"""The cards, with their controls, that the page has for the figures of a stop.

A maker is called once, with the lesson's own Explore: that is the card's parent, and has the
`player` and the range of `steps` to share.
"""

from collections.abc import Callable

from views.figures.diagnosis.heat_maps import ClauseHeat
from views.figures.diagnosis.trouble import TroubleMap
from views.figures.map.projection import ProjectedCells
from views.lessons.cards import CARDS, DETAIL_NAMES
from views.parts.view import View
from views.tabs.diagnose.cause import CauseCard, CureCard
from views.tabs.diagnose.constraints import ConflictCard, FalseConstraintsCard, LeftOutCard
from views.tabs.diagnose.evidence import AnalysisCard
from views.tabs.diagnose.findings import SymptomCard
from views.tabs.diagnose.state import DiagnosisCard, DiagnosisState
from views.tabs.diagnose.trials import ChangesCard, TuningCard
from views.tabs.explore.problem import ProblemCard
from views.tabs.explore.tab import Explore
from views.tabs.lessons.prepared_card import PreparedCard
from views.tabs.map.survey_cards import DistancesCard, SurveyCard, ValleysCard

MAKERS: dict[str, Callable[[Explore], View]] = {
    "circles": lambda explore: explore.circles,
    "map": lambda explore: explore.karnaugh,
    "problem": lambda explore: ProblemCard(explore, explore.player),
    **dict.fromkeys(DETAIL_NAMES, lambda explore: explore.this_step),
    "to-solution": DistancesCard,
    "valleys": ValleysCard,
    "projection": lambda explore: SurveyCard(explore, ProjectedCells()),
    "false-clauses": lambda explore: AnalysisCard(explore, explore.steps, ClauseHeat),
    "trouble": lambda explore: AnalysisCard(explore, explore.steps, TroubleMap),
}
OF_A_DIAGNOSIS: dict[str, Callable[[View, DiagnosisState], View]] = {
    "symptom": SymptomCard,
    "cause": CauseCard,
    "cure": CureCard,
    "changes": ChangesCard,
    "tuning": TuningCard,
    "false-constraints": FalseConstraintsCard,
    "left-out": LeftOutCard,
    "conflict": ConflictCard,
}


def new_card(name: str, explore: Explore) -> View:
    if name in OF_A_DIAGNOSIS:
        return OF_A_DIAGNOSIS[name](explore, _diagnosis_state(explore))
    return MAKERS[name](explore) if name in MAKERS else PreparedCard(explore, CARDS[name]())


def _diagnosis_state(explore: Explore) -> DiagnosisState:
    """The cards of a diagnosis share one."""
    states = (card.state for card in explore.children if isinstance(card, DiagnosisCard))
    return next(states, None) or DiagnosisState(explore.store)
