"""The strips beneath the trajectory: one per kind of event, and one for revisits."""

from typing import NamedTuple

import numpy as np

from sls import Kind
from sls.analysis.revisits import revisits
from sls.analysis.thinning import Bins
from sls.model.arrays import Array
from sls.runs.trace import Trace
from views.figures.marks import MARKS, REVISIT, Mark

OPACITIES = np.array([0, 0.35, 0.6, 0.8, 1])  # by the quarter that an event's share falls in


class Lane(NamedTuple):
    mark: Mark
    shares: Array  # per bin

    def stretches(self, edges: Array) -> tuple[Array, Array, Array]:
        """Where each stretch of like bins begins and ends, and its opacity."""
        levels = np.ceil(self.shares * (len(OPACITIES) - 1)).astype(int)
        changes = np.flatnonzero(np.diff(levels, prepend=-1, append=-1))
        drawn = levels[changes[:-1]] > 0
        begins, ends = changes[:-1][drawn], changes[1:][drawn]
        return edges[begins], edges[ends], OPACITIES[levels[begins]]


def lanes(trace: Trace, steps: int, bins: Bins) -> list[Lane]:
    """A lane for each kind of event in the whole run, so that none comes or goes on zooming."""
    last = int(bins.edges[-1]) - 1
    events = trace.events_up_to(steps)
    present = int(np.bitwise_or.reduce(events)) & ~Kind.SOLVED.bit
    if np.bitwise_and.reduce(events[1:]) & Kind.FLIP.bit:
        present &= ~Kind.FLIP.bit  # a lane that is full throughout says nothing
    kinds = [kind for kind in Kind if kind.bit & present]
    shares = bins.shares(events, [kind.bit for kind in kinds])
    if Kind.NEW_BEST in kinds:  # these are few and matter most, so they are dark and wide
        place, width = kinds.index(Kind.NEW_BEST), 1 + 2 * (len(bins.edges) // 600)
        shares[place] = np.minimum(np.convolve(shares[place] > 0, np.ones(width), "same"), 1)
    (revisited,) = bins.shares(revisits(trace, last).view(np.uint8), [1])
    return [*map(Lane, (MARKS[kind] for kind in kinds), shares), Lane(REVISIT, revisited)]
