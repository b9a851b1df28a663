"""When the run comes back: to any of its cells, and to the one at the cursor."""

from typing import Any, NamedTuple

import numpy as np

from sls import Run
from sls.analysis.thinning import Bins
from sls.arrays import Array
from sls.charts import Linear, Plot
from sls.diagnosis.cells import recent
from sls.diagnosis.recurrence import Recurrence, distances_from, recurrence
from views.diagnose.analysis import Analysis
from views.diagnose.shades import shade_paths

SIDE = 90  # steps along the recurrence plot


class RecurrencePlot(Analysis[Recurrence]):
    name, title = "recurrence", "Recurrence"
    template = "views/diagnose/recurrence.jinja"

    def work_out(self, run: Run, first: int, last: int) -> Recurrence:
        return recurrence(run, first, last, SIDE)

    def picture(self, answer: Recurrence) -> dict[str, Any]:
        first, last = int(answer.steps[0]), int(answer.steps[-1])
        left = 30 + 6.5 * len(f"{last:,}")
        side = max(min(self.size.height - 42, self.size.width - left - 100), 20)
        margins = 6, self.size.width - left - side, self.size.height - side - 6, left
        steps = Linear(first - 0.5, last + 0.5, whole=True)
        far = max(int(np.quantile(answer.distances, 0.9)), 1)
        # Only one and the same cell gets the strongest shade.
        nearness = np.where(answer.distances, 0.75 * (1 - answer.distances / far), 1)
        return {
            "plot": Plot(*self.size, steps, steps, margins),
            "paths": shade_paths(nearness[::-1]),
            "far": far,
        }


class Distances(NamedTuple):
    origin: int
    first: int
    values: Array


class Distance(Analysis[Distances]):
    name, title = "distance", "Distance from the cursor"
    template = "views/diagnose/distance.jinja"

    def question(self) -> tuple[Any, ...]:
        return *self.case.in_focus, self.store.cursor

    def work_out(self, run: Run, first: int, last: int, origin: int) -> Distances:
        first, last = recent(first, last)
        return Distances(origin, first, distances_from(run.at(origin).cell, run, first, last))

    def picture(self, answer: Distances) -> dict[str, Any]:
        _, first, values = answer
        bins = Bins.over(0, len(values) - 1, self.size.width)
        steps = Linear(first - 0.5, first + len(values) - 0.5, whole=True)
        plot = Plot(*self.size, steps, Linear(0, max(int(values.max()), 1), whole=True))
        lows, edges = bins.lows(values), first + bins.edges - 0.5
        visits = plot.x((edges[:-1] + edges[1:])[lows == 0] / 2)
        return {
            "plot": plot,
            "band": plot.band(edges, lows, bins.highs(values)),
            "marks": np.unique((visits / 4).round()) * 4,
            "visits": int(np.count_nonzero(values == 0)),
        }
