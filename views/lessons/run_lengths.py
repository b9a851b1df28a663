"""The share of many runs that is solved within each number of steps."""

from typing import Any

import numpy as np

from sls.charts import Linear, Log, Plot
from sls.experiments.costs import Costs
from views.view import View


class RunLengths(View):
    name = "runs"
    costs: Costs | None = None
    is_hidden = False  # until a question about it is answered

    def inputs(self) -> tuple[Any, ...]:
        return self.costs, self.is_hidden

    def context(self) -> dict[str, Any]:
        costs = self.costs
        assert costs is not None
        steps = Log(max(costs.spent.min(), 1), max(costs.spent.max(), 2))
        plot = Plot(*self.size, steps, Linear(0, 1, percent=True), (28, 14, 38, 58))
        grid = np.geomspace(steps.low, steps.high, 80)
        return {
            "plot": plot,
            "count": len(costs),
            "solved": plot.stairs(*costs.distribution),
            "fitted": plot.line(grid, costs.fitted(grid)),
        }
