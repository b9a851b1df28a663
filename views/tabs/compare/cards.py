"""A batch's figures, a card each."""

from typing import Any

from sls.experiments.batch_statistics import BatchSummary
from sls.experiments.evidence import Evidence, Spread, Spreads
from sls.experiments.row import Row
from sls.model.wording import counted
from views.figures.box_plots import BoxPlots
from views.figures.histograms import HistogramRows
from views.figures.run_lengths import RunLengths
from views.figures.stacked_rows import height_for
from views.figures.sweep import SweepMedians
from views.parts.boxes import column, prose
from views.parts.card import Card
from views.parts.chart import Chart
from views.parts.view import View
from views.tabs.compare.live_batch import LiveBatch


class SummaryCard(Card):
    """A card that draws each new summary of the batch."""

    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent)
        self.live = live
        self.observe(live.summarizing)

    def update(self) -> None:
        if self.live.summary:
            self.draw(self.live.summary)

    def draw(self, summary: BatchSummary) -> None:
        raise NotImplementedError


class EvidenceCard(SummaryCard):
    """It has a chart for each of its figures, and shows one at a time."""

    def __init__(self, parent: View, live: LiveBatch, *figures: Any, **heading: Any) -> None:
        super().__init__(parent, live)
        self._charts = [Chart(self, figure) for figure in figures]
        self._hint, self._room = prose(css="hint"), column(*self._charts, css="fills")
        self.build(figures[0].title, self._hint, self._room, **heading)

    def draw_evidence(self, evidence: Evidence, figure: int = 0, hint: str = "") -> None:
        for chart in self._charts:
            chart.set_shown(chart is self._charts[figure])
        self._hint.set_text(self._charts[figure].draw(evidence) + hint)
        self._room.styles = {"min-height": f"calc({height_for(evidence)}px * var(--font-scale))"}


class DistributionCard(EvidenceCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent, live, RunLengths())
        self.set_title("Distribution")

    def draw(self, summary: BatchSummary) -> None:
        self.draw_evidence(summary.distributions)


class BoxCard(EvidenceCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        self.figure, self._rows = BoxPlots(), list[Row]()
        super().__init__(parent, live, self.figure)
        self.on_tap(self.figure.plot, self._replay_at)

    def draw(self, summary: BatchSummary) -> None:
        spreads = [
            Spread(standing.algorithm, standing.costs, family)
            for standing, family in zip(summary.standings, summary.families, strict=True)
        ]
        self._rows = [row for standing in summary.standings for row in standing.rows]
        tips = [f"{r.instance}\nSeed {r.seed}: {counted(r.steps, 'step')}" for r in self._rows]
        self.draw_evidence(
            Spreads(spreads, summary.measure, tips), hint=" Click a run to replay it."
        )

    async def _replay_at(self, x: float, y: float) -> None:
        run = self.figure.run_at(x, y, self.figure.plot.inner_width, self.figure.plot.inner_height)
        if run is not None:
            await self.live.replay(self._rows[run])


class HistogramCard(EvidenceCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        kinds = {"cost": "Cost", "unsat": "Unsat at a try's end", "revisits": "Revisits"}
        self.kind = parent.controls.switch(kinds, self.refresh)
        super().__init__(parent, live, *map(HistogramRows, (False, True)), tools=(self.kind,))

    def draw(self, summary: BatchSummary) -> None:
        histograms = summary.histograms[self.kind.value]
        self.draw_evidence(histograms, figure=int(histograms.is_logarithmic))


class SweepCard(EvidenceCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent, live, SweepMedians())

    def draw(self, summary: BatchSummary) -> None:
        if summary.medians:
            self.draw_evidence(summary.medians)
