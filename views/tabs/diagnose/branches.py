"""Forking at the cursor, and the branches drawn together."""

from functools import partial

from sls import InputError, Run
from sls.algorithms import Algorithm, choose
from sls.experiments.batch import setting_text
from sls.model import limits
from sls.model.checks import whole_number
from sls.model.wording import counted
from sls.runs.simplification import LEVELS
from views.figures.diagnosis.branches import BranchCurve, BranchLines, branch_curves
from views.figures.palette import CSS_DASHES, HUES
from views.parts.boxes import column, prose, row, side_note, spacer
from views.parts.card import Card
from views.parts.chart import Chart
from views.parts.controls import algorithm_titles
from views.parts.panel_bases import Box
from views.parts.settings_form import SettingsForm
from views.parts.view import View
from views.state.jobs import PageJob
from views.state.opening import current_algorithm, fitting
from views.state.recording import FIRST_STEPS, MAX_STEPS_AT_ONCE, open_run, record, show_branch

SHEET = "tabs/diagnose/controls.css"
ENDINGS = {"satisfiable": "solved in", "unsatisfiable": "refuted in", "unknown": "unsolved after"}


class ForkCard(Card):
    watches = ("run", "cursor")

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        controls, self.form = self.controls, SettingsForm(self, self._fork, "fills scrolls")
        self.algorithm: Algorithm | None = None
        self._run: Run | None = None
        self.choice = controls.select("Algorithm of the fork", algorithm_titles(), self._pick)
        self.seed = controls.field("Its seed", value=str(self.store.run.seed + 1))
        self.steps = controls.field("Steps", css="steps", sheet=SHEET, value=f"{FIRST_STEPS:,}")
        self.button = controls.button("", self._fork, "primary")
        footer = row(self.seed, self.steps, spacer(), self.button, css="wraps")
        hint = "Go on another way from the cursor."
        self.build("Fork", self.form, footer, remark=hint, tools=(self.choice,), saves=False)

    def update(self) -> None:
        self.button.label = f"Fork at step {self.store.cursor:,}"
        if self._run is not self.store.run:
            self._run = self.store.run
            self._offer(fitting(current_algorithm(self.store), self._run.formula))

    def _pick(self, key: str) -> None:
        self._offer(choose(key, {}))

    def _offer(self, algorithm: Algorithm) -> None:
        self.algorithm = algorithm
        self.controls.show(
            self.choice, algorithm_titles(self.store.run.formula), value=algorithm.key
        )
        self.form.load(algorithm)

    async def _fork(self) -> None:
        run, cursor = self.store.run, self.store.cursor
        seed = whole_number(self.seed.value, "The seed", limits.SEED)
        steps = self.steps.value
        last = cursor + whole_number(steps, "The number of steps", MAX_STEPS_AT_ONCE, 1)
        algorithm = (self.algorithm or current_algorithm(self.store)).configured(self.form.values())
        if cursor == run.steps and run.is_over:
            raise InputError(f"The run ends at step {cursor:,}. Move the cursor back to fork it.")

        def make(job: PageJob) -> Run:
            fork = run.fork(cursor, algorithm, seed)
            record(fork, last, job)
            return fork

        await open_run(self.store, make, cursor, as_branch=True, ahead=0)


class BranchesCard(Card):
    watches = ("run", "steps", "branches")

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self._chart, self._caption = Chart(self, BranchLines()), side_note()
        self._task = self.queued_task(_curves, delay=self.store.debounce)
        self.names = column(css="names scrolls stack", sheet=SHEET)
        body = row(column(self._chart, css="fills"), self.names, css="fills beside", sheet=SHEET)
        self.build(BranchLines.title, body, remark=self._caption, css="wide")

    def request_results(self) -> None:
        self._task.request((self.store.run, {run: run.steps for run in self.store.branches}))

    def update(self) -> None:
        if curves := self._task.value:
            self._caption.set_text(f"{self._chart.draw(curves)} Click a name to diagnose it.")
            self.names[:] = [self._name(place, curve) for place, curve in enumerate(curves)]

    def _name(self, place: int, curve: BranchCurve) -> Box:
        run, border = curve.run, f"3px {CSS_DASHES[place]} var(--{[*HUES][place]})"
        line = prose(css="line-sample", sheet=SHEET, styles={"border-top": border})
        css = "link name" + " current" * (run is self.store.run)
        link = self.controls.button(
            _label(run), partial(show_branch, self.store, run), css, sheet=SHEET
        )
        origin = f"From step {curve.fork:,}" if place else "The original"
        ending = f"{origin}: {_ending(run)} {counted(run.steps - curve.fork, 'step')}"
        return row(line, column(link, prose(ending, "hint"), css="fills"))


def _curves(key: tuple[Run, dict[Run, int]]) -> list[BranchCurve]:
    shown, runs = key
    curves = branch_curves(list(runs), shown)
    for run in runs:
        if run is not shown:
            run.trace.drop_copies()  # of the steps that a fork shares with its parent
    return curves


def _ending(run: Run) -> str:
    objective = run.formula.original.objective
    if objective.has_soft and run.status != "unsatisfiable":
        return f"at best {objective.brief(run.best_score)}, after"
    return ENDINGS[run.status]


def _label(run: Run) -> str:
    leg, changed = run.trace.legs[-1], run.algorithm.changed() if run.algorithm else {}
    words = [name if v is True else f"{name} {setting_text(v)}" for name, v in changed.items()]
    words += [LEVELS[run.simplify]] * (run.simplify != "none")
    return ", ".join([leg.title, *words, *[f"seed {leg.seed}"] * bool(run.algorithm)])
