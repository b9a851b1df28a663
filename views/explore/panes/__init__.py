"""The closer looks under "This step": the choice it had, and each algorithm's own state."""

from views.explore.panes.added import AddedClauses
from views.explore.panes.by_hand import ByHand
from views.explore.panes.choice import Choice
from views.explore.panes.formula import AllClauses
from views.explore.panes.island import Island
from views.explore.panes.modules import ModuleGraph
from views.explore.panes.pane import Pane
from views.explore.panes.problem import Problem
from views.explore.panes.trail import DecisionTrail
from views.explore.panes.weights import Weights

PANES: list[type[Pane]] = [
    Choice,
    Weights,
    AddedClauses,
    Island,
    ModuleGraph,
    DecisionTrail,
    Problem,
    AllClauses,
    ByHand,
]
