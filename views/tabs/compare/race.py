"""Two algorithms from the same assignment, side by side on one cursor."""

from functools import partial
from typing import NamedTuple

import numpy as np

from sls import Formula, InputError, Run
from sls.algorithms import Algorithm
from sls.analysis.revisits import revisits
from sls.model.formula import assignment_of
from sls.model.optimum import optimum
from sls.model.wording import counted
from views.figures.plots import with_tooltip
from views.figures.problem.figure import Problem
from views.parts.boxes import column, prose, row, toggle_class
from views.parts.player import Player
from views.parts.step_range import StepRange
from views.parts.transport import Transport
from views.parts.view import View
from views.state.jobs import PageJob
from views.state.recording import SLICE_SECONDS, new_run, precompute_for_drawing
from views.state.store import Store
from views.tabs.compare import SHEET
from views.tabs.compare.picker import AlgorithmPicker, fit_all
from views.tabs.explore.circles import CirclesCard
from views.tabs.explore.problem import ProblemCard, ProblemPlace
from views.tabs.explore.trajectory import TrajectoryCard

MAX_STEPS, MAX_SECONDS = 200_000, 3  # for each runner
PROOF_SECONDS = 1  # for RC2 to find an optimum, at which the runners stop
HINT = "One race is an anecdote: try a batch."


class Setup(NamedTuple):
    formula: Formula
    seed: int
    algorithms: tuple[Algorithm, ...]


class Finish(NamedTuple):
    runs: list[Run]
    optimum: int | None  # if there are soft clauses, and it is proved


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
        self._shown: Finish | None = None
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
        run, pickers = self.store.run, [runner.picker for runner in self.runners]
        fit_all(pickers, run.formula)
        self._task.request(Setup(run.formula, run.seed, tuple(each.chosen for each in pickers)))

    def update(self) -> None:
        task, finish = self._task, self._task.value
        runs = finish.runs if finish else []
        if finish and finish is not self._shown:
            self._shown = finish
            for runner, run in zip(self.runners, runs, strict=True):
                runner.optimum = finish.optimum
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
        self.optimum: int | None = None
        _link(race.store, self.store, "appearance")
        _link(race.track, self.store, "window")
        _link(self.store, race.track, "window")
        self.picker = AlgorithmPicker(race, f"The {side} algorithm", algorithm, race.refresh)
        self.outcome = prose(css="line fills outcome", sheet=SHEET)
        self.heading = row(self.picker, self.outcome, css=f"entrant {side}")
        self.trajectory = TrajectoryCard(self, race.player, race.steps, self.store, has_hint=False)
        self.circles = CirclesCard(self, race.player, self.store)
        self._lower, grid = race.lower, column(css=f"runner grid {side}", sheet=SHEET)
        make_card = partial(ProblemCard, player=race.player, store=self.store, pixels=620)
        self.problem = ProblemPlace(self, grid, make_card)
        self.layout, grid.objects = grid, [self.trajectory, self.problem, self.circles]

    def update(self) -> None:
        if self.store.has_run:
            run = self.store.run
            title = run.trace.legs[-1].title
            toggle_class(self.layout, "with-costs", run.formula.objective.is_partial)
            self.trajectory.set_title(title)
            self.circles.set_title(f"Circles of {title}")
            self.outcome.set_text(with_tooltip(_outcome(run, self.optimum)))
            shows_problem = self._lower.value == "Problem" and Problem.applies(run)
            self.problem.set_shown(shows_problem)
            self.circles.set_shown(not shows_problem)


def _link(source: Store, target: Store, name: str) -> None:
    def copy(*_changes: object) -> None:
        if getattr(target, name) != getattr(source, name):
            setattr(target, name, getattr(source, name))

    source.param.watch(copy, name)
    copy()


def _outcome(run: Run, optimum: int | None) -> str:
    if run.formula.original.objective.has_soft and run.status != "unsatisfiable":
        return _outcome_in_costs(run, optimum)
    ending = {"satisfiable": "Solved in", "unsatisfiable": "Refuted in"}.get(run.status)
    returns = counted(int(revisits(run.trace).sum()), "revisit")
    length = f"{counted(run.steps, 'step')}: {counted(run.flips, 'flip')}, {returns}"
    return f"{ending or 'Unsolved after'} {length}"


def _outcome_in_costs(run: Run, optimum: int | None) -> str:
    cost, steps = run.best_cost, counted(run.steps, "step")
    if cost is None:
        return f"Never feasible in {steps}"
    if run.has_reached(optimum):
        return f"Reached the optimum of {cost:,} in {steps}"
    above = "" if optimum is None else f" (optimum + {cost - optimum:,})"
    return f"Best cost {cost:,}{above} at step {run.best_step:,}"


def _race(setup: Setup, job: PageJob) -> Finish:
    formula, seed, algorithms = setup
    target = optimum(formula, PROOF_SECONDS, job).cost if formula.objective.has_soft else None
    start = assignment_of(
        np.random.default_rng(seed).integers(0, 2, formula.variables + 1, np.uint8)
    )
    runs = [new_run(formula, algorithm, seed, start=start) for algorithm in algorithms]
    for run in runs:
        while run.can_advance and run.steps < MAX_STEPS and run.seconds < MAX_SECONDS:
            job.check()
            if run.has_reached(target):
                break
            run.advance(MAX_STEPS - run.steps, timeout=SLICE_SECONDS, target=target)
            job.progress = f"{run.trace.legs[-1].title}, {counted(run.steps, 'step')}"
        precompute_for_drawing(run)
        run.stopped = "The race is over."
    return Finish(runs, target)
