"""Every run of a batch, the slowest first, a page at a time."""

from functools import partial

from sls.experiments.batch_statistics import BatchSummary
from sls.experiments.row import Row
from sls.experiments.summary import cost_text
from views.assets import render
from views.parts.boxes import column, prose, row
from views.parts.view import View
from views.tabs.compare import SHEET
from views.tabs.compare.cards import SummaryCard
from views.tabs.compare.live_batch import LiveBatch

PAGE = 10
HINT = "The slowest first. A batch keeps no traces, so a replay runs the same seed again."


class RunList(SummaryCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent, live)
        self._first, self._rows, controls = 0, list[Row](), self.controls
        self._run = live.running.key
        self._range, self._table = prose(css="hint"), prose(css="run-table", sheet=SHEET)
        back, forward = partial(self._turn, -PAGE), partial(self._turn, PAGE)
        self._slower = controls.icon_button("previous", "Slower runs", back, "joins-next")
        self._faster = controls.icon_button("next", "Faster runs", forward, "joins-previous")
        self._replays = [
            controls.button("Replay", partial(self._replay, place), "link replay", sheet=SHEET)
            for place in range(PAGE)
        ]
        replays = column(*self._replays, css="replays")
        table = column(self._table, replays, css="run-list grid", sheet=SHEET)
        tools = self._range, row(self._slower, self._faster, css="joined")
        self.build("Runs", prose(HINT, "hint"), table, tools=tools, css="runs")

    def draw(self, summary: BatchSummary) -> None:
        if self._run is not self.live.running.key:
            self._run, self._first = self.live.running.key, 0
        every = summary.slowest_first
        first = self._first = min(max(self._first, 0), (len(every) - 1) // PAGE * PAGE)
        rows = self._rows = every[first : first + PAGE]
        self._range.set_text(f"{first + 1:,} to {first + len(rows):,} of {len(every):,}")
        self._slower.disabled, self._faster.disabled = first == 0, first + PAGE >= len(every)
        several = self._run and len(self._run.batch.instances) > 1
        context = {"rows": rows, "measure": summary.measure, "several": several}
        costs = {"costs": bool(summary.targets), "cost_text": cost_text}
        self._table.set_text(render("tabs/compare/runs.jinja", **context, **costs))
        for place, button in enumerate(self._replays):
            button.visible = place < len(rows)
        for run, button in zip(rows, self._replays, strict=False):
            button.label = f"Replay {run.algorithm}, seed {run.seed}, on {run.instance}"

    def _turn(self, runs: int) -> None:
        self._first += runs
        self.refresh()

    async def _replay(self, place: int) -> None:
        await self.live.replay(self._rows[place])
