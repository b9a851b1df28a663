"""The trajectory, shaded by phase. A drag on it selects the steps to diagnose."""

from typing import Any

import numpy as np

from sls.analysis.thinning import Bins
from sls.charts import Linear, Plot
from sls.diagnosis.phases import PHASES, Phase, phases
from views.diagnose.case import Case
from views.diagnose.later import Later
from views.explore.trajectory import AXIS_HEIGHT, LABEL_WIDTH, LANE_HEIGHT, Trajectory, unsat_scale
from views.view import Size, View

COLOURS = {"descent": "green", "plateau": "orange", "circling": "pink", "searching": "grey"}


class PhasedTrajectory(Trajectory):
    name = "phases"
    size = Size(1316, 110)

    def __init__(self, case: Case) -> None:
        super().__init__(case.store)
        self.case = case
        self.later: Later[list[Phase]] = Later(case.store, "Analysing")

    def children(self) -> list[View]:
        return []

    def inputs(self) -> tuple[Any, ...]:
        store, trace, steps = self.store, self.store.run.trace, self.store.visible_steps
        self.later.ask((trace, steps), lambda: phases(trace, *steps))
        return trace, steps, store.cursor, store.selection, self.case.in_focus, self.later.is_stale

    def context(self) -> dict[str, Any]:
        store, unsat, (first, last) = (
            self.store,
            self.store.run.trace.unsat,
            self.store.visible_steps,
        )
        bins = Bins.over(first, last, self.size.width - LABEL_WIDTH)
        lows, highs = bins.lows(unsat), bins.highs(unsat)
        margins = 7, 10, AXIS_HEIGHT + 4 + LANE_HEIGHT * len(PHASES), LABEL_WIDTH
        steps = Linear(first - 0.5, last + 0.5, whole=True)
        plot = Plot(*self.size, steps, unsat_scale(bins.sample(unsat), highs), margins)

        def span(*ends: int) -> list[float]:
            left, right = np.clip(plot.x(ends), plot.left, plot.right).tolist()
            return [left, right - left]

        found = [] if self.later.is_stale else self.later.answer or []
        focus = self.case.in_focus
        return {
            "plot": plot,
            "unsat": plot.band(bins.edges - 0.5, lows, highs),
            "lanes": {
                name: [span(p.first_step, p.last_step) for p in found if p.name == name]
                for name in PHASES
            },
            "colours": COLOURS,
            "lane_height": LANE_HEIGHT,
            "floor": plot.height - AXIS_HEIGHT,
            "selection": store.selection and span(*store.selection),
            "evidence": span(*focus[1:]) if focus != self.case.subject else None,
        }
