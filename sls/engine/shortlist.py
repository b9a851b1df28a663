"""On a small formula, one loose list of the good flips is cheaper to keep than ranks.

The list is the last rank, whose members every choice compares anyway. A variable joins it as soon
as its flip is good, and leaves it when the next step begins. No other rank is used, and no makes
are counted unless the algorithm asks for them.
"""

from sls.engine.jit.compiler import kernel
from sls.engine.ranks import row_of
from sls.engine.state import RANKS, Level, State

LAST = RANKS - 1


@kernel
def shortlist_if_good(state: State, variable: int) -> None:
    """It has no branch: the variable is always written, and counts only if the list grows."""
    is_good = state.change[variable] < (state.tally.level_moves != Level.NO)
    joins = is_good & (not state.is_shortlisted[variable])
    state.ranked[row_of(state, LAST) + state.tally.shortlisted] = variable
    state.is_shortlisted[variable] |= is_good
    state.tally.shortlisted += joins


@kernel
def prune_shortlist(state: State) -> bool:
    """Drop the flips that are no longer good. Returns whether any of the rest gains."""
    row, kept, lowest = row_of(state, LAST), 0, 0
    keeps_level = state.tally.level_moves != Level.NO
    for place in range(row, row + state.tally.shortlisted):
        variable = state.ranked[row + kept] = state.ranked[place]
        stays = state.change[variable] < (keeps_level & (state.makes[variable] > 0))
        state.is_shortlisted[variable] = stays
        kept += stays
        lowest = min(lowest, state.change[variable])
    state.tally.work += state.tally.shortlisted
    state.tally.shortlisted = kept
    state.rank_sizes[LAST], state.tally.top_rank = kept, LAST * (kept > 0)
    return lowest < 0
