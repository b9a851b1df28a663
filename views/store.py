"""One visitor's state. Views read it and change it; they never talk to each other."""

import asyncio
import logging
from collections.abc import Callable, Coroutine
from typing import Any, NamedTuple

import param

from sls import InputError, Run, Snapshot
from sls.analysis.circles import WINDOW
from views.jobs import Job, Result, in_thread

LOG = logging.getLogger(__name__)
OPENING, RECORDING = "Preparing the run", "Recording"  # the labels of two jobs
MOST_BRANCHES = 8
RUSHING = 20  # steps a second
PROGRESS_INTERVAL = 0.4  # seconds between redraws while a job runs


class Notice(NamedTuple):
    text: str
    is_error: bool = True


class Store(param.Parameterized):
    run = param.ClassSelector(class_=Run, doc="None only until the first run is ready.")
    cursor = param.Integer(0, doc="The step on show.")
    branches = param.List(doc="The run and its relatives by forking, the original first.")
    zoom = param.Tuple(None, length=2, doc="The first and last step in view; None for all.")
    selection = param.Tuple(None, length=2, doc="A range of steps to diagnose; None for all.")
    window = param.Integer(WINDOW, doc="The flips that the circles show.")
    playing = param.Boolean(False)
    seed = param.Integer(1, doc="The seed that the visitor chose, which a new formula gets too.")
    speed = param.Integer(5, doc="Steps a second.")
    tab = param.String("explore")
    dialog = param.String(None, doc="The name of the open dialog.")
    notice = param.ClassSelector(class_=Notice)
    jobs = param.List()
    is_live = param.Boolean(False, doc="Whether a browser is waiting, so slow work must go aside.")
    outbox = param.List(doc="One-off orders for the browser, such as downloads.")
    changed = param.Event(doc="Something that a view shows has changed outside this store.")

    def __init__(self, **values: object) -> None:
        super().__init__(**values)
        self.recording = asyncio.Lock()  # held by whatever is adding steps to the run
        self.browser_ready = asyncio.Event()  # clear while the browser is frames behind
        self.openings = 0  # counts requests for a new run, so that only the latest is shown
        self.moves = 0  # counts moves of the cursor, so that a slow one never undoes a later one
        self.choices: dict[str, Any] = {}  # of the top bar, for the run being prepared
        self.ready_steps: dict[Run, int] = {}  # of a run being recorded: those ready to be drawn
        self._tasks: set[asyncio.Task[None]] = set()
        self.param.watch(self._count_move, "cursor", onlychanged=False)

    def _count_move(self, _change: object) -> None:
        self.moves += 1

    @property
    def snapshot(self) -> Snapshot:
        self.run.at(max(self.cursor - 1, 0))  # views need both, and a replay only goes forwards
        return self.run.at(self.cursor)

    @property
    def is_rushing(self) -> bool:
        """Whether steps pass too fast to point at, so that views can leave out the fine print."""
        return self.playing and self.speed >= RUSHING

    @property
    def steps(self) -> int:
        """The last recorded step."""
        return self.ready_steps.get(self.run, self.run.trace.steps)

    @property
    def visible_steps(self) -> tuple[int, int]:
        return self.zoom or (0, self.steps)

    def show(self, run: Run, cursor: int = 0, *, as_branch: bool = False) -> None:
        """Put a run on show: in place of all others, or as one more branch of the current one."""
        if run is not self.run:
            self.cancel_jobs(RECORDING)
        branches = self.branches if as_branch else []
        if run not in branches:
            branches = [*branches[:1], *branches[1:][2 - MOST_BRANCHES :], run]
        self.param.update(
            run=run, cursor=cursor, branches=branches, zoom=None, selection=None, playing=False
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

    def tell(self, text: str, *, is_error: bool = False) -> None:
        self.notice = Notice(text, is_error)

    def download(self, name: str, content: bytes) -> None:
        self.outbox = [*self.outbox, {"order": "download", "name": name, "content": content}]

    def spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Start a task that ends when the visitor leaves. If it fails, they are told."""
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._finished)
        return task

    def _finished(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        error = None if task.cancelled() else task.exception()
        if isinstance(error, InputError):
            self.tell(str(error), is_error=True)
        elif error:
            LOG.error("A task failed", exc_info=error)
            self.tell("That failed unexpectedly. The server's log says why.", is_error=True)

    async def work(self, label: str, function: Callable[[Job], Result]) -> Result:
        """Call a function in a thread. The page shows its progress, and offers to cancel it."""
        job = Job(label)
        self.jobs = [*self.jobs, job]
        outcome = asyncio.ensure_future(in_thread(lambda: function(job)))
        try:
            while not (await asyncio.wait([outcome], timeout=PROGRESS_INTERVAL))[0]:
                self.changed = True
            return outcome.result()
        finally:
            job.cancelled.set()  # in case it is this coroutine that was cancelled
            outcome.cancel()
            self.jobs = [other for other in self.jobs if other is not job]

    def cancel_jobs(self, label: str | None = None) -> None:
        """Cancel the jobs with this label, or all."""
        for job in self.jobs:
            if label in (None, job.label):
                job.cancelled.set()

    def drop_opening(self) -> None:
        """Whatever run is being prepared is no longer wanted."""
        self.cancel_jobs(OPENING)
        self.openings, self.choices, self.playing = self.openings + 1, {}, False

    def close(self) -> None:
        """End the visitor's work."""
        self.playing = False
        self.cancel_jobs()
        for task in self._tasks:
            task.cancel()
