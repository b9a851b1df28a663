"""The step that NuWLS and SPB share. They differ in how a local minimum changes the weights.

A try starts from unit propagation, hard clauses before soft. Unlike the authors' programs, ours
scales all weights down before they could overflow.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import param

from sls.algorithms.base import CostAlgorithm, Family
from sls.algorithms.propagation import Trail, new_trail, randomize_with_propagation
from sls.algorithms.pseudocode import Line, indented, line, start_line
from sls.engine.bookkeeping import ranked_count
from sls.engine.choices import (
    best_of_clause,
    better_of,
    random_false_clause,
    random_variable_of,
)
from sls.engine.false_clauses import is_feasible
from sls.engine.flip import flip
from sls.engine.jit.compiler import kernel, new_record, rare_kernel
from sls.engine.loop import begin_try
from sls.engine.random_numbers import chance, random_below
from sls.engine.ranks import row_of, top_rank
from sls.engine.reasons import TOOK_OVER, reason
from sls.engine.soft_weights import SoftStart, weigh_apart
from sls.engine.state import NONE, RANKS, UNIT, Needs, State
from sls.engine.tape import Op
from sls.engine.weights import shrink
from sls.model import limits
from sls.model.arrays import Array
from sls.model.formula import Formula

HEAVIEST = 1 << 60  # the sum of all weights at which they are scaled down
NEEDS = Needs(ranks=True, shortlist=True, weights=True)

STARTED = reason(
    "$start from an assignment built by unit propagation, hard clauses before soft, "
    "with $unsat_after."
)
JOINED = reason("$algorithm takes over, and gives the clauses its own first weights.")
ANY_GAIN = reason("By chance it takes any flip that is downhill: $variable, which $effect.")
BEST_GAIN = reason("The best flip that is downhill is $variable, which $effect.")
BEST_DRAWN = reason("Of the downhill flips that it draws, the best is $variable, which $effect.")
AT_MINIMUM = "No flip is downhill$gainers.$losers In $false_clause it flips "
WALKED = reason(AT_MINIMUM + "$variable at random.")
REPAIRED = reason(AT_MINIMUM + "the best, $variable.")


class Tally:
    is_started: bool
    was_feasible: bool  # in this try
    lowest_cost: int  # likewise
    improved_at: int  # the step that reached it, or began the try


class Descent(NamedTuple):
    sample: int
    random_flip: float
    walk: float
    patience: int
    soft_mean: int  # see engine/soft_weights.py
    after_failure: int  # the SoftStart of a try, if the last one was never feasible
    flipped_at: Array
    trail: Trail
    order: Array
    tally: Tally


@kernel
def take_step(state: State, memory: Any, update_weights: Callable[..., None]) -> int:
    """Go downhill if possible. Otherwise change the weights, and repair a false clause."""
    descent = memory.descent
    if is_try_over(state, descent):
        begin_try(state)
        return start(state, memory, True)
    downhill = state.tally.shortlisted if state.tally.keeps_shortlist else ranked_count(state)
    if downhill == 0:
        update_weights(state, memory)
        keep_weights_in_range(state)
        variable, why = pick_in_false_clause(state, descent)
    elif chance(state, descent.random_flip):
        variable, why = random_downhill(state, downhill), ANY_GAIN
    elif downhill < descent.sample:
        variable, why = best_downhill(state, descent), BEST_GAIN
    else:
        variable, why = best_drawn(state, descent, downhill), BEST_DRAWN
    flip(state, variable)
    descent.flipped_at[variable] = state.tally.step
    return why


@kernel
def is_try_over(state: State, descent: Descent) -> bool:
    tally = descent.tally
    if is_feasible(state) and (state.tally.cost < tally.lowest_cost or not tally.was_feasible):
        tally.was_feasible, tally.lowest_cost = True, state.tally.cost
        tally.improved_at = state.tally.step - 1
    return state.tally.step - tally.improved_at > descent.patience


@kernel
def is_no_better(state: State) -> bool:
    """Whether the cost is not below that of the best feasible cell so far."""
    return state.tally.cost > state.tally.wanted_cost


@kernel
def keep_weights_in_range(state: State) -> None:
    if state.tally.extra_sum > HEAVIEST:
        shrink(state, 1024 * UNIT)


@kernel
def pick_in_false_clause(state: State, descent: Descent) -> tuple[int, int]:
    clause = random_false_clause(state)
    if chance(state, descent.walk):
        return random_variable_of(state, clause), WALKED
    return best_of_clause(state, descent.flipped_at, clause), REPAIRED


@kernel
def random_downhill(state: State, count: int) -> int:
    index, rank = random_below(state, count), RANKS - 1
    while index >= state.rank_sizes[rank]:
        index -= state.rank_sizes[rank]
        rank -= 1
    return state.ranked[row_of(state, rank) + index]


@kernel
def best_downhill(state: State, descent: Descent) -> int:
    """Ties go to the oldest."""
    rank = top_rank(state)
    row, size = row_of(state, rank), state.rank_sizes[rank]
    best = state.ranked[row]
    for place in range(row + 1, row + size):
        best = better_of(state, descent.flipped_at, state.ranked[place], best)
    state.tally.work += size
    return best


@kernel
def best_drawn(state: State, descent: Descent, count: int) -> int:
    best = NONE
    for _ in range(descent.sample):
        best = better_of(state, descent.flipped_at, random_downhill(state, count), best)
    state.tally.work += descent.sample
    return best


@rare_kernel
def start(state: State, memory: Any, fresh: bool) -> int:
    descent, tally = memory.descent, memory.descent.tally
    has_failed = tally.is_started and not tally.was_feasible
    tally.is_started, tally.was_feasible = True, False
    tally.improved_at = state.tally.step
    for variable in range(1, state.tally.variables + 1):
        descent.flipped_at[variable] = 0
    if fresh:
        randomize_with_propagation(state, descent.trail, descent.order)
    has_own = state.tally.soft_mean == descent.soft_mean and state.tally.base_weight <= UNIT
    if state.tally.soft_count and (fresh or not has_own):
        soft_start = descent.after_failure if has_failed else SoftStart.SHARE.value
        weigh_apart(state, descent.soft_mean, soft_start)
        return STARTED if fresh else JOINED
    return STARTED if fresh else TOOK_OVER


def has_equal_costs(formula: Formula) -> bool:
    objective = formula.objective
    return len(np.unique(objective.costs[objective.costs > 0])) <= 1


class SampledDescent(CostAlgorithm):
    family = Family.COSTS

    # A default of None depends on the costs.
    sample = param.Integer(
        None, bounds=(1, 10**4), softbounds=(5, 200), doc="Downhill flips to draw and compare."
    )
    random_flip = param.Number(None, bounds=(0, 1), doc="Chance of any downhill flip instead.")
    walk = param.Number(
        None, bounds=(0, 1), softbounds=(0.02, 0.6), doc="Chance of any flip in the false clause."
    )
    hard_step = param.Integer(
        None, bounds=(1, 10**6), softbounds=(1, 300), doc="Weight that a false hard clause gains."
    )
    patience = param.Integer(
        10**7, bounds=(1, limits.STEPS), doc="Steps without a better cost that end a try."
    )


def settings_of(algorithm: SampledDescent, defaults: dict[str, float]) -> dict[str, Any]:
    return defaults | {name: v for name, v in algorithm.values().items() if v is not None}


def new_descent(
    formula: Formula, settings: dict[str, Any], soft_mean: int, after_failure: SoftStart
) -> Descent:
    return Descent(
        settings["sample"],
        settings["random_flip"],
        settings["walk"],
        settings["patience"],
        soft_mean * UNIT,
        int(after_failure),
        np.zeros(formula.variables + 1, np.int64),
        new_trail(formula),
        np.arange(1, formula.variables + 1, dtype=np.int32),
        new_record(Tally),
    )


def start_lines(descent: Descent) -> list[Line]:
    again = f"  and start again if {descent.patience:,} steps bring no better cost"
    first = start_line("start from propagated values, hard clauses first", STARTED, JOINED)
    return [first, line(again, Op.RESTART)]


def pseudocode(descent: Descent, *updating: Line) -> list[Line]:
    return [
        line("if some flips are downhill:", value="$downhill_count"),
        line(f"  with probability {descent.random_flip:g}: flip any", ANY_GAIN, value="$flip"),
        line(f"  else: flip the best of {descent.sample}", BEST_GAIN, BEST_DRAWN, value="$flip"),
        line("else, at a local minimum:"),
        *indented(updating),
        line("  pick a false clause, hard if possible", WALKED, REPAIRED, value="$picked"),
        line(f"  with probability {descent.walk:g}: flip any in it", WALKED, value="$flip"),
        line("  else: flip the best in it", REPAIRED, value="$flip"),
    ]
