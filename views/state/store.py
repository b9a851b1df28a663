"""One visitor's state. Views read it and change it; they never talk to each other."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar
from weakref import WeakSet

import param

from sls import Run, Snapshot
from sls.analysis.circles import WINDOW
from views.figures.appearance import Appearance
from views.figures.figure import Focus
from views.state.file_choice import FileChoice
from views.state.jobs import PageJob, in_thread
from views.state.latest_task import LatestTask
from views.state.tasks import SessionTasks
from views.state.work import Steps, Work, irreplaceable

Shared = TypeVar("Shared")

OPENING, RECORDING, UPLOADING = "Preparing the run", "Recording", "Uploading"  # jobs' labels
MAX_BRANCHES, MAX_UNDOS = 8, 5
LARGE_FORMULA = 200_000  # variables or clauses
DEBOUNCE_SECONDS = 0.08


class RunRequest(NamedTuple):
    prepare: Callable[[PageJob], tuple[Run, int]]  # gives the run, and the step to show
    choices: dict[str, Any]  # of the top bar


class Store(param.Parameterized):
    """A run on show. A second store, as for a race, shares the first one's tasks."""

    run: param.Parameter[Run] = param.Parameter(doc="None until `has_run`, and no tab exists then.")
    steps = param.Integer(0, doc="The last step that is recorded and ready to be drawn.")
    cursor = param.Integer(0, doc="The step on show. While playing, it lags behind the browser.")
    branches = param.List(item_type=Run, doc="The original run, and then its forks.")
    earlier = param.List(item_type=Work, doc="What Undo brings back, the latest last.")
    zoom: param.Parameter[Steps | None] = param.Parameter(doc="The steps in view; None for all.")
    selection: param.Parameter[Steps | None] = param.Parameter(doc="To diagnose; None for all.")
    window = param.Integer(WINDOW, doc="The flips that the circles show.")
    playing = param.Boolean(False)
    seed = param.Integer(1, doc="The seed that the visitor chose, which a new formula gets too.")
    tab = param.String("explore")
    dialog = param.String(None, doc="The name of the open dialog.")
    file_choice: param.Parameter[FileChoice | None] = param.Parameter(doc="Until it is made.")
    has_batch = param.Boolean(False, doc="Whether there are results that a reload would lose.")
    appearance = param.ClassSelector(class_=Appearance, default=Appearance())

    def __init__(self, tasks: SessionTasks | None = None) -> None:
        super().__init__()
        self.tasks = tasks or SessionTasks()
        self.opening = LatestTask[RunRequest, tuple[Run, int]](
            self.tasks, OPENING, lambda request, job: request.prepare(job)
        )
        self.recording = asyncio.Lock()  # held by whatever is adding steps to the run
        self.run_going_to_end: Run | None = None
        self.moves = 0  # counts moves of the cursor, so that a slow one never undoes a later one
        self._shared: dict[Any, Any] = {}
        self._glance: tuple[Work, Work] | None = None  # before it, and after
        if tasks is None:
            _WITH_UNDO.add(self)
        self.param.watch(self._count_move, "cursor", onlychanged=False)

    def _count_move(self, _change: object) -> None:
        self.moves += 1

    def shared(self, make: Callable[["Store"], Shared]) -> Shared:
        """This visitor's one instance of a class that several views use."""
        if make not in self._shared:
            self._shared[make] = make(self)
        return self._shared[make]

    async def debounce(self) -> None:
        """A zoom or a recording makes many changes, and only the last is worth working on."""
        await asyncio.sleep(DEBOUNCE_SECONDS)
        async with self.recording:
            pass

    @property
    def has_run(self) -> bool:
        return self.run is not None

    @property
    def choices(self) -> dict[str, Any]:
        """Those of the top bar, for the run that is being prepared."""
        return self.opening.key.choices if self.opening.key and self.opening.is_running else {}

    @property
    def work(self) -> Work:
        """With the step and the zoom that the visitor chose, in place of those of a `glance`."""
        now = Work(self.run, self.branches, self.cursor, self.zoom)
        before, after = self._glance or (now, now)
        if (after.run, after.cursor) != (now.run, now.cursor):
            return now
        return now._replace(
            cursor=before.cursor, zoom=before.zoom if now.zoom == after.zoom else now.zoom
        )

    @property
    def focus(self) -> Focus:
        return Focus(self.run, *self.visible_steps, self.cursor)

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

    async def snapshot_async(self, step: int | None = None) -> Snapshot:
        """At a step, or at the cursor. For a large formula it is replayed in a thread."""
        replay = partial(self.snapshot_at, self.cursor if step is None else step)
        return await in_thread(replay) if self.is_large else replay()

    @property
    def visible_steps(self) -> Steps:
        return self.zoom or (0, self.steps)

    @property
    def selected_steps(self) -> Steps:
        return self.selection or (0, self.steps)

    def show(
        self, run: Run, cursor: int = 0, *, as_branch: bool = False, continued: Run | None = None
    ) -> None:
        """Put a run on show: in place of all others, or as one more branch of the current one.

        Whatever makes way for it is kept for Undo, except for a fork that it has `continued`.
        """
        if run is not self.run:
            self.tasks.cancel_jobs(RECORDING)
            if self.has_run:
                self.run.trace.drop_copies()
        before, earlier = [each for each in self.branches if each is not continued], self.earlier
        branches = before if as_branch else []
        if run not in branches:
            branches = [*branches[:1], *branches[1:][2 - MAX_BRANCHES :], run]
        if self in _WITH_UNDO and set(before) - set(branches):
            earlier = [*irreplaceable(earlier, [self.run, run]), self.work][-MAX_UNDOS:]
        self._glance = None
        self.param.update(
            run=run,
            steps=run.trace.steps,
            cursor=cursor,
            branches=branches,
            earlier=earlier,
            zoom=None,
            selection=None,
            playing=False,
        )

    def seek(self, step: int) -> None:
        """Move the cursor to the nearest recorded step, and keep it in view."""
        self.cursor = min(max(step, 0), self.steps)
        first, last = self.visible_steps
        if not first <= self.cursor <= last:
            self.zoom_to(self.cursor - (last - first) // 2, last - first)

    def zoom_to(self, first: int, length: int) -> None:
        """Zoom to so many steps, moved to lie within the run."""
        first = min(max(first, 0), self.steps - length)
        self.zoom = (first, first + length) if length < self.steps else None

    def ask(self, choice: FileChoice) -> None:
        self.tasks.notice = None
        self.param.update(file_choice=choice, dialog=choice.dialog, playing=False)

    def glance(self, step: int, first: int, length: int) -> None:
        """Show a step and a range until `end_glance`, unless the visitor moves on from there."""
        before = self.work
        self.zoom_to(first, length)
        self.seek(step)
        self._glance = before, before._replace(cursor=self.cursor, zoom=self.zoom)

    def end_glance(self) -> bool:
        """Returns False if that changes nothing."""
        work, self._glance = self.work, None
        if (work.cursor, work.zoom) == (self.cursor, self.zoom):
            return False
        self.zoom = work.zoom
        self.seek(work.cursor)
        return True

    def cancel_opening(self) -> None:
        """Whatever run is being prepared is no longer wanted."""
        self.opening.cancel()
        self.playing = False


_WITH_UNDO: WeakSet[Store] = WeakSet()  # each visitor's first


def evict_undos() -> bool:
    """For a full server, from any thread. Returns False if there was nothing to drop."""
    histories = [store.earlier for store in list(_WITH_UNDO) if store.earlier]
    for history in histories:
        history.clear()
    return bool(histories)
