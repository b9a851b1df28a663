"""Changes that treat the weights of hard and soft clauses apart.

A soft clause's *share* is in proportion to its cost. The shares' mean is `tally.soft_mean`; while
that is 0, they are the costs themselves. It is *light* while it weighs less than its share plus
`tally.headroom`. `bump_soft` counts the light ones that are false, and flips keep that count, so
that NuWLS can skip its next look at them. The count is UNCOUNTED after a change to all weights.
"""

from enum import IntEnum

from sls.engine.clauses import false_clause, is_light, is_soft, true_count, weight_of
from sls.engine.false_clauses import false_hard_count
from sls.engine.jit.compiler import kernel, rare_kernel
from sls.engine.jit.processor_hints import seldom
from sls.engine.recount import count_scores, count_shares
from sls.engine.state import UNIT, State
from sls.engine.tape import Op, record, record_amount
from sls.engine.weights import bump_first, reset_weights, reweigh

MILLIONTH = 1e-6


class SoftStart(IntEnum):
    """What soft clauses weigh as a try begins."""

    ZERO = 0
    ONE = 1
    SHARE = 2


@rare_kernel
def weigh_apart(state: State, soft_mean: int, start: int) -> None:
    """Every hard clause weighs 1, and every soft one as `start` says."""
    record_amount(state, soft_mean)
    record(state, Op.WEIGH_APART, start)
    reset_weights(state, UNIT)
    state.tally.soft_mean = soft_mean
    count_shares(state)
    for index in range(state.tally.soft_count):
        clause = state.soft_clauses[index]
        weight = state.shares[clause] if start == SoftStart.SHARE else start * UNIT
        state.extra[clause] = weight * (state.costs[clause] > 0) - UNIT
    count_scores(state)


@kernel
def bump_hard(state: State, gain: int) -> None:
    """Every false hard clause gains this whole number."""
    if false_hard_count(state):
        record(state, Op.BUMP_HARD, gain)
        bump_first(state, false_hard_count(state), gain * UNIT)


@kernel
def bump_soft(state: State, amount: int, headroom: int) -> None:
    """Every false soft clause gains the amount, if it is below its share plus a whole number."""
    tally, has_gained = state.tally, False
    tally.headroom, tally.false_light = headroom * UNIT, 0
    for index in range(false_hard_count(state), tally.false_count):
        clause = false_clause(state, index)
        if seldom(is_light(state, clause)):
            if state.costs[clause]:
                reweigh(state, clause, amount)
                has_gained = True
            tally.false_light += is_light(state, clause)
    tally.work += tally.false_soft
    if has_gained:
        record_amount(state, amount)
        record(state, Op.BUMP_SOFT, headroom)


@kernel
def grow_soft(state: State, millionths: int) -> None:
    """Every soft clause gains its share, and then so many millionths of what it weighs."""
    record(state, Op.GROW_SOFT, millionths)
    for index in range(state.tally.soft_count):
        clause = state.soft_clauses[index]
        share = state.shares[clause]
        growth = int((weight_of(state, clause) + share) * (millionths * MILLIONTH))
        reweigh(state, clause, share + growth)


@rare_kernel
def decay_part(state: State, operation: int, loss: int) -> None:
    """The true hard clauses, or the true soft ones, lose a whole number if they have more."""
    record(state, operation, loss)
    for clause in range(1, state.tally.clauses + 1):
        is_meant = is_soft(state, clause) == (operation == Op.DECAY_SOFT)
        if is_meant and true_count(state, clause) and weight_of(state, clause) > loss * UNIT:
            reweigh(state, clause, -loss * UNIT)
    state.tally.work += state.tally.clauses
