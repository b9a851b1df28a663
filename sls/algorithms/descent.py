"""Steepest descent, which all four methods of Cha and Iwama (1996) share, and their RESTART.

Both are in the section "Weighted Local Search".
"""

from typing import Any

from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.pseudocode import FIND_BEST, Line, indented, line
from sls.engine.choices import steepest
from sls.engine.flip import flip, randomize
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import begin_try, run_steps, start_at_random
from sls.engine.reasons import reason
from sls.engine.state import NONE, Needs, State
from sls.model.formula import Formula

DESCENT = reason("The steepest way down is to flip $variable, which $effect.")
GAVE_UP = reason(
    "No flip brings the $measure below $overlap, so it starts again from a random assignment, "
    "with $unsat_after."
)


@kernel
def descend(state: State) -> bool:
    """Move to the lowest neighbour, if any is lower."""
    variable = steepest(state)
    if variable != NONE:
        flip(state, variable)
    return variable != NONE


@kernel
def step(state: State, _memory: Any) -> int:
    """Descend while a neighbour is lower; otherwise start again."""
    if descend(state):
        return DESCENT
    begin_try(state)
    randomize(state)
    return GAVE_UP


@entry
def search(state: State, memory: Any) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start_at_random)


def pseudocode(*at_minimum: Line) -> list[Line]:
    return [
        FIND_BEST,
        line("if it is downhill:"),
        line("  flip it", DESCENT, value="$flip"),
        line("else, at a local minimum:"),
        *indented(at_minimum),
    ]


class Restart(Algorithm):
    """Descends to a local minimum, then starts again from a random assignment."""

    key, title = "restart", "RESTART"
    family = Family.GREEDY

    def plan(self, formula: Formula, seed: int) -> Plan:
        again = line("start again from a random assignment", GAVE_UP, value="$started")
        return Plan(search, None, pseudocode(again), Needs(ranks=True))
