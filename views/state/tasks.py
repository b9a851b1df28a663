"""One visitor's asyncio tasks, jobs in threads, messages, and pending updates of the page."""

import asyncio
import inspect
import logging
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager
from functools import partial
from typing import Any, NamedTuple

import panel as pn
import param

from sls import InputError
from sls.model.job import Cancelled
from views.state.jobs import PageJob, Value, in_thread
from views.state.queue_flusher import QueueFlusher

LOG = logging.getLogger(__name__)
PROGRESS_INTERVAL = 0.4  # seconds between reports while a job runs
BRIEF_SECONDS = 8

OnProgress = Callable[[PageJob], None] | None


class Notice(NamedTuple):
    text: str
    is_error: bool = True
    is_brief: bool = False


class SessionTasks(param.Parameterized):
    notice = param.ClassSelector(class_=Notice, default=None)
    jobs = param.List(item_type=PageJob, doc="It is triggered again and again while they run.")

    def __init__(self) -> None:
        super().__init__()
        document = pn.state.curdoc
        self.session: Any = document if document and document.session_context else None
        self.updates = 0  # counts the patches
        self._flusher = QueueFlusher(self.session)
        self._tasks: set[asyncio.Task[Any]] = set()
        self._waiters: set[asyncio.Task[Any] | None] = set()  # tasks that only wait, and do no work
        self._pending: dict[Callable[[], object], None] = {}
        # Workaround (Panel 1.9): it drops changes made while the browser is still loading the page.
        self._is_updating = self.session is not None
        if self.session:
            pn.state.onload(partial(self.call, self._update))
            self.session.on_session_destroyed(lambda _: self.close())

    def notify(self, text: str, *, is_error: bool = False) -> None:
        self.notice = Notice(text, is_error)

    def notify_briefly(self, text: str) -> None:
        """Show a message that goes away by itself."""

        def withdraw() -> None:
            self.notice = None if self.notice is notice else self.notice

        self.notice = notice = Notice(text, is_error=False, is_brief=True)
        asyncio.get_running_loop().call_later(BRIEF_SECONDS, withdraw)

    def schedule_update(self, update: Callable[[], object]) -> None:
        """Change the page when Bokeh allows it. All pending changes go as one patch."""
        self._pending[update] = None
        if not self._is_updating:
            self._is_updating = True
            if self.session is None:
                self._update()
            elif self.session.session_context:  # the visitor may have left
                self.session.add_next_tick_callback(self._update)

    def _update(self) -> None:
        try:
            with pn.io.hold(self.session):
                while self._pending:
                    update = next(iter(self._pending))
                    del self._pending[update]
                    self.call(update)
        finally:
            self._is_updating, self.updates = False, self.updates + 1
            if self.session:
                self._flusher.restart()

    def clear_error(self) -> None:
        if self.notice and self.notice.is_error:
            self.notice = None

    def act(self, action: Callable[..., Any], *arguments: Any) -> None:
        """`call`, for what the visitor does. An error goes, and comes again if it still holds."""
        self.call(self.clear_error)
        self.call(action, *arguments)

    def call(self, action: Callable[..., Any], *arguments: Any) -> None:
        """Call a function, plain or async, on the event loop. If it fails, the visitor is told."""
        if self.session and not _has_event_loop():  # Panel's --num-threads calls from a pool
            self.session.add_next_tick_callback(lambda: self.call(action, *arguments))
            return
        try:
            if inspect.iscoroutine(outcome := action(*arguments)):
                self.spawn(outcome)
        except Exception as error:
            self._report(error)

    def spawn(self, work: Coroutine[Any, Any, Value]) -> asyncio.Task[Value] | None:
        """Start a task that ends when the visitor leaves. With no event loop, it is done now."""
        if not _has_event_loop():
            asyncio.run(work)
            return None
        self._tasks.add(task := asyncio.create_task(work))
        task.add_done_callback(self._finished)
        return task

    def _finished(self, task: asyncio.Task[Any]) -> None:
        self._tasks.discard(task)
        self._waiters.discard(task)
        if not task.cancelled() and (error := task.exception()):
            self._report(error)

    def _report(self, error: BaseException) -> None:
        if isinstance(error, InputError):
            self.notify(str(error), is_error=True)
        elif isinstance(error, MemoryError):
            self.notify("The server's machine has no memory left for this.", is_error=True)
        elif not isinstance(error, Cancelled):
            LOG.error("A task failed", exc_info=error)
            self.notify("That failed unexpectedly. The server's log says why.", is_error=True)

    async def run_job(
        self,
        label: str,
        work: Callable[[PageJob], Value],
        *,
        keeps_partial: bool = False,
        on_progress: OnProgress = None,
    ) -> Value:
        """Call a function in a thread. The page shows its progress, and offers to stop it.

        Stop raises Cancelled at once. With `keeps_partial`, the function returns what it has.
        """
        async with self.show_job(PageJob(label, keeps_partial), on_progress) as job:
            thread = asyncio.ensure_future(in_thread(lambda: job.run(lambda: work(job))))
            return await (thread if keeps_partial else job.wait_for(thread))

    @asynccontextmanager
    async def show_job(
        self, job: PageJob, on_progress: OnProgress = None
    ) -> AsyncIterator[PageJob]:
        """Show a job while the block lasts. `on_progress` is called regularly, and at the end."""

        async def report() -> None:
            while True:
                await asyncio.sleep(PROGRESS_INTERVAL)
                self.param.trigger("jobs")
                if on_progress:
                    on_progress(job)

        self.jobs = [*self.jobs, job]
        reports = asyncio.create_task(report())
        try:
            yield job
        finally:
            job.cancel()  # in case it is this coroutine that was cancelled
            reports.cancel()
            if on_progress:
                on_progress(job)
            self.jobs = [other for other in self.jobs if other is not job]

    def cancel_jobs(self, label: str | None = None) -> None:
        """Cancel the jobs with this label, or all."""
        for job in self.jobs:
            if label in (None, job.label):
                job.cancel()

    async def until_idle(self) -> None:
        """Until no task is at work and no update is pending."""
        self._waiters.add(asyncio.current_task())
        while self._tasks - self._waiters or self._is_updating:
            await asyncio.sleep(0.01)

    async def stays_connected(self) -> bool:
        """For half a second more.

        Bokeh ends a session only half a minute later, and a page's last message can be lost.
        """
        self._waiters.add(asyncio.current_task())
        await asyncio.sleep(0.5)
        context = self.session and self.session.session_context
        return bool(context and context.session.connection_count)

    def close(self) -> None:
        """End the visitor's work."""
        self.cancel_jobs()
        for task in list(self._tasks):
            task.get_loop().call_soon_threadsafe(task.cancel)


def _has_event_loop() -> bool:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return False
    return True
