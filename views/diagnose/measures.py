"""The field's standard measures: as numbers, and the two curves behind them."""

from typing import Any

import numpy as np

from sls import Run
from sls.charts import Linear, Plot
from sls.diagnosis.cells import recent
from sls.diagnosis.measures import CUTOFF, Measures, fitness_distance, measures
from views.diagnose.analysis import Analysis


class MeasureTable(Analysis[tuple[Measures, float | None]]):
    name, title = "measures", "Standard measures"

    def question(self) -> tuple[Any, ...]:
        case = self.case
        truth = case.diagnosis.truth_so_far if case.diagnosis and not case.is_stale else None
        solution = None if truth is None or truth.nearest is None else truth.nearest.tobytes()
        return *case.in_focus, solution

    def work_out(
        self, run: Run, first: int, last: int, solution: bytes | None
    ) -> tuple[Measures, float | None]:
        steps = recent(first, last)
        correlation = None
        if solution:
            correlation = fitness_distance(run, *steps, [np.frombuffer(solution, np.uint8)])
        return measures(run, *steps), correlation


class Curve(Analysis[Measures]):
    def work_out(self, run: Run, first: int, last: int) -> Measures:
        return measures(run, *recent(first, last))


class Mobility(Curve):
    name, title = "mobility", "Mobility"
    template = "views/diagnose/mobility.jinja"

    def picture(self, answer: Measures) -> dict[str, Any]:
        windows, means = [0, *answer.mobility], [0, *answer.mobility.values()]
        plot = Plot(*self.size, Linear(0, windows[-1], whole=True), Linear(0, max(*means, 1)))
        return {"plot": plot, "windows": windows, "means": means}


class Autocorrelation(Curve):
    name, title = "autocorrelation", "Autocorrelation"
    template = "views/diagnose/autocorrelation.jinja"

    def picture(self, answer: Measures) -> dict[str, Any]:
        values = np.append(1, answer.autocorrelation)
        lags = np.arange(0, len(values), max(len(values) // self.size.width, 1))
        scales = Linear(0, len(values) - 1, whole=True), Linear(min(float(values.min()), 0), 1)
        plot = Plot(*self.size, *scales)
        return {"plot": plot, "curve": plot.line(lags, values[lags]), "cutoff": plot.y(CUTOFF)}
