"""Where a visitor's work is done: tasks, jobs in threads, messages, and changes to the page."""

import asyncio
import inspect
import logging
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager
from typing import Any, NamedTuple

import panel as pn
import param

from sls import InputError
from sls.model.job import Cancelled
from views.state.jobs import BackgroundTask, Result, in_thread
from views.state.nudges import Nudges

LOG = logging.getLogger(__name__)
PROGRESS_INTERVAL = 0.4  # seconds between reports while a job runs
PRESENCE_INTERVAL = 0.5  # seconds between looks at the connection
MENTION_SECONDS = 8


class Notice(NamedTuple):
    text: str
    is_error: bool = True
    is_passing: bool = False


class Workplace(param.Parameterized):
    notice = param.ClassSelector(class_=Notice)
    jobs = param.List(doc="It is triggered again and again while they run.")

    def __init__(self) -> None:
        super().__init__()
        document = pn.state.curdoc
        self._session = document if document and document.session_context else None
        self.is_served = self._session is not None
        self._nudges = Nudges(self._session) if self._session else None
        self._tasks: set[asyncio.Task[None]] = set()
        self._due: dict[Callable[[], None], None] = {}
        # Panel drops changes that are made while the browser is still loading the page.
        self._is_drawing = self.is_served
        if self._session:
            pn.state.onload(self._begin_drawing)
        self.threads: list[BackgroundTask] = []  # jobs that run, also after they were stopped
        if self._session:
            self._session.on_session_destroyed(lambda _: self.close())

    async def until_disconnected(self) -> None:
        """Bokeh ends a session only half a minute later, and a page's last message can be lost."""
        context: Any = self._session and self._session.session_context
        while context and context.session.connection_count:
            await asyncio.sleep(PRESENCE_INTERVAL)

    def tell(self, text: str, *, is_error: bool = False) -> None:
        self.notice = Notice(text, is_error)

    def mention(self, text: str) -> None:
        """Say something that needs no answer, and goes away by itself."""

        def withdraw() -> None:
            self.notice = None if self.notice is notice else self.notice

        self.notice = notice = Notice(text, is_error=False, is_passing=True)
        asyncio.get_running_loop().call_later(MENTION_SECONDS, withdraw)

    def soon(self, change: Callable[[], None]) -> None:
        """Change the page when Bokeh allows it. All changes that are due go as one patch."""
        self._due[change] = None
        if not self._is_drawing:
            self._is_drawing = True
            if self._session is None:
                self._draw()
            elif self._session.session_context:  # the visitor may have left
                self._session.add_next_tick_callback(self._draw)

    def _begin_drawing(self) -> None:
        self._is_drawing = False
        self.soon(lambda: None)

    def _draw(self) -> None:
        try:
            with pn.io.hold(self._session):
                while self._due:
                    change = next(iter(self._due))
                    del self._due[change]
                    self.act(change)
        finally:
            self._is_drawing = False
            if self._nudges:
                self._nudges.restart()

    def act(self, action: Callable[..., Any], *arguments: Any) -> None:
        """Call a function, plain or async. If it fails, the visitor is told."""
        try:
            if inspect.iscoroutine(outcome := action(*arguments)):
                self.spawn(outcome)
        except Exception as error:
            self._report(error)

    def spawn(self, work: Coroutine[Any, Any, Any]) -> asyncio.Task[None] | None:
        """Start a task that ends when the visitor leaves. With no event loop, it is done now."""
        try:
            task = asyncio.get_running_loop().create_task(work)
        except RuntimeError:
            asyncio.run(work)
            return None
        self._tasks.add(task)
        task.add_done_callback(self._finished)
        return task

    def _finished(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            self._report(error)

    def _report(self, error: BaseException) -> None:
        if isinstance(error, InputError):
            self.tell(str(error), is_error=True)
        elif isinstance(error, MemoryError):
            self.tell("The server's machine has no memory left for this.", is_error=True)
        elif not isinstance(error, Cancelled):
            LOG.error("A task failed", exc_info=error)
            self.tell("That failed unexpectedly. The server's log says why.", is_error=True)

    async def work(self, label: str, function: Callable[[BackgroundTask], Result]) -> Result:
        """Call a function in a thread. The page shows its progress, and offers to stop it.

        The function watches its job, and may return what it has when that is cancelled.
        """
        async with self.showing(label) as job:
            return await self._in_thread(job, function)

    async def obtain(self, label: str, function: Callable[[BackgroundTask], Result]) -> Result:
        """As `work`, for a result that is wanted whole or not at all. Stop raises Stopped."""
        async with self.showing(label) as job:
            job.is_all_or_nothing = True
            return await job.wait_for(asyncio.ensure_future(self._in_thread(job, function)))

    async def _in_thread(
        self, job: BackgroundTask, function: Callable[[BackgroundTask], Result]
    ) -> Result:
        def run() -> Result:
            try:
                return job.carry_out(lambda: function(job))
            finally:
                job.is_running = False

        job.is_running = True
        self.threads = [*(other for other in self.threads if other.is_running), job]
        return await in_thread(run)

    @asynccontextmanager
    async def showing(self, label: str) -> AsyncIterator[BackgroundTask]:
        """The page shows the job's progress for as long as the block lasts."""
        job = BackgroundTask(label)
        self.jobs = [*self.jobs, job]
        reports = asyncio.create_task(self._report_progress())
        try:
            yield job
        finally:
            job.cancel()  # in case it is this coroutine that was cancelled
            reports.cancel()
            self.jobs = [other for other in self.jobs if other is not job]

    async def _report_progress(self) -> None:
        while True:
            await asyncio.sleep(PROGRESS_INTERVAL)
            self.param.trigger("jobs")

    def cancel_jobs(self, label: str | None = None) -> None:
        """Cancel the jobs with this label, or all."""
        for job in self.jobs:
            if label in (None, job.label):
                job.cancel()

    def close(self) -> None:
        """End the visitor's work."""
        self.cancel_jobs()
        for task in list(self._tasks):
            task.get_loop().call_soon_threadsafe(task.cancel)
