"""While few flips are good, one loose list of them is cheaper to keep than ranks.

The list is the last rank, whose members every choice compares anyway. A variable joins it as soon
as its flip is good, and leaves it when the next step begins. No other rank is used, no breaks
are counted, and no makes unless level flips are listed too.
"""

from sls.engine.jit.compiler import kernel
from sls.engine.jit.processor_hints import seldom
from sls.engine.ranks import row_of
from sls.engine.state import RANKS, Level, State

LAST = RANKS - 1


@kernel
def keeps_level(state: State) -> bool:
    return state.tally.level_moves != Level.NO


@kernel
def shortlist_if_good(state: State, variable: int, level: bool) -> None:
    """Where `level` flips are good too, a branch would be unpredictable, so it always writes."""
    is_good = state.change[variable] < level
    if level or seldom(is_good):
        state.ranked[row_of(state, LAST) + state.tally.shortlisted] = variable
        state.tally.shortlisted += is_good & (not state.is_shortlisted[variable])
        state.is_shortlisted[variable] |= is_good


@kernel
def may_gain_more_than(state: State, amount: float) -> bool:
    """False only if no flip does. It holds from the start of a step until its first change."""
    return not state.tally.keeps_shortlist or -state.tally.steepest_change > amount


@kernel
def prune_shortlist(state: State, level: bool) -> bool:
    """Drop the flips that are no longer good. Returns whether any of the rest gains."""
    row, kept, lowest = row_of(state, LAST), 0, 0
    for place in range(row, row + state.tally.shortlisted):
        variable = state.ranked[row + kept] = state.ranked[place]
        stays = state.change[variable] < (level & (state.makes[variable] > 0))
        state.is_shortlisted[variable] = stays
        kept += stays
        lowest = min(lowest, state.change[variable])
    state.tally.work += state.tally.shortlisted
    state.tally.shortlisted = kept
    state.rank_sizes[LAST], state.tally.top_rank = kept, LAST * (kept > 0)
    state.tally.steepest_change = lowest
    return lowest < 0
