"""Run-length and run-time distributions."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sls.charts import Linear, Plot
from sls.experiments.costs import Costs
from sls.experiments.pictures.picture import Picture, cost_scale, legend


@dataclass(frozen=True)
class Distributions(Picture):
    """The share of runs solved within each cost. Faint curves are the fitted exponentials."""

    series: dict[str, Costs]
    measure: str

    def context(self, width: int, height: int) -> dict[str, Any]:
        keys, top = legend(self.series, width)
        scale = cost_scale(costs.spent for costs in self.series.values())
        plot = Plot(width, height, scale, Linear(0, 1, percent=True), (top, 14, 38, 56))
        grid, curves = np.geomspace(scale.low, scale.high, 80), []
        for costs in self.series.values():
            spent, shares = costs.distribution
            curves.append(
                {
                    "observed": plot.stairs(np.append(scale.low, spent), np.append(0, shares)),
                    "fitted": plot.line(grid, costs.fitted(grid)) if costs.successes else "",
                    "cutoff": (plot.x(spent[-1]), plot.y(shares[-1])) if shares[-1] < 1 else None,
                }
            )
        return {"plot": plot, "keys": keys, "curves": curves}
