"""Changing clause weights. Amounts are in fixed point: UNIT is a weight of 1."""

from enum import IntEnum

from sls.engine.clauses import (
    false_clause,
    is_soft,
    places_of,
    sole_support,
    true_count,
    variable_at,
    weight_of,
)
from sls.engine.jit.compiler import kernel, rare_kernel
from sls.engine.jit.processor_hints import seldom, select
from sls.engine.ranks import add_change, rerank
from sls.engine.recount import UNCOUNTED, count_scores, count_support
from sls.engine.shortlist import keeps_level, shortlist_if_good
from sls.engine.state import NONE, UNIT, State
from sls.engine.tape import Op, record, record_amount


class Forget(IntEnum):
    """What a restart or a fork may drop, as bits."""

    WEIGHTS = 1
    ADDED = 2


@kernel
def bump(state: State, clause: int, amount: int) -> None:
    record_amount(state, amount)
    record(state, Op.BUMP, clause)
    reweigh(state, clause, amount)


@kernel
def bump_false_clauses(state: State, amount: int) -> None:
    record_amount(state, amount)
    record(state, Op.BUMP_FALSE, 0)
    bump_first(state, state.tally.false_count, amount)


@kernel
def bump_first(state: State, count: int, amount: int) -> None:
    """So many clauses at the front of the list of false ones gain the amount."""
    count_weight(state, amount, count)
    state.tally.overlap += count * amount
    for index in range(count):
        add_extra(state, false_clause(state, index), amount)
        shift_scores_in(state, false_clause(state, index), -amount)


@kernel
def scale_false_clauses(state: State, factor: int) -> None:
    record_amount(state, factor)
    record(state, Op.SCALE_FALSE, 0)
    for index in range(state.tally.false_count):
        clause = false_clause(state, index)
        reweigh(state, clause, int(weight_of(state, clause) * (factor / UNIT - 1)) + 1)


@rare_kernel
def decay(state: State) -> None:
    """Take 1 from every weight above the base."""
    record(state, Op.DECAY, 0)
    reduce_weights(state, UNIT, 1.0, False)


@rare_kernel
def decay_true_clauses(state: State) -> None:
    """As `decay`, but the false clauses keep their weight."""
    record(state, Op.DECAY_TRUE, 0)
    reduce_weights(state, UNIT, 1.0, True)


@kernel
def transfer(state: State, donor: int, is_near: bool, receiver: int, amount: int) -> None:
    """Move weight from one clause to another. The donor gives no more than it has."""
    amount = min(amount, weight_of(state, donor))
    record(state, Op.NEAR_DONOR if is_near else Op.FAR_DONOR, donor)
    record_amount(state, amount)
    record(state, Op.TRANSFER, receiver)
    reweigh(state, donor, -amount)
    reweigh(state, receiver, amount)


@rare_kernel
def raise_base(state: State, amount: int) -> None:
    """As `lift`, but as part of a start, where it is no event."""
    record_amount(state, amount)
    record(state, Op.RAISE_BASE, 0)
    state.tally.base_weight += amount
    count_scores(state)


@rare_kernel
def rescale(state: State, factor: int, thousandths: int) -> None:
    """Multiply every weight, add so many thousandths, and round it down, to no less than 1."""
    record_amount(state, factor)
    record(state, Op.RESCALE, thousandths)
    base = rescaled(state.tally.base_weight, factor, thousandths)
    for index in range(state.tally.heavy_count):
        clause = state.heavy[index]
        state.extra[clause] = rescaled(weight_of(state, clause), factor, thousandths) - base
    state.tally.base_weight = base
    count_scores(state)


@kernel
def rescaled(weight: int, factor: int, thousandths: int) -> int:
    return UNIT * max(1, int((weight / UNIT * factor / UNIT * 1000 + thousandths) / 1000))


@kernel
def lift(state: State, amount: int) -> None:
    """Add to every weight."""
    record_amount(state, amount)
    record(state, Op.LIFT, 0)
    move_base(state, amount)


@rare_kernel
def shrink(state: State, divisor: int) -> None:
    """Divide every weight, to keep them all in range."""
    record_amount(state, divisor)
    record(state, Op.SHRINK, 0)
    base = state.tally.base_weight
    move_base(state, max(1, int(base / (divisor / UNIT))) - base)
    reduce_weights(state, 0, divisor / UNIT, False)
    state.tally.false_light = UNCOUNTED


