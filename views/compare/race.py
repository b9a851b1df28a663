"""Two algorithms from the same starting cell, side by side on one cursor."""

import asyncio
from typing import Any

import numpy as np

from sls import Formula, InputError, Run
from sls.algorithms import Algorithm
from sls.analysis.revisits import revisits
from sls.formula import assignment_of
from sls.wording import counted
from views.compare.picker import Picker
from views.compare.track import InnerStore, Lane
from views.explore.circles import Circles
from views.explore.trajectory import Cursor, Trajectory
from views.explore.transport import SPEEDS, Transport
from views.jobs import Job, Stopped
from views.recording import COMPILING, SLICE, digest, new_run
from views.store import Store
from views.view import Size, View, action

RACING = "Racing"
MOST_STEPS, MOST_SECONDS = 200_000, 3  # for each runner


class Runner:
    """One side of the race: its choice of algorithm, and Explore's views of its run."""

    def __init__(self, track: Store, side: str, algorithm: str) -> None:
        self.lane = Lane(track)
        self.picker = Picker(track, f"race-{side}", f"The {side} algorithm", algorithm)
        self.trajectory, self.circles = Trajectory(self.lane), Circles(self.lane)
        self.trajectory.name, self.circles.name = f"{side}-trajectory", f"{side}-circles"
        self.trajectory.size, self.trajectory.cursor = Size(640, 180), Cursor(self.trajectory)

    def enter(self, run: Run) -> None:
        title = run.trace.legs[-1].title
        self.trajectory.title, self.circles.title = title, f"Circles of {title}"
        self.lane.enter(run)

    @property
    def outcome(self) -> str:
        run = self.lane.run
        ending = {"satisfiable": "solved in", "unsatisfiable": "refuted in"}.get(run.status)
        returns = counted(int(revisits(run.trace).sum()), "revisit")
        cost = f"{counted(run.steps, 'step')}, with {counted(run.flips, 'flip')} and {returns}"
        return f"{ending or 'unsolved after'} {cost}".capitalize()


class RaceTransport(Transport):
    name = "race-transport"
    template = "views/compare/race_transport.jinja"

    def context(self) -> dict[str, Any]:
        return {"speeds": SPEEDS}


class Race(View):
    name = "race"

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.track = InnerStore(store)
        self.transport = RaceTransport(self.track)
        self.runners = [Runner(self.track, "left", "weight"), Runner(self.track, "right", "anc")]
        self.problem: str | None = None  # why the race asked for is not on show
        self._asked: tuple[Any, ...] = ()
        self._racing: asyncio.Task[None] | None = None
        store.param.watch(lambda _: self.track.param.update(playing=False), "tab")

    def children(self) -> list[View]:
        pickers: list[View] = [runner.picker for runner in self.runners]
        if self.track.run is None:
            return pickers
        drawings = (view for each in self.runners for view in (each.trajectory, each.circles))
        return [*pickers, self.transport, *drawings]

    @property
    def setup(self) -> tuple[Any, ...]:
        algorithms = (runner.picker.algorithm for runner in self.runners)
        return self.store.run.formula, self.store.run.seed, *algorithms

    def inputs(self) -> tuple[Any, ...]:
        return self.setup, self.track.run, self.problem

    def context(self) -> dict[str, Any]:
        if self._asked != self.setup:  # only now that it is on show is it worth running
            self._asked = self.setup
            if self._racing:
                self._racing.cancel()
            self._racing = self.store.spawn(self._race(*self.setup))
        return {}

    @action
    def run_again(self, _value: str) -> None:
        self._asked = ()

    async def _race(self, formula: Formula, seed: int, *algorithms: Algorithm) -> None:
        self.problem = None
        self.track.param.update(run=None, playing=False)
        try:
            runs = await self.store.work(RACING, lambda job: _runs(formula, seed, algorithms, job))
        except InputError as error:
            self.problem = str(error)
        except Stopped:
            self.problem = "The race was stopped."
        else:
            shorter, longer = sorted(runs, key=lambda run: run.steps)
            self.track.show(longer, shorter.steps)
            for runner, run in zip(self.runners, runs, strict=True):
                runner.enter(run)
        self.redraw()


def _runs(formula: Formula, seed: int, algorithms: tuple[Algorithm, ...], job: Job) -> list[Run]:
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
