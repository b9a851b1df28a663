"""Changing clause weights. Amounts are in fixed point: UNIT is a weight of 1."""

from enum import IntEnum

from sls.engine.clauses import (
    critical_variable,
    false_clause,
    places_of,
    true_count,
    variable_at,
    weight_of,
)
from sls.engine.compiler import kernel, rare_kernel
from sls.engine.ranks import add_change, rerank
from sls.engine.recount import count_scores, count_support
from sls.engine.state import UNIT, State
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
    for index in range(state.tally.false_count):
        reweigh(state, false_clause(state, index), amount)


@kernel
def scale_false_clauses(state: State, factor: int) -> None:
    record_amount(state, factor)
    record(state, Op.SCALE_FALSE, 0)
    for index in range(state.tally.false_count):
        clause = false_clause(state, index)
        reweigh(state, clause, int(weight_of(state, clause) * (factor / UNIT - 1)) + 1)


@kernel
def decay(state: State) -> None:
    """Take 1 from every weight above the base."""
    record(state, Op.DECAY, 0)
    lighten(state, UNIT, 1.0)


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
    lighten(state, 0, divisor / UNIT)


@rare_kernel
def lighten(state: State, loss: int, divisor: float) -> None:
    """Divide each clause's extra weight, and take some off it, down to none."""
    kept = 0
    for index in range(state.tally.heavy_count):
        clause = state.heavy[index]
        extra = state.extra[clause]
        left = max((extra if divisor == 1 else int(extra / divisor)) - loss, 0)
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
    tally.overlap += amount * tally.false_count
    tally.fractional = True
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
    weights = (what & Forget.WEIGHTS != 0) & (tally.extra_sum != 0 or tally.base_weight != UNIT)
    added = (what & Forget.ADDED != 0) & (tally.clauses > tally.originals)
    if not weights and not added:
        return
    record(state, Op.FORGET, what)
    if weights:
        tally.base_weight = UNIT
        for index in range(tally.heavy_count):
            state.extra[state.heavy[index]] = 0
    if added:
        tally.clauses = tally.originals
        tally.clause_resets += 1
        count_support(state)
    count_scores(state)


@kernel
def reweigh(state: State, clause: int, amount: int) -> None:
    tally = state.tally
    if not state.is_heavy[clause]:
        state.is_heavy[clause] = True
        state.heavy[tally.heavy_count] = clause
        tally.heavy_count += 1
    state.extra[clause] += amount
    tally.extra_sum += amount
    tally.fractional |= amount % UNIT != 0
    tally.work += 4
    if true_count(state, clause) == 0:
        tally.overlap += amount
        for place in places_of(state, clause):
            add_change(state, variable_at(state, place), -amount)
    elif true_count(state, clause) == 1:
        add_change(state, critical_variable(state, clause), amount)
