"""What a stop can `show`.

To offer a card of another tab, add a line to `CARDS`. Its maker is called once, with the lesson's
own Explore: that is the card's parent, and has the `player` and the range of `steps` to share.
"""

from collections.abc import Callable

from sls import Run
from views.figures.diagnosis.changes_tried import FamiliesLeftOut
from views.figures.diagnosis.false_constraints import FalseConstraints
from views.figures.diagnosis.heat_maps import ClauseHeat
from views.figures.diagnosis.trouble import TroubleMap
from views.figures.map.projection import ProjectedCells
from views.figures.problem.figure import Problem
from views.figures.registry import DETAILS, offered
from views.parts.view import View
from views.tabs.diagnose.cause import CauseCard, CureCard
from views.tabs.diagnose.constraints import (
    ConflictCard,
    FalseConstraintsCard,
    LeftOutCard,
)
from views.tabs.diagnose.evidence import AnalysisCard
from views.tabs.diagnose.findings import SymptomCard
from views.tabs.diagnose.state import DiagnosisCard, DiagnosisState
from views.tabs.diagnose.trials import ChangesCard, TuningCard
from views.tabs.explore.problem import ProblemCard
from views.tabs.explore.tab import Explore
from views.tabs.explore.this_step import BY_HAND
from views.tabs.lessons.run_lengths import RunLengthsCard
from views.tabs.lessons.transition import TransitionCard
from views.tabs.map.survey_cards import DistancesCard, SurveyCard, ValleysCard

DETAIL_NAMES = [*dict.fromkeys(kind.name for kind in DETAILS), BY_HAND]  # all in "This step"
OF_SOME_RUNS = *DETAILS, Problem, TroubleMap, FalseConstraints, FamiliesLeftOut
MAP_CARDS: dict[str, Callable[[View], SurveyCard]] = {
    "to-solution": DistancesCard,
    "valleys": ValleysCard,
    "projection": lambda parent: SurveyCard(parent, ProjectedCells()),
}
CARDS: dict[str, Callable[[Explore], View]] = {
    "circles": lambda explore: explore.circles,
    "map": lambda explore: explore.karnaugh,
    "problem": lambda explore: ProblemCard(explore, explore.player),
    "runs": RunLengthsCard,
    "transition": TransitionCard,
    **MAP_CARDS,
    **dict.fromkeys(DETAIL_NAMES, lambda explore: explore.this_step),
    "symptom": lambda explore: SymptomCard(explore, _diagnosis_state(explore)),
    "cause": lambda explore: CauseCard(explore, _diagnosis_state(explore)),
    "cure": lambda explore: CureCard(explore, _diagnosis_state(explore)),
    "changes": lambda explore: ChangesCard(explore, _diagnosis_state(explore)),
    "tuning": lambda explore: TuningCard(explore, _diagnosis_state(explore)),
    "false-clauses": lambda explore: AnalysisCard(explore, explore.steps, ClauseHeat),
    "trouble": lambda explore: AnalysisCard(explore, explore.steps, TroubleMap),
    "false-constraints": lambda explore: FalseConstraintsCard(explore, _diagnosis_state(explore)),
    "left-out": lambda explore: LeftOutCard(explore, _diagnosis_state(explore)),
    "conflict": lambda explore: ConflictCard(explore, _diagnosis_state(explore)),
}


def lacking(run: Run) -> set[str]:
    """The views that have nothing to show for a run. "choice" takes their place."""
    return {kind.name for kind in OF_SOME_RUNS} - offered(run, OF_SOME_RUNS).keys()


def _diagnosis_state(explore: Explore) -> DiagnosisState:
    """The cards of a diagnosis share one."""
    states = (card.state for card in explore.children if isinstance(card, DiagnosisCard))
    return next(states, None) or DiagnosisState(explore.store)
