"""Two algorithms from the same assignment, side by side on one cursor."""

from functools import partial
from typing import NamedTuple

import numpy as np

from sls import Formula, InputError, Run
from sls.algorithms import Algorithm
from sls.analysis.revisits import revisits
from sls.model.formula import assignment_of
from sls.model.wording import counted
from views.figures.plots import with_tooltip
from views.figures.problem.figure import Problem
from views.parts.boxes import column, prose, row
from views.parts.player import Player
from views.parts.step_range import StepRange
from views.parts.transport import Transport
from views.parts.view import View
from views.state.jobs import PageJob
from views.state.recording import SLICE_SECONDS, new_run, precompute_for_drawing
from views.state.store import Store
from views.tabs.compare import SHEET
from views.tabs.compare.picker import algorithm_picker
from views.tabs.explore.circles import CirclesCard
from views.tabs.explore.problem import ProblemCard, ProblemPlace
from views.tabs.explore.trajectory import TrajectoryCard

MAX_STEPS, MAX_SECONDS = 200_000, 3  # for each runner
HINT = "One race is an anecdote: try a batch."


class Setup(NamedTuple):
    formula: Formula
    seed: int
    algorithms: tuple[Algorithm, ...]


class Race(View):
    """The `track` has the longer run, the cursor and the zoom. Each runner has its own store."""

    watches = ("run",)

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self.track = Store(self.store.tasks)
        self.player, self.steps = Player(self, self.track), StepRange(self, self.track)
        choices = {name: name for name in ("Problem", "Circles")}
        self.lower = self.controls.switch(choices, self._choose_lower, visible=False)
        self.transport = Transport(
            self,
            self.player,
            remarks=(
                prose(HINT, "hint side-note grows remark", SHEET),
                row(self.lower, css="small"),
            ),
            end="Last step",
            is_brief=True,
        )
        self.runners = [Runner(self, "left", "weight"), Runner(self, "right", "anc")]
        self._task = self.background_task("Racing", _race)
        self._shown: list[Run] | None = None
        self._words = prose(css="words", sheet=SHEET)
        self._again = self.controls.button("Run it again", self._run_again)
        self._waiting = column(self._words, self._again, css="card waiting", sheet=SHEET)
        self.layout = column(
            column(self.transport, css="race-bar"),
            *(part for runner in self.runners for part in (runner.heading, runner)),
            self._waiting,
            css="race grid fills",
            sheet=SHEET,
        )

    def request_results(self) -> None:
        run, algorithms = self.store.run, tuple(runner.picker.chosen for runner in self.runners)
        self._task.request(Setup(run.formula, run.seed, algorithms))

    def update(self) -> None:
        task, runs = self._task, self._task.value
        if runs and runs is not self._shown:
            self._shown = runs
            for runner, run in zip(self.runners, runs, strict=True):
                runner.store.show(run)
            self.lower.visible = Problem.applies(runs[0])
            shorter, longer = sorted(runs, key=lambda run: run.steps)
            self.track.show(longer, shorter.steps)
        for view in (self.transport, *self.runners):
            view.set_shown(bool(runs))
        for runner in self.runners:
            runner.outcome.visible = bool(runs)
        self.track.playing &= bool(runs)
        error = task.result.error if task.result else None
        words = "The race was stopped." if task.was_stopped else "The race is being run."
        self._words.set_text(str(error) if isinstance(error, InputError) else words)
        self._waiting.visible, self._again.visible = not runs, task.was_stopped

    def _choose_lower(self, _name: str) -> None:
        for runner in self.runners:
            runner.refresh()

    def _run_again(self) -> None:
        self._task.cancel()
        self.refresh()


class Runner(View):
    """One side of the race: its choice of algorithm, and Explore's views of its run."""

    watches = ("run",)

    def __init__(self, race: Race, side: str, algorithm: str) -> None:
        super().__init__(race, Store(race.store.tasks))
        self.mark_shown(False)  # until the race has been run
        _link(race.store, self.store, "appearance")
        _link(race.track, self.store, "window")
        _link(self.store, race.track, "window")
        self.picker = algorithm_picker(race, f"The {side} algorithm", algorithm, race.refresh)
        self.outcome = prose(css="line fills outcome", sheet=SHEET)
        self.heading = row(self.picker, self.outcome, css=f"entrant {side}")
        self.trajectory = TrajectoryCard(self, race.player, race.steps, self.store, hint="")
        self.circles = CirclesCard(self, race.player, self.store)
        self._lower, grid = race.lower, column(css=f"runner grid {side}", sheet=SHEET)
        make_card = partial(ProblemCard, player=race.player, store=self.store, pixels=620)
        self.problem = ProblemPlace(self, grid, make_card)
        self.layout, grid.objects = grid, [self.trajectory, self.problem, self.circles]

    def update(self) -> None:
        if self.store.has_run:
            run = self.store.run
            title = run.trace.legs[-1].title
            self.trajectory.set_title(title)
            self.circles.set_title(f"Circles of {title}")
            self.outcome.set_text(with_tooltip(_outcome(run)))
            shows_problem = self._lower.value == "Problem" and Problem.applies(run)
            self.problem.set_shown(shows_problem)
            self.circles.set_shown(not shows_problem)


def _link(source: Store, target: Store, name: str) -> None:
    def copy(*_changes: object) -> None:
        if getattr(target, name) != getattr(source, name):
            setattr(target, name, getattr(source, name))

    source.param.watch(copy, name)
    copy()


def _outcome(run: Run) -> str:
    ending = {"satisfiable": "Solved in", "unsatisfiable": "Refuted in"}.get(run.status)
    returns = counted(int(revisits(run.trace).sum()), "revisit")
    length = f"{counted(run.steps, 'step')}: {counted(run.flips, 'flip')}, {returns}"
    return f"{ending or 'Unsolved after'} {length}"


def _race(setup: Setup, job: PageJob) -> list[Run]:
    formula, seed, algorithms = setup
    start = assignment_of(
        np.random.default_rng(seed).integers(0, 2, formula.variables + 1, np.uint8)
    )
    runs = [new_run(formula, algorithm, seed, start=start) for algorithm in algorithms]
    for run in runs:
        while run.can_advance and run.steps < MAX_STEPS and run.seconds < MAX_SECONDS:
            job.check()
            run.advance(MAX_STEPS - run.steps, timeout=SLICE_SECONDS)
            job.progress = f"{run.trace.legs[-1].title}, {counted(run.steps, 'step')}"
        precompute_for_drawing(run)
        run.stopped = "The race is over."
    return runs
