"""Setting up a batch, and starting and cancelling it."""

import math
from functools import partial

from markupsafe import Markup

from sls import InputError
from sls.algorithms import Algorithm, choose
from sls.experiments.batch import MAX_STEPS, RUNS, Batch
from sls.experiments.sweep import sweepable, swept
from sls.generators.uniform import Uniform
from sls.model import limits
from sls.model.checks import whole_number
from sls.model.wording import counted
from sls.runs.simplification import LEVELS
from views.parts.boxes import column, prose, row
from views.parts.controls import Button
from views.parts.panel_bases import Box
from views.parts.view import View
from views.state.jobs import PageJob
from views.state.recording import MAX_STEPS_AT_ONCE
from views.tabs.compare import SHEET
from views.tabs.compare.instance_list import WHERE, InstanceList
from views.tabs.compare.live_batch import RUNNING, BatchRun, LiveBatch
from views.tabs.compare.picker import AlgorithmPicker, fit_all
from views.tabs.compare.results import BatchResults

MAX_RUNS, MAX_ALGORITHMS, MAX_VALUES = 2000, 6, 20
RATIOS = "2, 3, 3.5, 4, 4.25, 4.5, 4.75, 5, 5.5, 6, 7, 8"
PLANNING = "Preparing the batch"
PROGRESS = Markup('<progress aria-label="Runs ended" value="{}" max="{}"></progress>{}')
INVITATION = Markup(
    "<h2>Which is better here, and how sure can we be?</h2>"
    "<p>Start runs each algorithm many times on each instance. The plots fill in as runs end, "
    "and a click on any run replays it in Explore.</p>"
)


class AlgorithmList(View):
    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self._changed, self.pickers = parent.refresh, list[AlgorithmPicker]()
        self._rows: dict[AlgorithmPicker, tuple[Box, Button]] = {}
        self._add = self.controls.button("Add an algorithm", self._add_another, "full-width")
        self.layout = self._box = column(css="stack")
        for key in ("weight", "anc"):
            self._add_picker(key)

    def update(self) -> None:
        for place, picker in enumerate(self.pickers, 1):
            picker.set_label(f"Algorithm {place}")
            remove = self._rows[picker][1]
            remove.param.update(label=f"Remove algorithm {place}", visible=len(self.pickers) > 1)
        self._add.disabled = len(self.pickers) == MAX_ALGORITHMS
        self._box.objects = [*(self._rows[picker][0] for picker in self.pickers), self._add]
        self._changed()

    @property
    def chosen(self) -> list[Algorithm]:
        return [picker.chosen for picker in self.pickers]

    def use_only(self, key: str) -> None:
        for picker in self.pickers[1:]:
            self._remove(picker)
        self.pickers[0].choose(choose(key, {}))

    def _add_another(self) -> None:
        limits.check(len(self.pickers) + 1, MAX_ALGORITHMS, "algorithms", WHERE)
        taken = {picker.chosen.key for picker in self.pickers}
        unused = (key for key in ("paws", "walksat", "saps", "novelty+") if key not in taken)
        self._add_picker(next(unused, "probsat"))

    def _add_picker(self, key: str) -> None:
        self.pickers.append(picker := AlgorithmPicker(self, "Algorithm", key, self._changed))
        remove = self.controls.icon_button("close", "Remove", partial(self._remove, picker))
        self._rows[picker] = row(picker, remove), remove
        self.refresh()

    def _remove(self, picker: AlgorithmPicker) -> None:
        if picker in self.pickers and len(self.pickers) > 1:
            self.pickers.remove(picker)
            self.children.remove(picker)
            del self._rows[picker]
            self.refresh()


