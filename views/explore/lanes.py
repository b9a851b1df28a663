"""The strips beneath the trajectory: one per kind of event, and one for revisits."""

from dataclasses import dataclass

import numpy as np

from sls import Kind
from sls.analysis.revisits import revisits
from sls.analysis.thinning import Bins
from sls.arrays import Array
from sls.trace import Trace
from views.marks import MARKS, REVISIT, Mark

OPACITIES = [0.35, 0.6, 0.8, 1.0]  # by the quarter that an event's share of a bin falls in
GLYPH_ROOM = 9  # pixels a step, from which events are drawn as their shapes


@dataclass(frozen=True)
class Lane:
    mark: Mark
    shares: Array  # per bin

    def strokes(self, xs: Array) -> list[tuple[float, str]]:
        """Per opacity, path data along y = 0 over its bins. `xs` are the bins' edges."""
        levels, strokes = np.ceil(self.shares * len(OPACITIES)), []
        for level, opacity in enumerate(OPACITIES, 1):
            changes = np.flatnonzero(np.diff(levels == level, prepend=False, append=False))
            spans = np.round(xs[changes], 1).reshape(-1, 2).tolist()
            strokes.append((opacity, "".join(f"M{start} 0H{end}" for start, end in spans)))
        return [stroke for stroke in strokes if stroke[1]]

    def glyph_places(self, xs: Array) -> list[float]:
        return ((xs[:-1] + xs[1:]) / 2)[self.shares > 0].tolist()


def lanes(trace: Trace, steps: int, bins: Bins) -> list[Lane]:
    """A lane for each kind of event in the whole run, so that none comes or goes on zooming."""
    last = int(bins.edges[-1]) - 1
    events = trace.events_up_to(steps)
    present = int(np.bitwise_or.reduce(events)) & ~Kind.SOLVED.bit
    if np.bitwise_and.reduce(events[1:]) & Kind.FLIP.bit:
        present &= ~Kind.FLIP.bit  # a lane that is full throughout says nothing
    kinds = [kind for kind in Kind if kind.bit & present]
    shares = bins.shares(events, [kind.bit for kind in kinds])
    (revisited,) = bins.shares(revisits(trace, last).view(np.uint8), [1])
    return [*map(Lane, (MARKS[kind] for kind in kinds), shares), Lane(REVISIT, revisited)]
