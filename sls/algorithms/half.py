"""HALF (Cha and Iwama 1996, Table 2): a control for ANC, which merely adds smaller clauses."""

from typing import Any

from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.descent import DESCENT, descend, pseudocode
from sls.algorithms.pseudocode import line
from sls.engine.added_clauses import add_draft, begin_draft, extend_draft
from sls.engine.choices import random_variable
from sls.engine.clauses import length_of
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import UNDECIDED, run_steps, start_at_random, treat_false_clauses
from sls.engine.reasons import reason
from sls.engine.state import Needs, State
from sls.engine.tape import Op
from sls.model.formula import Formula

HALVED = reason("No flip brings the $measure below $overlap, so $additions.")


@kernel
def step(state: State, memory: Any) -> int:
    """Descend while a neighbour is lower; otherwise cover half of each false clause again."""
    if not state.tally.is_paused and descend(state):
        return DESCENT
    return HALVED if treat_false_clauses(state, memory, add_half) else UNDECIDED


@kernel
def add_half(state: State, _memory: Any, clause: int) -> None:
    if clause <= state.tally.originals:
        begin_draft(state, clause)
        if length_of(state, clause) < state.tally.used:
            extend_draft(state, random_variable_outside_draft(state))
        add_draft(state, Op.ADD_CLAUSE)


@kernel
def random_variable_outside_draft(state: State) -> int:
    variable = random_variable(state)
    while state.in_draft[variable]:
        variable = random_variable(state)
        state.tally.work += 1
    return variable


@entry
def search(state: State, memory: Any) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start_at_random)


PSEUDOCODE = pseudocode(
    line("for each false original clause:"),
    line("  copy it, with one more false literal"),
    line("  if the copy is new: add the clause", Op.ADD_CLAUSE, value="$added"),
    line("  else: add 1 to its weight", Op.REPEAT, value="$bumped"),
)


class Half(Algorithm):
    """Descends, and at a local minimum adds each false clause again with one more false literal."""

    key, title = "half", "HALF"
    family = Family.LEARNING

    def plan(self, formula: Formula, seed: int) -> Plan:
        return Plan(search, None, PSEUDOCODE, Needs(ranks=True, weights=True, added=True))
