"""Lines on plain axes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sls.arrays import Array
from sls.charts import Linear, Plot
from sls.experiments.pictures.picture import Picture, legend


@dataclass(frozen=True)
class Curves(Picture):
    """Each series has a value for 0, 1, 2 and so on."""

    series: dict[str, Array]
    x_title: str
    y_title: str

    def context(self, width: int, height: int) -> dict[str, Any]:
        keys, top = legend(self.series, width)
        across = Linear(0, max(map(len, self.series.values())) - 1, whole=True)
        up = Linear(0, max(values.max() for values in self.series.values()))
        plot = Plot(width, height, across, up, (top, 14, 38, 56))
        lines = []
        for values in self.series.values():
            xs = np.unique(np.linspace(0, len(values) - 1, 2 * width).astype(int))
            lines.append(plot.line(xs, values[xs]))
        return {"plot": plot, "keys": keys, "lines": lines}
