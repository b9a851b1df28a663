"""Averaging-in: start where the last two tries' best cells agree.

From Selman and Kautz 1993, the section "Improving the Initial Assignment".
"""

from typing import Any, NamedTuple

import numpy as np

from sls.engine.flip import assign
from sls.engine.jit.compiler import kernel, rare_kernel, record_of
from sls.engine.random_numbers import below
from sls.engine.state import State
from sls.model.arrays import Array


class Averaging(NamedTuple):
    best: Array  # this try's best cell
    earlier: Array  # the previous try's best cell; in the first try, its starting cell
    strayed: Array  # the variables flipped since `best` was last brought up to date
    has_strayed: Array  # per variable: whether it is in that list
    tally: Any


def new_averaging(variables: int) -> Averaging:
    best, earlier, has_strayed = np.zeros((3, variables + 1), np.uint8)
    tally = record_of(best_unsat=np.int64, strayed_count=np.int64)
    return Averaging(best, earlier, np.zeros(variables + 1, np.int32), has_strayed, tally)


@kernel
def notice_flip(state: State, averaging: Averaging, variable: int) -> None:
    """Keep the try's best cell. Only what has changed is copied, so a flip costs O(1)."""
    tally = averaging.tally
    if not averaging.has_strayed[variable]:
        averaging.has_strayed[variable] = 1
        averaging.strayed[tally.strayed_count] = variable
        tally.strayed_count += 1
    if state.tally.unsat < tally.best_unsat:
        for index in range(tally.strayed_count):
            averaging.best[averaging.strayed[index]] = state.cell[averaging.strayed[index]]
            averaging.has_strayed[averaging.strayed[index]] = 0
        tally.best_unsat, tally.strayed_count = state.tally.unsat, 0


@rare_kernel
def average_in(state: State, averaging: Averaging) -> None:
    """Give each variable that is not frozen the value that both cells share, or a random one."""
    for variable in range(1, state.tally.variables + 1):
        if not state.frozen[variable]:
            agreed = averaging.best[variable] == averaging.earlier[variable]
            assign(state, variable, averaging.best[variable] if agreed else below(state, 2))


@rare_kernel
def follow_try(state: State, averaging: Averaging, first: bool) -> None:
    """Begin to watch a try that starts in the current cell."""
    for variable in range(1, state.tally.variables + 1):
        averaging.earlier[variable] = state.cell[variable] if first else averaging.best[variable]
        averaging.best[variable] = state.cell[variable]
        averaging.has_strayed[variable] = 0
    averaging.tally.best_unsat, averaging.tally.strayed_count = state.tally.unsat, 0
