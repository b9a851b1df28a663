"""Histograms, one above the other on the same bins."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from sls.arrays import Array
from sls.charts import Linear, Plot, Scale
from sls.experiments.costs import Costs
from sls.experiments.pictures.picture import LINE_HEIGHT, Picture, cost_scale

BINS = 30


@dataclass(frozen=True)
class Histograms(Picture):
    """Runs that met the cutoff are stacked on top, hollow."""

    scale: Scale
    edges: Array
    series: dict[str, tuple[Array, Array]]  # per bin: the solid count and the hollow one
    x_title: str
    unit: str  # what is counted

    @classmethod
    def of_costs(cls, series: Mapping[str, Costs], measure: str) -> "Histograms":
        scale = cost_scale(costs.spent for costs in series.values())
        edges = np.geomspace(scale.low, scale.high, BINS + 1)

        def count(values: Array) -> Array:
            return np.histogram(np.maximum(values, edges[0]), edges)[0]

        counts = {
            label: (count(costs.spent[costs.solved]), count(costs.spent[~costs.solved]))
            for label, costs in series.items()
        }
        zeros = any((costs.spent == 0).any() for costs in series.values())
        title = f"{measure} (log scale{'; 0 is in the first bar' * zeros})"
        return cls(scale, edges, counts, title, "runs")

    @classmethod
    def of_try_ends(cls, series: Mapping[str, Counter[int]]) -> "Histograms":
        highest = max(4, *(max(tries) for tries in series.values()))
        width = highest // BINS + 1
        edges = np.arange(0, highest + width + 1, width) - 0.5
        counts = {}
        for label, tries in series.items():
            solid = np.histogram(list(tries), edges, weights=list(tries.values()))[0]
            counts[label] = solid, np.zeros_like(solid)
        scale = Linear(edges[0], edges[-1], whole=True)
        return cls(scale, edges, counts, "unsat at the end of a try", "tries")

    @property
    def least_height(self) -> int:
        return max(260, 44 + 40 * len(self.series))

    def context(self, width: int, height: int) -> dict[str, Any]:
        plot = Plot(width, height, self.scale, Linear(0, 1), (2, 14, 38, 14))
        room, rows = (plot.bottom - plot.top) / len(self.series), []
        xs = plot.x(self.edges)
        for index, (label, (solid, hollow)) in enumerate(self.series.items()):
            tallest = int((solid + hollow).max())
            unit = max(room - LINE_HEIGHT - 8, 4) / tallest
            bars = np.column_stack((xs[:-1], np.diff(xs), solid * unit, hollow * unit))
            rows.append(
                {
                    "label": label,
                    "tallest": tallest,
                    "top": plot.top + index * room,
                    "floor": plot.top + (index + 1) * room,
                    "bars": bars[solid + hollow > 0].tolist(),
                }
            )
        return {"plot": plot, "rows": rows}
