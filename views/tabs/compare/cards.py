"""A batch's figures, a card each."""

from typing import Any

from bokeh.events import Tap

from sls.experiments.batch_statistics import BatchSummary
from sls.experiments.evidence import Spread, Spreads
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

COST_HINT = "Hollow bars are runs that met the cutoff: they would have counted more."
TRY_HINT = "A try ends at a restart, a solution or the cutoff."


class SummaryCard(Card):
    """A card that draws each new summary of the batch."""

    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent)
        self.live = live
        self.observe(live.summarizing)

    def build_figure(self, title: str, hint: str, *charts: Chart, **options: Any) -> None:
        self.hint, self._room = prose(hint, "hint"), column(*charts, css="fills")
        self.make_room_for(1)
        self.build(title, self.hint, self._room, **options)

    def make_room_for(self, rows: int) -> None:
        self._room.styles = {"min-height": f"calc({height_for(rows)}px * var(--type))"}

    def update(self) -> None:
        if self.live.summary:
            self.draw(self.live.summary)

    def draw(self, summary: BatchSummary) -> None:
        raise NotImplementedError


class DistributionCard(SummaryCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent, live)
        self.figure = RunLengths()
        hint = "Further left is faster. Faint curves are fitted exponentials; ▷ is the cutoff."
        self.build_figure("Distribution", hint, Chart(self, self.figure.plot))

    def draw(self, summary: BatchSummary) -> None:
        self.figure.show(summary.distributions)


class BoxCard(SummaryCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent, live)
        self.figure, self._rows = BoxPlots(), list[Row]()
        self.figure.plot.on_event(Tap, self._tapped)
        hint = "Quartiles, median and every run; ▷ met the cutoff. Click a run to replay it."
        self.build_figure("Box plots", hint, Chart(self, self.figure.plot))

    def draw(self, summary: BatchSummary) -> None:
        spreads = [
            Spread(standing.algorithm, standing.costs, family)
            for standing, family in zip(summary.standings, summary.families, strict=True)
        ]
        self._rows = [row for standing in summary.standings for row in standing.rows]
        tips = [f"{r.instance}\nSeed {r.seed}: {counted(r.steps, 'step')}" for r in self._rows]
        self.figure.show(Spreads(spreads, summary.measure), tips)
        self.make_room_for(len(spreads))

    def _tapped(self, tap: Tap) -> None:
        plot = self.figure.plot
        run = self.figure.run_at(tap.x, tap.y, plot.inner_width, plot.inner_height)
        if run is not None:
            self.store.tasks.spawn(self.live.replay(self._rows[run]))


class HistogramCard(SummaryCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent, live)
        self.figures = {is_log: HistogramRows(is_log) for is_log in (True, False)}
        self.charts = {is_log: Chart(self, each.plot) for is_log, each in self.figures.items()}
        kinds = {"cost": "Cost", "unsat": "Unsat at a try's end", "revisits": "Revisits"}
        self.kind = self.controls.switch(kinds, self.refresh)
        self.build_figure("Histograms", COST_HINT, *self.charts.values(), tools=(self.kind,))

    def draw(self, summary: BatchSummary) -> None:
        histograms = summary.histograms[self.kind.value]
        self.figures[histograms.is_logarithmic].show(histograms)
        for is_log, chart in self.charts.items():
            chart.set_shown(is_log == histograms.is_logarithmic)
        self.hint.set_text(TRY_HINT if self.kind.value == "unsat" else COST_HINT)
        self.make_room_for(len(histograms.series))


class SweepCard(SummaryCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent, live)
        self.figure = SweepMedians()
        hint = "Medians and their intervals. The ringed value did best on other seeds than these."
        self.build_figure("Sweep", hint, Chart(self, self.figure.plot))

    def draw(self, summary: BatchSummary) -> None:
        if summary.medians:
            self.figure.show(summary.medians)
