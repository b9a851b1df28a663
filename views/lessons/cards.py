"""What a stop can `show`: each name stands for a figure."""

from typing import Any

from sls import Run
from views.figures.circles import Circles
from views.figures.diagnosis.changes_tried import ChangesTried, FamiliesLeftOut
from views.figures.diagnosis.false_constraints import FalseConstraints
from views.figures.diagnosis.heat_maps import ClauseHeat
from views.figures.diagnosis.trouble import TroubleMap
from views.figures.diagnosis.tuning import TuningSweep
from views.figures.figure import Figure
from views.figures.karnaugh import Karnaugh
from views.figures.map.distances import DistanceCurves
from views.figures.map.projection import ProjectedCells
from views.figures.map.valleys import ValleyNetwork
from views.figures.problem.figure import Problem
from views.figures.registry import DETAILS, DIAGNOSIS_TEXTS
from views.figures.step_texts import Candidates
from views.lessons.figures import FreshFormulas, OtherSeeds

BY_HAND = "by-hand"  # its controls need a server; without one, the candidates stand in for it
_UNDER_THEIR_OWN_NAMES = (
    *(Circles, Problem, *DETAILS, OtherSeeds, FreshFormulas),
    *(DistanceCurves, ValleyNetwork, ProjectedCells),
    *(*DIAGNOSIS_TEXTS, TuningSweep, ClauseHeat, TroubleMap, FalseConstraints, FamiliesLeftOut),
)
CARDS: dict[str, type[Figure[Any]]] = {
    "map": Karnaugh,
    **{kind.name: kind for kind in _UNDER_THEIR_OWN_NAMES},
    "changes": ChangesTried,
    BY_HAND: Candidates,
}
DETAIL_NAMES = [name for name, kind in CARDS.items() if kind in DETAILS]  # all in "This step"


def shown_for(run: Run, names: list[str]) -> list[str]:
    """The candidates take the place of a view that has nothing to show for the run."""
    shown = [name if CARDS[name].applies(run) else Candidates.name for name in names]
    if len(shown) > 1 and {*shown} <= {*DETAIL_NAMES}:  # they are one card
        return [max(shown, key=lambda name: name != Candidates.name)]
    return shown
