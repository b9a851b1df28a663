"""Variables kept in order of how much their flip would help, so that no step scans them all.

Rank 0 holds nothing: it stands for variables of no interest. Rank 1 holds level moves. Rank 2
holds those that lower the overlap by up to 1, rank 3 by up to 2, and the last rank all the rest.
Some algorithms make do with less: see shortlist.py.
"""

from sls.engine.jit.compiler import kernel
from sls.engine.jit.processor_hints import seldom
from sls.engine.state import NONE, RANKS, UNIT_BITS, Level, State

LEVEL = 1
IMPROVING = 2


@kernel
def rank_for(state: State, variable: int) -> int:
    change, level_moves = state.change[variable], state.tally.level_moves
    listed = level_moves + (state.makes[variable] > 0) >= Level.ALL
    level = LEVEL if (change == 0) & listed else 0
    return min(IMPROVING + (~change >> UNIT_BITS), RANKS - 1) if change < 0 else level


@kernel
def row_of(state: State, rank: int) -> int:
    """Where a rank's variables start in `state.ranked`. The last is first: it is the shortlist."""
    return (RANKS - 1 - rank) * (state.tally.variables + 1)


@kernel
def rerank(state: State, variable: int) -> None:
    """Move a variable to the rank that its score calls for."""
    old, new = state.rank[variable], rank_for(state, variable)
    if old == new:
        return
    state.rank[variable] = new
    if old:
        state.rank_sizes[old] -= 1
        last = state.ranked[row_of(state, old) + state.rank_sizes[old]]
        state.ranked[state.rank_places[variable]] = last
        state.rank_places[last] = state.rank_places[variable]
    if new:
        place = row_of(state, new) + state.rank_sizes[new]
        state.rank_sizes[new] += 1
        state.ranked[place] = variable
        state.rank_places[variable] = place
        state.tally.top_rank = max(state.tally.top_rank, new)


@kernel
def top_rank(state: State) -> int:
    """The highest rank that has a member, or 0."""
    rank = state.tally.top_rank
    while rank and not state.rank_sizes[rank]:
        rank -= 1
    state.tally.top_rank = rank
    return rank


@kernel
def add_change(state: State, variable: int, amount: int) -> None:
    old = state.change[variable]
    state.change[variable] = old + amount
    # Most flips are uphill, and stay unranked, as does NONE, whose change is 0.
    if seldom(min(old, old + amount) < (variable != NONE)):
        rerank(state, variable)
