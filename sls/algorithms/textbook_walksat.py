"""WalkSAT as Russell and Norvig teach it. `walksat.py` has the variant that solvers use."""

from sls.algorithms.base import CostAlgorithm, Family, Plan
from sls.algorithms.pseudocode import PICK_CLAUSE, Line, line
from sls.algorithms.walksat import Settings
from sls.engine.choices import (
    WORST,
    break_tie,
    change_of,
    random_false_clause,
    random_variable_of,
    track_best,
)
from sls.engine.clauses import places_of, variable_at
from sls.engine.flip import flip
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import run_steps, start_at_random
from sls.engine.random_numbers import chance
from sls.engine.reasons import reason
from sls.engine.state import Needs, State
from sls.model.formula import Formula
from sls.model.parameters import probability

RANDOM = reason(
    "It picks $false_clause. The coin calls for a random flip there: $variable, which $effect."
)
GREEDY = reason(
    "It picks $false_clause. The coin calls for the best flip there: $variable, which $effect."
)


@kernel
def step(state: State, settings: Settings) -> int:
    """In a false clause: a random flip, or the one that leaves the fewest clauses false."""
    clause = random_false_clause(state)
    if chance(state, settings.noise):
        variable, why = random_variable_of(state, clause), RANDOM
    else:
        variable, why = best_variable_of(state, clause), GREEDY
    flip(state, variable)
    return why


@kernel
def best_variable_of(state: State, clause: int) -> int:
    best, tied = WORST, 0
    for place in places_of(state, clause):
        variable = variable_at(state, place)
        best, tied = track_best(state, variable, change_of(state, variable), best, tied)
    return break_tie(state, tied)


@entry
def search(state: State, settings: Settings) -> None:
    run_steps(unchecked(state), unchecked(settings), step, start_at_random)


def pseudocode(noise: float) -> list[Line]:
    return [
        PICK_CLAUSE,
        line(f"with probability {noise:g}:"),
        line("  flip any of its variables", RANDOM, value="$flip"),
        line("else:"),
        line("  count what each flip leaves false", value="$false_counts"),
        line("  flip one that leaves fewest", GREEDY, value="$flip"),
    ]


class TextbookWalkSat(CostAlgorithm):
    """Repairs a random false clause. A coin chooses between its best flip and a random one."""

    key, title = "textbook-walksat", "Textbook WalkSAT"
    family = Family.FOCUSED

    noise = probability(0.5, "Chance of a random flip in the clause.", softbounds=(0.05, 0.55))

    def plan(self, formula: Formula, seed: int) -> Plan:
        return Plan(search, Settings(self.noise), pseudocode(self.noise), Needs(makes=True))