class BatchForm(View):
    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self.live, controls = LiveBatch(self.store), self.controls
        self.observe(self.live.running, self.live.summarizing)
        self.results: BatchResults | None = None
        self._is_planning, self._suggested_runs = False, str(RUNS)
        field = partial(controls.field, css="term", sheet=SHEET)
        select = partial(controls.select, css="term", sheet=SHEET)
        self.runs = field("Runs of each", value=str(RUNS))
        self.seed = field("First seed", value="1")
        self.cutoff = field("Step cutoff", value=f"{MAX_STEPS:,}")
        self.seconds = field("Seconds a run", value="10", placeholder="no limit")
        self.simplify = select(
            "Simplify", {level: level for level in LEVELS}, value=self.store.run.formula.simplify
        )
        self.parameter = select("Sweep", {"": "nothing"})
        self.values = field("over the values", placeholder="0.2, 0.4, 0.6")
        self.start = controls.button("Start", self._start, "primary grows")
        self.cancel = controls.button("Cancel", self._cancel)
        self.progress = prose(css="hint batch-progress", sheet=SHEET)
        self.instances = InstanceList(self, self.live, self.refresh, self._set_up_transition)
        self.algorithms = AlgorithmList(self)
        example = controls.button("Or draw the phase transition", self._draw_transition)
        words = prose(INVITATION, "words", SHEET)
        invitation = column(words, example, css="card waiting fills", sheet=SHEET)
        self._main = column(invitation)
        self.layout = column(self._side(), self._main, css="batch grid fills", sheet=SHEET)

    def _side(self) -> Box:
        instances = prose(Markup("<h3>Instances</h3>")), self.instances
        algorithms = prose(Markup("<h3>Algorithms</h3>")), self.algorithms
        terms = self.runs, self.seed, self.cutoff, self.seconds, self.simplify
        box = partial(column, css="card setup", sheet=SHEET)
        form = box(*terms, self.parameter, self.values, row(self.start, self.cancel), self.progress)
        return column(box(*instances, *algorithms), form, css="stack side")

    def request_results(self) -> None:
        self.live.request_summary()

    def update(self) -> None:
        live, run = self.live, self.live.running.key
        soft = (formula for formula in self.instances.formulas if formula.objective.has_soft)
        fit_all(self.algorithms.pickers, next(soft, None))
        self._offer_parameters()
        self._suggest_runs()
        self.start.disabled = self._is_planning or live.is_running
        self.cancel.disabled = not self.start.disabled
        self.progress.visible = run is not None
        if run is None:
            return
        done, planned = len(run.rows), len(run.batch)
        state = "Running" if live.is_running else "Finished" if done == planned else "Stopped"
        text = f"{state}: {done:,} of {counted(planned, 'run')}"
        self.progress.set_text(PROGRESS.format(done, planned, text))
        if self.results is None:
            self.results = BatchResults(self, live)
            self._main[:] = [self.results]

    def _offer_parameters(self, **selected: str) -> None:
        names = sweepable(self.algorithms.chosen, self.instances.recipes)
        choices = {"": "nothing"} | {name: name for name in names}
        self.controls.show(self.parameter, choices, **selected)

    def _set_up_transition(self) -> None:
        """The textbook's experiment: random 3-SAT with 50 variables, at each ratio."""
        self.instances.use_only(Uniform(variables=50))
        self.algorithms.use_only("walksat")
        self._offer_parameters(value="ratio")
        self.values.value = RATIOS
        self._suggest_runs()

    async def _draw_transition(self) -> None:
        self._set_up_transition()
        await self._start()

    def _suggest_runs(self) -> None:
        """The usual runs are shared out among many formulas, unless the visitor has set them."""
        formulas = len(self.instances.formulas)
        suggested = str(math.ceil(RUNS / formulas) if formulas > 5 else RUNS)
        if self.runs.value == self._suggested_runs:
            self.runs.value = suggested
        self._suggested_runs = suggested

    async def _start(self) -> None:
        if self._is_planning or self.live.is_running:
            return
        self._is_planning = True
        self.refresh()
        try:
            planned = await self.store.tasks.run_job(PLANNING, self._planned)
        finally:
            self._is_planning = False
            self.refresh()
        self.live.start(planned)

    def _cancel(self) -> None:
        for label in (PLANNING, RUNNING):
            self.store.tasks.cancel_jobs(label)

    def _planned(self, job: PageJob) -> BatchRun:
        runs, steps = self.runs.value, self.cutoff.value
        batch = Batch.of(
            [*self.instances.formulas, *self.instances.recipes],
            self.algorithms.chosen,
            whole_number(runs, "The number of runs", MAX_RUNS, 1),
            whole_number(self.seed.value, "The first seed", limits.SEED),
            whole_number(steps, "The step cutoff", MAX_STEPS_AT_ONCE, 1),
            _seconds(self.seconds.value.strip()),
            revisits=True,
            simplify=self.simplify.value,
            job=job,
        )
        sweep = None
        if self.parameter.value:
            values = self.values.value.replace(",", " ").split()
            limits.check(len(values), MAX_VALUES, "values", WHERE)
            batch, sweep = swept(batch, self.parameter.value, values)
        limits.check(len(batch), MAX_RUNS, "runs", WHERE)
        return BatchRun(batch.with_optima(job), sweep)


def _seconds(text: str) -> float | None:
    try:
        return float(text) if text else None
    except ValueError:
        raise InputError(f'The time limit must be seconds or blank, not "{text}".') from None
