"""The change in overlap for every neighbour, in order: the map has room for only a few."""

import numpy as np

from sls import Snapshot
from sls.analysis.thinning import Bins
from sls.charts import Linear, Plot
from views.view import Size

STRIP_HEIGHT = 56


class NeighbourStrip:
    """It fills the bottom of a drawing of this size."""

    def __init__(self, snapshot: Snapshot, size: Size) -> None:
        changes = np.sort(snapshot.change[1:])
        self.count = len(changes)
        self.lower, self.level = int((changes < 0).sum()), int((changes == 0).sum())
        self.top = size.height - STRIP_HEIGHT
        bins = Bins.over(0, max(self.count - 1, 0), (size.width - 50) // 3)
        values = changes[bins.edges[:-1]] if self.count else np.zeros(1)
        self.lowest, self.highest = min(values[0], 0), max(changes.max(initial=0), 0)
        heights = Linear(-np.sqrt(-self.lowest), np.sqrt(self.highest))  # small changes matter most
        self.plot = Plot(*size, Linear(0, len(values)), heights, (self.top + 24, 0, 4, 50))
        self.floor = float(self.plot.y(0))
        xs = self.plot.x(np.arange(len(values)) + 0.5)
        lengths = self.plot.y(np.sign(values) * np.sqrt(abs(values))) - self.floor
        self.bar_width = min((size.width - 50) / len(values) * 0.75, 24)
        self.bars = {
            colour: "".join(
                f"M{x:.1f} {self.floor:.1f}v{length or -1.5:.1f}"
                for x, length in zip(xs[chosen].tolist(), lengths[chosen].tolist(), strict=True)
            )
            for colour, chosen in (
                ("green", values < 0),
                ("orange", values == 0),
                ("grey", values > 0),
            )
        }