@kernel
def reduce_weights(state: State, loss: int, divisor: float, skips_false: bool) -> None:
    """Divide each clause's extra weight, and take some off it, down to none.

    A clause that is lighter than the base has nothing taken off, and never falls below 0.
    """
    kept = 0
    for index in range(state.tally.heavy_count):
        clause = state.heavy[index]
        extra = state.extra[clause]
        left = extra if divisor == 1 else max(int(extra / divisor), -state.tally.base_weight)
        if not skips_false or true_count(state, clause):
            left = max(left - loss, min(left, 0))
        reweigh(state, clause, left - extra)
        state.is_heavy[clause] = left != 0
        state.heavy[kept] = clause
        kept += left != 0
    state.tally.heavy_count = kept


@rare_kernel
def move_base(state: State, amount: int) -> None:
    """Change every weight alike. This visits the variables, and of the clauses only false ones."""
    tally = state.tally
    tally.base_weight += amount
    if tally.keeps_shortlist:  # which has no counts of breaks
        count_scores(state)
        return
    tally.overlap += amount * tally.false_count
    tally.fractional |= amount % UNIT != 0
    tally.work += tally.variables // 8
    for variable in range(1, tally.variables + 1):
        state.change[variable] += amount * (state.breaks[variable] - state.makes[variable])
    for index in range(tally.false_count):  # no other flip can have turned downhill, or uphill
        for place in places_of(state, false_clause(state, index)):
            rerank(state, variable_at(state, place))


@rare_kernel
def forget(state: State, what: int) -> None:
    """Drop the weights, the added clauses or both, where there are any."""
    tally = state.tally
    weights = what & Forget.WEIGHTS != 0 and has_weights(state)
    added = (what & Forget.ADDED != 0) & (tally.clauses > tally.originals)
    if not weights and not added:
        return
    record(state, Op.FORGET, what)
    if weights:
        reset_weights(state, tally.hard_weight)
    if added:
        tally.clauses = tally.originals
        tally.clause_resets += 1
        count_support(state)
    count_scores(state)


@kernel
def reset_weights(state: State, hard_weight: int) -> None:
    """Soft clauses go back to their costs. The scores must then be counted again."""
    tally = state.tally
    tally.base_weight, tally.soft_mean = hard_weight, 0
    for index in range(tally.heavy_count):
        state.extra[state.heavy[index]] = 0
    for index in range(tally.soft_count):
        clause = state.soft_clauses[index]
        state.extra[clause] = state.cost_weights[clause] - hard_weight


@kernel
def mean_weight(state: State) -> float:
    return state.tally.base_weight + state.tally.extra_sum / state.tally.clauses


@kernel
def has_weights(state: State) -> bool:
    """Whether any weight has changed. Extras may cancel out, so their sum cannot tell."""
    tally = state.tally
    for index in range(tally.heavy_count):
        if state.extra[state.heavy[index]] != 0 and not is_soft(state, state.heavy[index]):
            return True
    for index in range(tally.soft_count):
        clause = state.soft_clauses[index]
        if weight_of(state, clause) != state.cost_weights[clause]:
            return True
    return tally.base_weight != tally.hard_weight or tally.soft_mean != 0


@kernel
def reweigh(state: State, clause: int, amount: int) -> None:
    count_weight(state, amount, 1)
    add_extra(state, clause, amount)
    if true_count(state, clause) == 0:
        state.tally.overlap += amount
        shift_scores_in(state, clause, -amount)
    else:
        critical = sole_support(state, clause)
        shift_score(state, critical, select(critical != NONE, amount, 0))


@kernel
def count_weight(state: State, amount: int, clauses: int) -> None:
    state.tally.extra_sum += clauses * amount
    state.tally.fractional |= amount % UNIT != 0
    state.tally.work += 4 * clauses


@kernel
def add_extra(state: State, clause: int, amount: int) -> None:
    if seldom(state.extra[clause] == 0) and not state.is_heavy[clause]:  # any other is listed
        state.is_heavy[clause] = True
        state.heavy[state.tally.heavy_count] = clause
        state.tally.heavy_count += 1
    state.extra[clause] += amount


@kernel
def shift_scores_in(state: State, clause: int, amount: int) -> None:
    if state.tally.keeps_shortlist and not keeps_level(state):  # the commonest case, asked once
        for place in places_of(state, clause):
            state.change[variable_at(state, place)] += amount
            shortlist_if_good(state, variable_at(state, place), False)
    else:
        for place in places_of(state, clause):
            shift_score(state, variable_at(state, place), amount)


@kernel
def shift_score(state: State, variable: int, amount: int) -> None:
    if state.tally.keeps_shortlist:
        state.change[variable] += amount
        shortlist_if_good(state, variable, keeps_level(state))
    else:
        add_change(state, variable, amount)
