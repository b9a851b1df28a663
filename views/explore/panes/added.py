"""The clauses that a run has added: how long they are, and where one of them came from."""

from typing import Any

from sls.analysis.learning import added_lengths, ancestry
from sls.charts import Linear, Plot
from sls.declared import whole_number
from views.explore.panes.pane import Pane
from views.view import Size, action

GENERATIONS, MOST_LISTED = 3, 8


class AddedClauses(Pane):
    name, title = "added", "Added clauses"
    has_chart = True
    size = Size(416, 96)
    traced: int | None = None  # a clause that the visitor asked about

    def applies(self) -> bool:
        snapshot = self.store.snapshot
        return snapshot.clause_count > snapshot.formula.clause_count

    def context(self) -> dict[str, Any]:
        snapshot = self.store.snapshot
        added = range(snapshot.formula.clause_count + 1, snapshot.clause_count + 1)
        counts = added_lengths(snapshot)
        lengths, clauses = Linear(-0.5, len(counts) - 0.5, True), Linear(0, counts.max(), True)
        traced = self.traced if self.traced and self.traced in added else added[-1]
        return {
            "snapshot": snapshot,
            "added": added,
            "newest": added[::-1][:MOST_LISTED],
            "counts": counts,
            "plot": Plot(*self.size, lengths, clauses, (6, 8, 38, 52)),
            "family": ancestry(snapshot, traced, GENERATIONS),
        }

    @action
    def trace(self, clause: str) -> None:
        self.traced = whole_number(clause, "The clause")
