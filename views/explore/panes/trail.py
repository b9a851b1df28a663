"""MLSLS's decisions with what followed from each, and its level over the run."""

from typing import Any

import numpy as np

from sls import Run
from sls.analysis.trail import Rounds, levels, trail_at
from sls.charts import Linear, Plot
from views.explore.panes.pane import Pane
from views.view import Size

MOST_LEVELS, MOST_LITERALS = 12, 24


class DecisionTrail(Pane):
    name, title = "trail", "Decisions"
    has_chart = True
    size = Size(416, 80)
    _known: tuple[Run | None, int, Rounds | None] = (None, 0, None)

    def applies(self) -> bool:
        return self.store.run.trace.leg_at(self.store.cursor).algorithm == "mlsls"

    def context(self) -> dict[str, Any]:
        run, steps = self.store.run, self.store.steps
        if self._known[:2] != (run, steps):
            self._known = run, steps, levels(run.trace)
        rounds, trail = self._known[2], trail_at(self.store.snapshot)
        if rounds is None or trail is None:
            return {"trail": None}
        heights = Linear(0, rounds.levels.max() + 1, whole=True)
        plot = Plot(*self.size, Linear(0, steps, whole=True), heights, (6, 8, 20, 46))
        return {
            "trail": trail,
            "shown": list(enumerate(trail.levels))[::-1][:MOST_LEVELS],
            "most_literals": MOST_LITERALS,
            "plot": plot,
            "stairs": plot.stairs(np.append(rounds.steps, steps), rounds.levels),
        }
