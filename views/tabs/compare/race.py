"""Two algorithms from the same starting cell, side by side on one cursor."""

import asyncio
from typing import Any

import numpy as np
from markupsafe import Markup

from sls import Formula, InputError, Run
from sls.algorithms import Algorithm
from sls.analysis.revisits import revisits
from sls.model.formula import assignment_of
from sls.model.wording import counted
from views.parts.boxes import column, prose, row
from views.parts.player import Player
from views.parts.step_range import StepRange
from views.parts.transport import Transport
from views.parts.view import View
from views.state.jobs import BackgroundTask, Stopped
from views.state.recording import COMPILING, SLICE, digest, new_run
from views.state.store import Store
from views.tabs.compare import SHEET
from views.tabs.compare.picker import Picker
from views.tabs.explore.circles import CirclesCard
from views.tabs.explore.trajectory import TrajectoryCard

MOST_STEPS, MOST_SECONDS = 200_000, 3  # for each runner
HINT = "Both start in the same cell. One race is an anecdote: try other seeds, or a batch."
UNDER_WAY = "The race is being run."


class Race(View):
    """The `track` has the longer run, the cursor and the zoom. Each runner has its own store."""

    follows = ("run",)

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self.track = Store(self.store.workplace)
        self.player, self.steps = Player(self, self.track), StepRange(self, self.track)
        self.transport = Transport(
            self,
            self.player,
            remarks=(prose(HINT, "hint line fills remark", SHEET), self.steps),
            end="Last step",
            is_brief=True,
        )
        self.runners = [Runner(self, "left", "weight"), Runner(self, "right", "anc")]
        self._problem: str | None = UNDER_WAY  # why no race is on show
        self._asked: tuple[Any, ...] = ()
        self._racing: asyncio.Task[None] | None = None
        self._words = prose(css="words", sheet=SHEET)
        self._again = self.controls.button("Run it again", self._run_again)
        self._waiting = column(self._words, self._again, css="card waiting", sheet=SHEET)
        self.layout = column(
            column(self.transport, css="race-bar"),
            *(part for runner in self.runners for part in (runner.heading, runner)),
            self._waiting,
            css="race fills",
            sheet=SHEET,
        )

    def update(self) -> None:
        run = self.store.run
        setup = run.formula, run.seed, *(runner.picker.algorithm for runner in self.runners)
        if setup != self._asked:
            self._asked, self._problem = setup, UNDER_WAY
            if self._racing:
                self._racing.cancel()
            self._racing = self.store.spawn(self._race(*setup))
        for view in (self.transport, *self.runners):
            view.set_shown(not self._problem)
        for runner in self.runners:
            runner.outcome.visible = not self._problem
        self.track.playing &= not self._problem
        self._words.object = str(Markup.escape(self._problem or ""))
        self._waiting.visible = bool(self._problem)
        self._again.visible = self._problem != UNDER_WAY

    def _run_again(self) -> None:
        self._asked = ()
        self.refresh()

    async def _race(self, formula: Formula, seed: int, *algorithms: Algorithm) -> None:
        try:
            runs = await self.store.work(
                "Racing", lambda job: _runs(formula, seed, algorithms, job)
            )
        except InputError as error:
            self._problem = str(error)
        except Stopped:
            self._problem = "The race was stopped."
        else:
            for runner, run in zip(self.runners, runs, strict=True):
                runner.store.show(run)
            shorter, longer = sorted(runs, key=lambda run: run.steps)
            self.track.show(longer, shorter.steps)
            self._problem = None
        self.refresh()


class Runner(View):
    """One side of the race: its choice of algorithm, and Explore's views of its run."""

    follows = ("run",)

    def __init__(self, race: Race, side: str, algorithm: str) -> None:
        super().__init__(race, Store(race.store.workplace))
        _follow(race.store, self.store, "look")
        _follow(race.track, self.store, "window")
        _follow(self.store, race.track, "window")
        self.picker = Picker(race, f"The {side} algorithm", algorithm, race.refresh)
        self.outcome = prose(css="line fills outcome", sheet=SHEET)
        self.heading = row(self.picker, self.outcome, css=f"entrant {side}")
        self.trajectory = TrajectoryCard(self, race.player, race.steps, self.store, hint="")
        self.circles = CirclesCard(self, race.player, self.store)
        self.layout = column(self.trajectory, self.circles, css=f"runner {side}", sheet=SHEET)

    def update(self) -> None:
        if run := self.store.run:
            title = run.trace.legs[-1].title
            self.trajectory.set_title(title)
            self.circles.set_title(f"Circles of {title}")
            self.outcome.object = _outcome(run)


def _follow(leader: Store, follower: Store, name: str) -> None:
    def copy(*_changes: object) -> None:
        if getattr(follower, name) != getattr(leader, name):
            setattr(follower, name, getattr(leader, name))

    leader.param.watch(copy, name)
    copy()


def _outcome(run: Run) -> str:
    ending = {"satisfiable": "Solved in", "unsatisfiable": "Refuted in"}.get(run.status)
    returns = counted(int(revisits(run.trace).sum()), "revisit")
    cost = f"{counted(run.steps, 'step')}: {counted(run.flips, 'flip')}, {returns}"
    return f"{ending or 'Unsolved after'} {cost}"


def _runs(
    formula: Formula, seed: int, algorithms: tuple[Algorithm, ...], job: BackgroundTask
) -> list[Run]:
    start = assignment_of(
        np.random.default_rng(seed).integers(0, 2, formula.variables + 1, np.uint8)
    )
    job.progress = COMPILING
    runs = [new_run(formula, algorithm, seed, start=start) for algorithm in algorithms]
    for run in runs:
        while run.can_advance and run.steps < MOST_STEPS and run.seconds < MOST_SECONDS:
            job.check()
            run.advance(MOST_STEPS - run.steps, timeout=SLICE)
            job.progress = f"{run.trace.legs[-1].title}, {counted(run.steps, 'step')}"
        digest(run)
        run.stopped = "The race is over."
    return runs
