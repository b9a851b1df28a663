"""A batch's figures, a card each."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import Any

from sls.experiments.batch_statistics import BatchSummary
from sls.experiments.evidence import Evidence
from views.figures.box_plots import BoxPlots
from views.figures.figure import Figure
from views.figures.registry import figure_for
from views.figures.stacked_rows import height_for
from views.parts.boxes import prose, side_note
from views.parts.card import Card
from views.parts.chart import Chart
from views.parts.deck import Deck
from views.parts.view import View
from views.tabs.compare.instance_list import NAME
from views.tabs.compare.live_batch import LiveBatch

Pick = Callable[[BatchSummary], Evidence | None]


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
    """It draws what `pick` takes from the summary, with the figure that suits it."""

    def __init__(
        self, parent: View, live: LiveBatch, title: str, pick: Pick, **heading: Any
    ) -> None:
        super().__init__(parent, live)
        self._pick, self._caption = pick, prose(css="hint")
        self._charts = Deck[type[Figure[Any]], Chart[Any]](self, self.new_chart)
        self.build(title, self._caption, self._charts, **heading)

    def new_chart(self, deck: View, kind: type[Figure[Any]]) -> Chart[Any]:
        return Chart(deck, kind())

    def draw(self, summary: BatchSummary) -> None:
        if evidence := self._pick(summary):
            self._caption.set_text(self._charts.open(figure_for(evidence)).draw(evidence))
            height = f"calc({height_for(evidence)}px * var(--font-scale))"
            self._charts.layout.styles = {"min-height": height}


class BestCostCard(EvidenceCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        self._subject = side_note()
        super().__init__(parent, live, "Best cost", attrgetter("best_costs"), remark=self._subject)

    def draw(self, summary: BatchSummary) -> None:
        super().draw(summary)
        if summary.best_costs:
            self._subject.set_text(NAME.format(f"On {summary.best_costs.instance}"))


class BoxCard(EvidenceCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        hint = "Click a run to replay it."
        super().__init__(parent, live, "Box plots", attrgetter("spreads"), remark=hint)

    def new_chart(self, deck: View, kind: type[Figure[Any]]) -> Chart[Any]:
        chart = super().new_chart(deck, kind)
        self.on_tap(chart.plot, partial(self._replay_at, chart.figure))
        return chart

    async def _replay_at(self, figure: BoxPlots, x: float, y: float) -> None:
        run = figure.run_at(x, y, figure.plot.inner_width, figure.plot.inner_height)
        if self.live.summary and run is not None:
            await self.live.replay(self.live.summary.rows[run])


class HistogramCard(EvidenceCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        kinds = {"length": "Length", "unsat": "Ends of tries", "revisits": "Revisits"}
        self.kind = parent.controls.switch(kinds, self.refresh)
        super().__init__(parent, live, "Histograms", self._chosen, tools=(self.kind,))

    def _chosen(self, summary: BatchSummary) -> Evidence:
        return summary.histograms[self.kind.value]
