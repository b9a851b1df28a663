"""Changing between ranks and a shortlist, as the good flips become many or few."""

from sls.engine.jit.compiler import kernel, rare_kernel
from sls.engine.recount import count_scores
from sls.engine.state import RANKS, State


@kernel
def review_bookkeeping(state: State) -> None:
    """Switching recounts everything, so a return to the shortlist is only tried rarely."""
    tally = state.tally
    if tally.keeps_shortlist:
        if tally.shortlisted > tally.longest_shortlist:
            keep_shortlist(state, False)
    elif tally.step >= tally.next_review:
        tally.next_review = tally.step + tally.clauses
        if 4 * ranked_count(state) < tally.longest_shortlist:
            keep_shortlist(state, True)


@rare_kernel
def keep_shortlist(state: State, wanted: bool) -> None:
    tally = state.tally
    tally.keeps_shortlist = wanted
    tally.next_review = tally.step + tally.clauses
    count_scores(state)


@kernel
def ranked_count(state: State) -> int:
    count = 0
    for rank in range(RANKS):
        count += state.rank_sizes[rank]
    return count
