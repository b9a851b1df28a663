"""Averaging-in: start where the last two tries' best cells agree.

From Selman and Kautz 1993, the section "Improving the Initial Assignment".
"""

from typing import NamedTuple

import numpy as np

from sls.engine.false_clauses import score_of
from sls.engine.flip import assign
from sls.engine.jit.compiler import kernel, new_record, rare_kernel
from sls.engine.random_numbers import random_below
from sls.engine.state import State
from sls.model.arrays import Array


class Tally:
    best_hard: int
    best_cost: int
    changed_count: int


class Averaging(NamedTuple):
    best: Array  # this try's best cell
    earlier: Array  # the previous try's best cell; in the first try, its starting cell
    changed: Array  # the variables flipped since `best` was last brought up to date
    is_changed: Array  # per variable: whether it is in that list
    tally: Tally


def new_averaging(variables: int) -> Averaging:
    best, earlier, is_changed = np.zeros((3, variables + 1), np.uint8)
    tally = new_record(Tally)
    return Averaging(best, earlier, np.zeros(variables + 1, np.int32), is_changed, tally)


@kernel
def track_flip(state: State, averaging: Averaging, variable: int) -> None:
    """Keep the try's best cell. Only what has changed is copied, so a flip costs O(1)."""
    tally = averaging.tally
    if not averaging.is_changed[variable]:
        averaging.is_changed[variable] = 1
        averaging.changed[tally.changed_count] = variable
        tally.changed_count += 1
    if score_of(state) < (tally.best_hard, tally.best_cost):
        for index in range(tally.changed_count):
            averaging.best[averaging.changed[index]] = state.cell[averaging.changed[index]]
            averaging.is_changed[averaging.changed[index]] = 0
        keep_score(state, averaging)


@rare_kernel
def average_in(state: State, averaging: Averaging) -> None:
    """Give each variable that is not frozen the value that both cells share, or a random one."""
    for variable in range(1, state.tally.variables + 1):
        if not state.frozen[variable]:
            agreed = averaging.best[variable] == averaging.earlier[variable]
            assign(state, variable, averaging.best[variable] if agreed else random_below(state, 2))


@rare_kernel
def begin_tracking(state: State, averaging: Averaging, first: bool) -> None:
    """Begin to track the best cell of a try that starts in the current cell."""
    for variable in range(1, state.tally.variables + 1):
        averaging.earlier[variable] = state.cell[variable] if first else averaging.best[variable]
        averaging.best[variable] = state.cell[variable]
        averaging.is_changed[variable] = 0
    keep_score(state, averaging)


@kernel
def keep_score(state: State, averaging: Averaging) -> None:
    averaging.tally.best_hard, averaging.tally.best_cost = score_of(state)
    averaging.tally.changed_count = 0
