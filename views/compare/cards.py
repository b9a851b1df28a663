"""A batch's pictures, a card each."""

from typing import Any, ClassVar

from sls.experiments.pictures import Box, Boxes, Picture
from sls.experiments.reading import Reading
from sls.experiments.row import Row
from sls.wording import counted
from views.compare.trial import Trial
from views.view import Size, View, action

COST_HINT = "Hollow bars are runs that met the cutoff: they would have counted more."
TRY_HINT = "A try ends at a restart, a solution or the cutoff."


class TrialView(View):
    def __init__(self, trial: Trial) -> None:
        super().__init__(trial.store)
        self.trial = trial

    @property
    def reading(self) -> Reading:
        assert self.trial.reading is not None
        return self.trial.reading

    def inputs(self) -> tuple[Any, ...]:
        return (self.trial.reading,)

    def key_of(self, row: Row) -> str:
        """What `replay` takes. It stays valid while more rows arrive."""
        return f"{self.trial.batch.setups[row.instance, row.algorithm]}-{row.seed}"

    @action
    async def replay(self, key: str) -> None:
        if row := next((row for row in self.trial.rows if self.key_of(row) == key), None):
            await self.trial.replay(row)


class Card(TrialView):
    template = "views/compare/card.jinja"
    size = Size(490, 270)
    title: ClassVar[str]
    hint: str
    choices: ClassVar[dict[str, str]] = {}

    def picture(self) -> Picture:
        raise NotImplementedError

    def context(self) -> dict[str, Any]:
        return {"picture": self.picture()}


class DistributionCard(Card):
    name, title = "distribution", "Distribution"
    hint = "Further left is faster. Faint curves are fitted exponentials; ▷ is the cutoff."

    def picture(self) -> Picture:
        return self.reading.distributions


class BoxCard(Card):
    name, title = "boxes", "Box plots"
    hint = "Quartiles, median and every run; ▷ met the cutoff. Click a run to replay it."

    def picture(self) -> Picture:
        boxes = [
            Box(standing.algorithm, standing.costs, series, list(map(self._link, standing.rows)))
            for standing, series in zip(self.reading.field, self.reading.series, strict=True)
        ]
        return Boxes(boxes, self.reading.measure)

    def _link(self, row: Row) -> dict[str, str]:
        tip = f"{row.instance}\nSeed {row.seed}: {counted(row.steps, 'step')}"
        return {"data-do": "replay", "data-value": self.key_of(row), "data-tip": tip}


class HistogramCard(Card):
    name, title = "histograms", "Histograms"
    hint = COST_HINT
    choices: ClassVar = {"cost": "Cost", "unsat": "Unsat at a try's end", "revisits": "Revisits"}
    chosen = "cost"

    def picture(self) -> Picture:
        return self.reading.histograms[self.chosen]

    @action
    def choose(self, kind: str) -> None:
        if kind in self.choices:
            self.chosen, self.hint = kind, TRY_HINT if kind == "unsat" else COST_HINT


class SweepCard(Card):
    name, title = "sweep", "Sweep"
    hint = "Medians and their intervals. The ringed value did best on other seeds than these."

    def picture(self) -> Picture:
        assert self.reading.medians is not None
        return self.reading.medians
