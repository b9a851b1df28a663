"""The choices that several algorithms make. Ties are broken uniformly at random."""

from sls.engine.chance import below
from sls.engine.clauses import (
    clause_at,
    false_clause,
    length_of,
    occurrences_of,
    slot_of,
    true_count,
    true_literal,
    variable_at,
)
from sls.engine.compiler import kernel
from sls.engine.ranks import row_of, top_rank
from sls.engine.state import NONE, RANKS, State

WORST = 1 << 62


@kernel
def random_variable(state: State) -> int:
    return 1 + below(state, state.tally.variables)


@kernel
def random_false_clause(state: State) -> int:
    """Pick a false clause, and note it as the one that this step looked at."""
    state.tally.subject = false_clause(state, below(state, state.tally.false_count))
    return state.tally.subject


@kernel
def random_variable_of(state: State, clause: int) -> int:
    return variable_at(state, state.offsets[clause] + below(state, length_of(state, clause)))


@kernel
def random_involved_variable(state: State) -> int:
    """Any variable of a false clause, each as likely as the next. Needs `involved`."""
    return state.involved[below(state, state.tally.involved_count)]


@kernel
def enter_tie(state: State, variable: int, score: int, best: int, tied: int) -> tuple[int, int]:
    """One round of a search for the lowest score. Returns the new best, and how many share it."""
    tied = 0 if score < best else tied
    state.ties[tied] = variable
    return min(score, best), tied + (score <= best)


@kernel
def break_tie(state: State, tied: int) -> int:
    return state.ties[below(state, tied)] if tied else NONE


@kernel
def steepest(state: State) -> int:
    """The ranked variable whose flip leaves the least overlap, or NONE. Needs `ranks`."""
    rank = top_rank(state)
    row, size = row_of(state, rank), state.rank_sizes[rank]
    if size and all_equal(state, rank):
        return state.ranked[row + below(state, size)]
    return break_tie(state, tie_best_of(state, row, size))


@kernel
def steepest_by_makes(state: State) -> int:
    """As `steepest`, but a tied variable's odds are the number of its false clauses."""
    rank = top_rank(state)
    row, size = row_of(state, rank), state.rank_sizes[rank]
    while size > state.tally.busiest and all_equal(state, rank):  # cheaper than a scan
        variable = state.ranked[row + below(state, size)]
        if below(state, state.tally.busiest) < state.makes[variable]:
            return variable
    tied, odds = tie_best_of(state, row, size), 0
    for index in range(tied):
        odds += state.makes[state.ties[index]]
    lot, chosen = below(state, odds), 0
    for index in range(tied - 1):
        lot -= state.makes[state.ties[index]]
        chosen += lot >= 0
    return state.ties[chosen] if tied else NONE


@kernel
def least_bad(state: State) -> int:
    """The best of all variables, by a scan: for strict local minima, where none is ranked."""
    best, tied = WORST, 0
    for variable in range(1, state.tally.variables + 1):
        best, tied = enter_tie(state, variable, state.change[variable], best, tied)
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
        best, tied = enter_tie(state, variable, state.change[variable], best, tied)
    state.tally.work += size
    return tied


@kernel
def broken_clause(state: State, variable: int, index: int) -> int:
    """The index-th of the clauses that a variable's flip would make false."""
    literal = true_literal(state, variable)
    for occurrence in occurrences_of(state, literal):
        index -= true_count(state, clause_at(state, occurrence)) == 1
        if index < 0:
            return clause_at(state, occurrence)
    place = state.newest[slot_of(literal)]
    while place != NONE:
        index -= true_count(state, state.owner[place]) == 1
        if index < 0:
            return state.owner[place]
        place = state.older[place]
        state.tally.work += 2
    return NONE
