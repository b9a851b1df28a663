"""A batch's numbers and verdicts, above its pictures."""

from typing import Any

from sls.declared import look_up
from sls.experiments.ledger import csv_text
from sls.experiments.summary import FOOTNOTE
from views.compare.cards import BoxCard, DistributionCard, HistogramCard, SweepCard, TrialView
from views.compare.runs import Runs
from views.compare.trial import ALL_INSTANCES, Trial
from views.view import View, action


class Results(TrialView):
    name = "results"

    def __init__(self, trial: Trial) -> None:
        super().__init__(trial)
        self.sweep = SweepCard(trial)
        self.cards = [card(trial) for card in (DistributionCard, BoxCard, HistogramCard, Runs)]

    def children(self) -> list[View]:
        reading = self.trial.reading
        return [*[self.sweep] * bool(reading.medians), *self.cards] if reading else []

    def inputs(self) -> tuple[Any, ...]:
        return *super().inputs(), self.trial.is_running

    def context(self) -> dict[str, Any]:
        return {
            "reading": self.trial.reading,
            "instances": self._instances(),
            "measures": {measure: measure.capitalize() for measure in self.trial.measures},
            "footnote": FOOTNOTE,
        }

    def _instances(self) -> dict[str, str]:
        return {ALL_INSTANCES: "All instances"} | {
            name: name for name in self.trial.batch.instances
        }

    @action
    async def pick_instance(self, name: str) -> None:
        if name in self._instances():
            self.trial.instance = name
            await self.trial.read()

    @action
    async def pick_measure(self, measure: str) -> None:
        self.trial.measure = look_up({m: m for m in self.trial.measures}, measure, "measure")
        await self.trial.read()

    @action
    async def open_slowest(self, _value: str) -> None:
        if self.trial.reading:
            await self.trial.replay(self.trial.reading.slowest_first[0])

    @action
    def download(self, _value: str) -> None:
        rows = sorted(self.trial.rows, key=lambda row: row.task)
        self.store.download("batch.csv", csv_text(self.trial.batch, rows).encode())
