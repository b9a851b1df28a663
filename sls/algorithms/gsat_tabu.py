"""GSAT with a tabu list (Mazure, Saïs and Grégoire 1997), as in UBCSAT's PickGSatTabu."""

from typing import NamedTuple

import numpy as np
import param

from sls.algorithms.base import CostAlgorithm, Family, Plan
from sls.algorithms.pseudocode import line
from sls.engine.choices import (
    BARRED,
    WORST,
    all_equal,
    break_tie,
    track_best,
)
from sls.engine.flip import flip
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import run_steps, start_at_random
from sls.engine.random_numbers import random_below
from sls.engine.ranks import row_of, top_rank
from sls.engine.reasons import reason
from sls.engine.state import NONE, Level, Needs, State
from sls.model import limits
from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.model.wording import counted

BEST = reason("Of the flips that are not tabu, the best is $variable, which $effect.")


class Memory(NamedTuple):
    tenure: int
    tabu_until: Array  # per variable: the last step in which it may not be flipped


@kernel
def step(state: State, memory: Memory) -> int:
    """Flip the best of all variables that were not flipped lately, even upwards."""
    variable, rank = NONE, top_rank(state)
    while variable == NONE and rank > 0:
        variable = best_in_rank(state, memory, rank)
        rank -= 1
    if variable == NONE:
        variable = least_bad(state, memory)
    flip(state, variable)
    memory.tabu_until[variable] = state.tally.step + memory.tenure
    return BEST


@kernel
def is_tabu(state: State, memory: Memory, variable: int) -> bool:
    return state.tally.step <= memory.tabu_until[variable]


@kernel
def score(state: State, memory: Memory, variable: int) -> int:
    return BARRED if is_tabu(state, memory, variable) else state.change[variable]


@kernel
def best_in_rank(state: State, memory: Memory, rank: int) -> int:
    row, size = row_of(state, rank), state.rank_sizes[rank]
    while size > 2 * memory.tenure and all_equal(state, rank):  # most are free, so do not scan
        variable = state.ranked[row + random_below(state, size)]
        if not is_tabu(state, memory, variable):
            return variable
    best, tied = WORST, 0
    for place in range(row, row + size):
        variable = state.ranked[place]
        best, tied = track_best(state, variable, score(state, memory, variable), best, tied)
    state.tally.work += size
    return break_tie(state, tied)


@kernel
def least_bad(state: State, memory: Memory) -> int:
    best, tied = WORST, 0
    for variable in range(1, state.tally.variables + 1):
        if not state.unused[variable]:
            best, tied = track_best(state, variable, score(state, memory, variable), best, tied)
    state.tally.work += state.tally.variables
    return break_tie(state, tied)


@kernel
def start(state: State, memory: Memory, fresh: bool) -> int:
    for variable in range(1, state.tally.variables + 1):
        memory.tabu_until[variable] = 0
    return start_at_random(state, memory, fresh)


@entry
def search(state: State, memory: Memory) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start)


class GsatTabu(CostAlgorithm):
    """Flips the best of all variables, but leaves those of the last few steps alone."""

    key, title = "gsat-tabu", "GSAT/Tabu"
    family = Family.GREEDY

    tenure = param.Integer(
        10,
        bounds=(0, limits.VARIABLES),
        softbounds=(2, 64),
        doc="Steps for which a flipped variable is tabu.",
    )

    def plan(self, formula: Formula, seed: int) -> Plan:
        tenure = max(min(self.tenure, formula.used_count - 1), 0)  # so that one is always free
        memory = Memory(tenure, np.zeros(formula.variables + 1, np.int64))
        needs = Needs(ranks=True, level=Level.ALL)
        lines = [
            line("count what every flip leaves false"),
            line("flip the best that is not tabu", value="$flip"),
            line(f"make it tabu for {counted(tenure, 'step')}", value="$name"),
        ]
        return Plan(search, memory, lines, needs, {"tenure": np.array([tenure])})
