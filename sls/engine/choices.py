"""The choices that several algorithms make. Ties are broken uniformly at random, or by age."""

from collections.abc import Callable
from typing import Any

from sls.engine.added_index import added_occurrences_of
from sls.engine.clauses import (
    clause_at,
    false_clause,
    length_of,
    occurrences_of,
    places_of,
    true_count,
    true_literal,
    variable_at,
    weight_of,
)
from sls.engine.false_clauses import false_hard_count
from sls.engine.jit.compiler import kernel, rare_kernel
from sls.engine.jit.processor_hints import select
from sls.engine.random_numbers import random_below, uniform
from sls.engine.ranks import IMPROVING, row_of, top_rank
from sls.engine.state import NONE, RANKS, UNIT, State
from sls.model.arrays import Array

WORST = 1 << 62
BARRED = WORST + 1  # a score that never enters a tie


@kernel
def random_variable(state: State) -> int:
    """Any variable that is in some clause."""
    while True:
        variable = 1 + random_below(state, state.tally.variables)
        if not state.unused[variable] or not state.tally.used:
            return variable
        state.tally.work += 1


@kernel
def random_false_clause(state: State) -> int:
    """Pick a false clause, hard if possible, and note it as the one that this step looked at."""
    hard = false_hard_count(state)
    clause = false_clause(state, random_below(state, hard)) if hard else random_false_soft(state)
    state.tally.subject = clause
    return clause


@kernel
def random_false_soft(state: State) -> int:
    """One that has a cost to save. Short of the goal, there is such a clause."""
    while True:
        clause = false_clause(state, random_below(state, state.tally.false_count))
        if state.costs[clause] and length_of(state, clause):
            return clause
        state.tally.work += 1


@kernel
def change_of(state: State, variable: int) -> int:
    """What a flip would add to the overlap, for algorithms that change no weight. Needs `makes`."""
    if state.tally.soft_count:
        return state.change[variable]
    return (state.breaks[variable] - state.makes[variable]) * UNIT


@kernel
def harm_of(state: State, variable: int) -> int:
    """How many clauses a flip would make false; with soft clauses, what those weigh."""
    return broken_weight(state, variable) if state.tally.soft_count else state.breaks[variable]


@rare_kernel
def broken_weight(state: State, variable: int) -> int:
    weight, occurrences = 0, occurrences_of(state, true_literal(state, variable))
    for occurrence in occurrences:
        clause = clause_at(state, occurrence)
        weight += weight_of(state, clause) * (true_count(state, clause) == 1)
    state.tally.work += len(occurrences)
    return weight


@kernel
def random_variable_of(state: State, clause: int) -> int:
    return variable_at(state, state.offsets[clause] + random_below(state, length_of(state, clause)))


@kernel
def random_involved_variable(state: State) -> int:
    """Any variable of a false clause, each as likely as the next. Needs `involved`."""
    return state.involved[random_below(state, state.tally.involved_count)]


@kernel
def weighted_choice(state: State, clause: int, odds_of: Callable[..., float], memory: Any) -> int:
    """A variable of a clause, each with the odds `odds_of(state, memory, variable)`."""
    total = 0.0
    for place in places_of(state, clause):
        total += odds_of(state, memory, variable_at(state, place))
    remaining, chosen = total * uniform(state), state.offsets[clause]
    for place in range(chosen, state.offsets[clause + 1] - 1):
        remaining -= odds_of(state, memory, variable_at(state, place))
        chosen += remaining >= 0
    return variable_at(state, chosen)


@kernel
def track_best(state: State, variable: int, score: int, best: int, tied: int) -> tuple[int, int]:
    """One round of a search for the lowest score. Returns the new best, and how many share it."""
    tied = select(score < best, 0, tied)
    state.ties[tied] = variable
    return min(score, best), tied + (score <= best)


@kernel
def break_tie(state: State, tied: int) -> int:
    return state.ties[random_below(state, tied)] if tied else NONE


