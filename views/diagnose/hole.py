"""The hole around the cursor's local minimum, before and after the run has filled it."""

from typing import Any

import numpy as np

from sls import Run
from sls.charts import Linear, Plot
from sls.diagnosis.hole import Hole, hole, minimum_near
from views.diagnose.analysis import Analysis

REACH = 10


class HoleChart(Analysis[Hole]):
    name, title = "hole", "The hole"

    def question(self) -> tuple[Any, ...]:
        return self.store.run, self.store.cursor

    def work_out(self, run: Run, step: int) -> Hole:
        return hole(minimum_near(run, step), REACH)

    def picture(self, answer: Hole) -> dict[str, Any]:
        curves = {"original clauses": answer.plain}
        if not np.allclose(answer.plain, answer.learned):
            curves["with what it has learned"] = answer.learned
        highest = max(float(curve.max()) for curve in curves.values())
        distances = Linear(0, len(answer.plain) - 1, whole=True)
        plot = Plot(*self.size, distances, Linear(0, highest or 1), (24, 14, 38, 56))
        return {"plot": plot, "curves": curves, "distances": np.arange(len(answer.plain))}
