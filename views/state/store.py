"""One visitor's state. Views read it and change it; they never talk to each other."""

import asyncio
from functools import partial
from typing import Any

import param

from sls import Run, Snapshot
from sls.analysis.circles import WINDOW
from sls.maps.survey import Survey
from views.figures.look import Look
from views.state.jobs import in_thread
from views.state.workplace import Workplace

OPENING, RECORDING, UPLOADING = "Preparing the run", "Recording", "Uploading"  # jobs' labels
MOST_BRANCHES = 8
LARGE_FORMULA = 200_000  # variables or clauses


class Store(param.Parameterized):
    """A run on show. A second store, as for a race, shares the first one's workplace."""

    run = param.ClassSelector(class_=Run, doc="None only until the first run is ready.")
    steps = param.Integer(0, doc="The last step that is recorded and ready to be drawn.")
    cursor = param.Integer(0, doc="The step on show. While playing, it lags behind the browser.")
    branches = param.List(doc="The run and its relatives by forking, the original first.")
    zoom = param.Tuple(None, length=2, doc="The first and last step in view; None for all.")
    selection = param.Tuple(None, length=2, doc="A range of steps to diagnose; None for all.")
    window = param.Integer(WINDOW, doc="The flips that the circles show.")
    playing = param.Boolean(False)
    seed = param.Integer(1, doc="The seed that the visitor chose, which a new formula gets too.")
    tab = param.String("explore")
    dialog = param.String(None, doc="The name of the open dialog.")
    archive = param.Parameter(doc="An uploaded `Archive`, until one of its formulas is picked.")
    survey = param.ClassSelector(class_=Survey, doc="The map of the run's formula, if it was made.")
    has_batch = param.Boolean(False, doc="Whether there are results that a reload would lose.")
    look = param.ClassSelector(class_=Look, default=Look())

    def __init__(self, workplace: Workplace | None = None) -> None:
        super().__init__()
        self.workplace = workplace = workplace or Workplace()
        self.tell, self.spawn = workplace.tell, workplace.spawn
        self.work, self.obtain = workplace.work, workplace.obtain
        self.recording = asyncio.Lock()  # held by whatever is adding steps to the run
        self.mapping = asyncio.Lock()  # held by whatever is making the survey
        self.map_order: Any = None  # the runs that the visitor wants mapped; None for the usual
        self.mapped: Any = None  # what the survey is of, or is about to be
        self.openings = 0  # counts requests for a new run, so that only the latest is shown
        self.moves = 0  # counts moves of the cursor, so that a slow one never undoes a later one
        self.choices: dict[str, Any] = {}  # of the top bar, for the run being prepared
        self.param.watch(self._count_move, "cursor", onlychanged=False)

    def _count_move(self, _change: object) -> None:
        self.moves += 1

    @property
    def snapshot(self) -> Snapshot:
        return self.snapshot_at(self.cursor)

    def snapshot_at(self, step: int) -> Snapshot:
        step = min(step, self.run.trace.steps)
        self.run.at(max(step - 1, 0))  # views need both, and a replay only goes forwards
        return self.run.at(step)

    @property
    def is_large(self) -> bool:
        """Whether looking at a step would hold up the event loop, and so all other visitors."""
        return max(self.run.formula.variables, self.run.formula.clause_count) >= LARGE_FORMULA

    async def snapshot_aside(self, step: int | None = None) -> Snapshot:
        """At a step, or at the cursor. For a large formula it is replayed in a thread."""
        look = partial(self.snapshot_at, self.cursor if step is None else step)
        return await in_thread(look) if self.is_large else look()

    @property
    def visible_steps(self) -> tuple[int, int]:
        return self.zoom or (0, self.steps)

    def show(self, run: Run, cursor: int = 0, *, as_branch: bool = False) -> None:
        """Put a run on show: in place of all others, or as one more branch of the current one."""
        if run is not self.run:
            self.workplace.cancel_jobs(RECORDING)
            if self.run:
                self.run.trace.drop_copies()
        branches = self.branches if as_branch else []
        if run not in branches:
            branches = [*branches[:1], *branches[1:][2 - MOST_BRANCHES :], run]
        self.param.update(
            run=run,
            steps=run.trace.steps,
            cursor=cursor,
            branches=branches,
            zoom=None,
            selection=None,
            playing=False,
        )

    def seek(self, step: int) -> None:
        """Move the cursor to the nearest recorded step, and keep it in view."""
        self.cursor = min(max(step, 0), self.steps)
        first, last = self.visible_steps
        if not first <= self.cursor <= last:
            self.look_at(self.cursor - (last - first) // 2, last - first)

    def look_at(self, first: int, length: int) -> None:
        """Zoom to so many steps, moved to lie within the run."""
        first = min(max(first, 0), self.steps - length)
        self.zoom = (first, first + length) if length < self.steps else None

    def drop_opening(self) -> None:
        """Whatever run is being prepared is no longer wanted."""
        self.workplace.cancel_jobs(OPENING)
        self.openings, self.choices, self.playing = self.openings + 1, {}, False
