"""The heaviest clauses now, and their weights over the run."""

import asyncio
from typing import Any

from sls import Run
from sls.analysis.learning import WeightHistory, heaviest
from sls.charts import Linear, Plot
from sls.declared import whole_number
from views.explore.panes.pane import Pane
from views.store import Store
from views.view import action

MOST_LINES, SAMPLES = 4, 120


class Weights(Pane):
    name, title = "weights", "Weights"
    has_chart = True

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.followed: int | None = None  # a clause that the visitor asked for
        self._sampled: tuple[Run, tuple[int, int], WeightHistory] | None = None
        self._sampling: asyncio.Task[None] | None = None

    def applies(self) -> bool:
        return self.store.run.trace.is_weighted

    def inputs(self) -> tuple[Any, ...]:
        return self.store.run, self.store.cursor, self.store.visible_steps

    def context(self) -> dict[str, Any]:
        snapshot, history = self.store.snapshot, self._history()
        originals = snapshot.formula.clause_count
        followed = [self.followed] if self.followed and self.followed <= originals else []
        clauses = list(dict.fromkeys(followed + heaviest(snapshot, MOST_LINES)))[:MOST_LINES]
        context = {"snapshot": snapshot, "clauses": clauses, "history": history}
        if history is None:
            return context
        weights = history.weights(clauses)
        steps = Linear(history.steps[0], history.steps[-1], whole=True)
        scale = Linear(0, max(weights.max(initial=0), 2), whole=True)
        return context | {
            "weights": weights,
            "plot": Plot(*self.size, steps, scale, (6, 8, 20, 46)),
        }

    def _history(self) -> WeightHistory | None:
        """The latest sampling of this run. Replaying it takes a while, so that goes on aside."""
        run, steps = self.store.run, self.store.visible_steps
        if not self.store.is_live:
            return WeightHistory.of(run.trace, *steps, SAMPLES)
        if self._sampling is None and (self._sampled or ())[:2] != (run, steps):
            self._sampling = self.store.spawn(self._sample(run, steps))
        return self._sampled[2] if self._sampled and self._sampled[0] is run else None

    async def _sample(self, run: Run, steps: tuple[int, int]) -> None:
        history = await self.store.work(
            "Replaying the weights",
            lambda job: WeightHistory.of(run.trace, *steps, SAMPLES, job.cancelled.is_set),
        )
        self._sampled, self._sampling = (run, steps, history), None
        self.redraw()

    @action
    def follow(self, clause: str) -> None:
        highest = self.store.run.formula.clause_count
        self.followed = whole_number(clause, "The clause", highest, 1) if clause.strip() else None
