"""Median cost against the values of a parameter."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from sls.charts import Linear, Plot
from sls.experiments.estimates import Estimate
from sls.experiments.pictures.picture import Picture, cost_scale, legend


@dataclass(frozen=True)
class Medians(Picture):
    """The values are evenly spaced. A median that the cutoff hides is an arrow from its bound."""

    values: list[str]
    series: dict[str, dict[str, Estimate]]  # per line, by value
    best: dict[str, str]  # per line: the value to mark
    parameter: str
    measure: str

    def context(self, width: int, height: int) -> dict[str, Any]:
        keys, top = legend(self.series, width)
        medians = [median for line in self.series.values() for median in line.values()]
        scale = cost_scale([np.ravel(medians)])
        plot = Plot(width, height, Linear(-0.5, len(self.values) - 0.5), scale, (top, 14, 38, 56))
        lines = []
        for index, (name, line) in enumerate(self.series.items()):
            aside = min(18, 40 / len(self.series)) * (index - (len(self.series) - 1) / 2)
            lines.append(
                [
                    {
                        "x": plot.x(self.values.index(value)) + aside,
                        "ys": plot.y(np.minimum(median, scale.high)),
                        "is_known": math.isfinite(median.value),
                        "is_best": self.best.get(name) == value,
                    }
                    for value, median in line.items()
                ]
            )
        return {"plot": plot, "keys": keys, "lines": lines}
