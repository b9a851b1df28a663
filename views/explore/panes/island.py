"""PAWSI's island: its share of the formula, and how it holds the variables that matter."""

from typing import Any

from sls.analysis.confinement import confinement
from views.explore.panes.pane import Pane


class Island(Pane):
    name, title = "island", "Island"

    def applies(self) -> bool:
        return "island" in self.store.run.trace.leg_at(self.store.cursor).facts

    def context(self) -> dict[str, Any]:
        snapshot = self.store.snapshot
        return {"before": snapshot.before, "held": confinement(snapshot)}
