"""Recomputing all counts, for when too much changes to update them incrementally."""

from sls.engine.added_index import clear_added, index_added_clause
from sls.engine.clauses import (
    critical_variable,
    false_clause,
    is_true,
    places_of,
    support_from,
    true_count,
    variable_at,
    weight_of,
)
from sls.engine.false_clauses import add_false_clause
from sls.engine.jit.compiler import entry, kernel, rare_kernel, unchecked
from sls.engine.ranked_visits import involve
from sls.engine.ranks import rerank
from sls.engine.shortlist import keeps_level, shortlist_if_good
from sls.engine.state import RANKS, UNIT, State

FROZEN_BREAKS = 1 << 28  # added to a frozen variable's breaks, so that no greedy choice takes it
UNCOUNTED = 1 << 40  # a count that no flips can bring to 0


@entry
def recount(state: State, keep_support: bool) -> None:
    """Rebuild the counts from the cell, the clauses and their weights."""
    bare = unchecked(state)
    if not keep_support:
        count_support(bare)
    count_scores(bare)


@rare_kernel
def count_support(state: State) -> None:
    tally = state.tally
    tally.false_count = tally.unsat = tally.false_soft = tally.cost = 0
    clear_added(state)
    for clause in range(tally.clauses + 1):
        support = 0
        for place in places_of(state, clause):
            true = is_true(state, state.literals[place])
            support += true * support_from(variable_at(state, place))
        state.support[clause] = support
        if support == 0:
            add_false_clause(state, clause)
        if clause > tally.originals:
            index_added_clause(state, clause)


@rare_kernel
def count_scores(state: State) -> None:
    tally = state.tally
    tally.overlap = tally.extra_sum = tally.heavy_count = tally.involved_count = 0
    tally.shortlisted = 0
    for rank in range(RANKS):
        state.rank_sizes[rank] = 0
    for variable in range(tally.variables + 1):
        state.makes[variable] = state.change[variable] = 0
        state.blockers[variable] = state.rank[variable] = 0
        state.is_shortlisted[variable] = False
        state.breaks[variable] = FROZEN_BREAKS * state.frozen[variable]
    count_shares(state)
    count_breaks(state)
    count_makes(state)
    for variable in range(1, tally.variables + 1):
        if tally.keeps_shortlist:
            shortlist_if_good(state, variable, keeps_level(state))
        elif not state.unused[variable]:
            rerank(state, variable)
    tally.work += tally.clauses + tally.variables


@kernel
def count_shares(state: State) -> None:
    tally = state.tally
    tally.false_light = UNCOUNTED
    scale = tally.soft_mean / tally.mean_cost_weight
    for index in range(tally.soft_count):
        clause = state.soft_clauses[index]
        weight = state.cost_weights[clause]
        state.shares[clause] = int(weight * scale) if tally.soft_mean else weight


@kernel
def count_breaks(state: State) -> None:
    tally = state.tally
    fractions = tally.base_weight
    for clause in range(tally.clauses + 1):
        state.is_heavy[clause] = state.extra[clause] != 0
        if state.extra[clause]:
            state.heavy[tally.heavy_count] = clause
            tally.heavy_count += 1
            tally.extra_sum += state.extra[clause]
            fractions |= state.extra[clause]
        if true_count(state, clause) == 1:
            variable = critical_variable(state, clause)
            state.breaks[variable] += 1
            state.change[variable] += weight_of(state, clause)
            if tally.keeps_blockers:
                state.blockers[variable] += state.island[clause]
    tally.fractional = fractions % UNIT != 0


@kernel
def count_makes(state: State) -> None:
    for index in range(state.tally.false_count):
        clause = false_clause(state, index)
        state.tally.overlap += weight_of(state, clause)
        for place in places_of(state, clause):
            variable = variable_at(state, place)
            state.makes[variable] += 1
            state.change[variable] -= weight_of(state, clause)
            if state.makes[variable] == 1:
                involve(state, variable, +1)


@kernel
def set_frozen(state: State, variable: int, frozen: bool) -> None:
    if state.frozen[variable] != frozen:
        state.frozen[variable] = frozen
        state.breaks[variable] += FROZEN_BREAKS if frozen else -FROZEN_BREAKS
