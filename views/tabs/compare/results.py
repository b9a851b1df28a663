"""A batch's numbers and verdicts, above its figures."""

from sls.experiments.batch import Batch, setting_text
from sls.experiments.results_file import csv_text
from sls.experiments.summary import NOT_SEARCHED, footnote
from sls.model.objective import checked_cost
from sls.model.wording import listed
from views.assets import render
from views.figures.log_axis import dash_of, hue_of
from views.parts.boxes import column, prose, row, side_note, toggle_class
from views.parts.files import Downloads
from views.parts.view import View
from views.tabs.compare import SHEET
from views.tabs.compare.cards import BestCostCard, BoxCard, EvidenceCard, HistogramCard, SummaryCard
from views.tabs.compare.instance_list import NAME
from views.tabs.compare.live_batch import ALL_INSTANCES, LiveBatch
from views.tabs.compare.runs import RunList
from views.tabs.compare.transition import FormulasCard, TransitionCard


class BatchResults(View):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent)
        self.live = live
        self.sweep = EvidenceCard(self, live, "Sweep", lambda summary: summary.medians)
        self.best_cost = BestCostCard(self, live)
        lengths = EvidenceCard(self, live, "Distribution", lambda summary: summary.distributions)
        self.cards = lengths, BoxCard(self, live), HistogramCard(self, live), RunList(self, live)
        standings = StandingsCard(self, live)
        self.transition, self.formulas = TransitionCard(self, live), FormulasCard(self, live)
        cards = self.transition, self.formulas, standings, self.best_cost, self.sweep, *self.cards
        self.layout = column(*cards, css="results grid fills", sheet=SHEET)
        self.observe(live.summarizing)

    def update(self) -> None:
        summary = self.live.summary
        self.sweep.set_shown(bool(summary and summary.medians))
        self.best_cost.set_shown(bool(summary and summary.best_costs))
        toggle_class(self.layout, "odd", self.sweep.is_shown != self.best_cost.is_shown)
        transition = self.live.transition
        self.formulas.set_shown(transition is not None)
        self.transition.set_shown(bool(transition and transition.parameter))
        toggle_class(self.layout, "with-transition", self.transition.is_shown)
        for card in self.cards:
            card.set_shown(summary is not None)


class StandingsCard(SummaryCard):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent, live)
        self.observe(live.running)
        self._run, controls = live.running.key, self.controls
        self.instance = controls.select(
            "Instance", {}, self._pick_instance, "unlabelled instance-choice", sheet=SHEET
        )
        self.measure = controls.switch({}, self._pick_measure)
        self.slowest = controls.button("Open the slowest run", self._open_slowest)
        self.download, self._downloads = controls.button("Download CSV", self._csv), Downloads(self)
        self.text = prose(css="standings-text", sheet=SHEET)
        self.target = controls.field(
            "Target cost", self._pick_target, "target", sheet=SHEET, placeholder="the best known"
        )
        self._about_target = prose(css="grows about-target", sheet=SHEET)
        self._target_row = row(self.target, self._about_target, css="small")
        tools = self.instance, self.measure, self.slowest, self.download, self._downloads
        self.subject = side_note()
        body = self._target_row, self.text
        self.build("Standings", *body, tools=tools, remark=self.subject, css="standings")

    def update(self) -> None:
        live, run, show = self.live, self.live.running.key, self.controls.show
        assert run
        names = {ALL_INSTANCES: "All instances"} | _short_names(run.batch)
        show(self.instance, names, value=live.instance, visible=len(names) > 2)
        newest = live.summarizing.newest
        instance = newest.key.instance if newest and newest.key.run is run else ALL_INSTANCES
        subject = instance or listed([*run.batch.instances], 2)
        if run.batch.swept and not instance:
            subject = f"all values of {run.batch.swept} together"
        self.subject.set_text(NAME.format(f"On {subject}"))
        show(self.measure, {each: each.capitalize() for each in run.measures}, value=live.measure)
        if run is not self._run:
            self._run = run
            show(self.target, value="")
        self._target_row.visible = bool(live.summary and live.summary.targets)
        self._about_target.set_text(live.summary.targets if live.summary else "")
        self.slowest.disabled, self.download.disabled = live.summary is None, not run.rows
        constants = {"footnote": footnote(run.batch), "hue_of": hue_of, "dash_of": dash_of}
        constants["not_searched"] = NOT_SEARCHED
        self.text.set_text(render("tabs/compare/standings.jinja", live=live, **constants))

    def _pick_instance(self, name: str) -> None:
        self.live.instance = name
        self.live.request_summary()

    def _pick_measure(self, measure: str) -> None:
        self.live.measure = measure
        self.live.request_summary()

    def _pick_target(self, text: str) -> None:
        self.live.target = checked_cost(text, "The target") if text.strip() else None
        self.live.request_summary()

    async def _open_slowest(self) -> None:
        if self.live.summary:
            await self.live.replay(self.live.summary.slowest_first[0])

    async def _csv(self) -> None:
        if run := self.live.running.key:
            place = run.batch.algorithms.index  # a chart of the file then has the same colours
            rows = sorted(run.rows, key=lambda row: (row.instance, place(row.algorithm), row.seed))
            await self._downloads.save("batch.csv", csv_text(run.batch, rows))


def _short_names(batch: Batch) -> dict[str, str]:
    """Those of a swept recipe differ only in a value. The page has one recipe at a time."""
    values = {name: batch.value_of(name) for name in batch.instances}
    return {
        name: name if value is None else f"{batch.swept} {setting_text(value)}"
        for name, value in values.items()
    }
