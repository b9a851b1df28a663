"""The search loop with steps that are decided in Python: it returns whenever it needs one."""

from typing import NamedTuple

from sls.engine.jit.compiler import entry, kernel, new_record, unchecked
from sls.engine.loop import UNDECIDED, run_steps, start_at_random
from sls.engine.replay import apply_step
from sls.engine.state import State
from sls.model.arrays import Array

WORK_PER_STEP = 2_000  # a step in Python costs about as much as visiting so many clauses


class Tally:
    is_new: bool  # the decision has not been applied yet
    wants_another: bool


class Decision(NamedTuple):
    words: Array
    length: int
    reason: int
    tally: Tally


@kernel
def step(state: State, decision: Decision) -> int:
    if not decision.tally.is_new:
        decision.tally.wants_another = True
        return UNDECIDED
    decision.tally.is_new = False
    apply_step(state, decision.words, 0, decision.length)
    state.tally.work += WORK_PER_STEP
    return decision.reason


@entry
def search(state: State, decision: Decision) -> None:
    run_steps(unchecked(state), unchecked(decision), step, start_at_random)


class PythonSteps:
    def __init__(self) -> None:
        self._tally = new_record(Tally)

    def submit(self, state: State, words: Array, reason: int) -> bool:
        """Apply a step, if `words` has any, and any restart. True if the loop wants another."""
        self._tally.is_new, self._tally.wants_another = len(words) > 0, False
        search(state, Decision(words, len(words), reason, self._tally))
        return bool(self._tally.wants_another)