@kernel
def steepest(state: State) -> int:
    """The ranked variable whose flip leaves the least overlap, or NONE. Needs `ranks`."""
    rank = top_rank(state)
    row, size = row_of(state, rank), state.rank_sizes[rank]
    if size and all_equal(state, rank):
        return state.ranked[row + random_below(state, size)]
    return break_tie(state, tie_best_of(state, row, size))


@kernel
def steepest_by_makes(state: State) -> int:
    """As `steepest`, but a tied variable's odds are the number of its false clauses."""
    rank = top_rank(state)
    row, size = row_of(state, rank), state.rank_sizes[rank]
    while size > state.tally.busiest and all_equal(state, rank):  # cheaper than a scan
        variable = state.ranked[row + random_below(state, size)]
        if random_below(state, state.tally.busiest) < state.makes[variable]:
            return variable
        state.tally.work += 1
    tied, odds = tie_best_of(state, row, size), 0
    for index in range(tied):
        odds += state.makes[state.ties[index]]
    remaining, chosen = random_below(state, odds), 0
    for index in range(tied - 1):
        remaining -= state.makes[state.ties[index]]
        chosen += remaining >= 0
    return state.ties[chosen] if tied else NONE


@kernel
def steepest_allowed(
    state: State, flipped_at: Array, is_allowed: Callable[..., bool], memory: Any
) -> int:
    """The best flip that gains and for which `is_allowed(state, memory, variable)` holds, or NONE.

    Ties go to the oldest. Needs `ranks`.
    """
    best, rank = NONE, top_rank(state)
    while best == NONE and rank >= IMPROVING:
        row, size, least = row_of(state, rank), state.rank_sizes[rank], 0
        for place in range(row, row + size):
            variable = state.ranked[place]
            contends = state.change[variable] <= least and is_allowed(state, memory, variable)
            if contends and is_better(state, flipped_at, variable, best):
                best, least = variable, state.change[variable]
        state.tally.work += size
        rank = 0 if state.tally.keeps_shortlist else rank - 1
    return best


@kernel
def allow_all(_state: State, _memory: Any, _variable: int) -> bool:
    return True


@kernel
def best_of_clause(state: State, flipped_at: Array, clause: int) -> int:
    """Ties go to the oldest."""
    best = variable_at(state, state.offsets[clause])
    for place in places_of(state, clause):
        best = better_of(state, flipped_at, variable_at(state, place), best)
    return best


@kernel
def is_better(state: State, flipped_at: Array, variable: int, other: int) -> bool:
    """Whether a flip gains more than another, or as much and is older. NONE gains nothing."""
    is_older = flipped_at[variable] < flipped_at[other]
    return state.change[variable] < state.change[other] + is_older


@kernel
def better_of(state: State, flipped_at: Array, variable: int, other: int) -> int:
    return select(is_better(state, flipped_at, variable, other), variable, other)


@kernel
def least_bad(state: State) -> int:
    """The best of all variables, by a scan: for strict local minima, where none is ranked."""
    best, tied = WORST, 0
    for variable in range(1, state.tally.variables + 1):
        if not state.unused[variable]:
            best, tied = track_best(state, variable, state.change[variable], best, tied)
    state.tally.work += state.tally.variables
    return break_tie(state, tied)


@kernel
def all_equal(state: State, rank: int) -> bool:
    return rank < RANKS - 1 and not state.tally.fractional


@kernel
def tie_best_of(state: State, row: int, size: int) -> int:
    best, tied = WORST, 0
    for place in range(row, row + size):
        variable = state.ranked[place]
        best, tied = track_best(state, variable, state.change[variable], best, tied)
    state.tally.work += size
    return tied


@kernel
def broken_clause(state: State, variable: int, index: int) -> int:
    """The index-th of the clauses that a variable's flip would make false."""
    literal = true_literal(state, variable)
    state.tally.work += len(occurrences_of(state, literal))
    for occurrence in occurrences_of(state, literal):
        index -= true_count(state, clause_at(state, occurrence)) == 1
        if index < 0:
            return clause_at(state, occurrence)
    for occurrence in added_occurrences_of(state, literal):
        index -= true_count(state, state.added_occurrences[occurrence]) == 1
        if index < 0:
            return state.added_occurrences[occurrence]
        state.tally.work += 1
    return NONE
