"""Background work of which only the latest request matters."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from sls.model.job import Cancelled
from views.state.jobs import PageJob, Value
from views.state.tasks import SessionTasks

Key = TypeVar("Key")


@dataclass(frozen=True, eq=False)
class Result(Generic[Key, Value]):
    key: Key  # what it is of
    value: Value | None  # None if the work ended with nothing to show
    is_complete: bool  # not if the work goes on, was stopped, or failed
    error: Exception | None = None


class Observer(Protocol):
    @property
    def is_shown(self) -> bool: ...

    def refresh(self) -> None: ...


class LatestTask(Generic[Key, Value]):
    """Calls `work(key, job)` in a thread for the latest key, and refreshes its observers.

    A new key cancels the work on the old one. If `is_queued`, it waits for that work instead, which
    suits keys that change many times a second. `delay` is awaited before any work begins. What the
    work puts in `job.partial` is published as an incomplete result.
    """

    def __init__(
        self,
        tasks: SessionTasks,
        label: str,
        work: Callable[[Key, PageJob], Value | None],
        *,
        keeps_partial: bool = False,
        is_queued: bool = False,
        delay: Callable[[], Awaitable[None]] | None = None,
    ) -> None:
        self.key: Key | None = None
        self.result: Result[Key, Value] | None = None  # always of `key`
        self.newest: Result[Key, Value] | None = None  # perhaps of an earlier key
        self.is_running = False
        self.runs_unseen = False  # whether it goes on while no observer is shown
        self.observers: list[Observer] = []
        self.on_result: Callable[[Result[Key, Value]], None] | None = None
        self._tasks, self._label, self._work = tasks, label, work
        self._keeps_partial, self._is_queued, self._delay = keeps_partial, is_queued, delay
        self._task: asyncio.Task[Any] | None = None

    @property
    def value(self) -> Value | None:
        return self.result.value if self.result else None

    @property
    def was_stopped(self) -> bool:
        """Whether the work on `key` has ended before it was complete."""
        return bool(self.result and not self.result.is_complete and not self.is_running)

    def request(self, key: Key) -> None:
        """Start on a key, unless it is the latest already."""
        if key != self.key:
            self.start(key)

    def start(self, key: Key) -> None:
        if self._is_queued and self.is_running:
            self.key, self.result = key, None
        else:
            self._reset(key)
            self._task = self._tasks.spawn(self._compute())
        if not self._is_queued:
            self._refresh_observers()

    async def run(self, key: Key) -> Value | None:
        """Start, and wait. None if it was stopped or replaced. An error is raised here."""
        self._reset(key)
        self._task = task = asyncio.ensure_future(self._compute())
        try:
            await asyncio.wait([task])
        finally:
            task.cancel()
        if task.cancelled() or task is not self._task:
            return None
        task.result()
        value, self.key, self.result, self.newest = self.value, None, None, None
        return value

    def cancel(self) -> None:
        """Forget the key, so that the same request starts again."""
        self._reset(None)

    def cancel_if_unseen(self) -> None:
        if self.is_running and not (self.runs_unseen or any(o.is_shown for o in self.observers)):
            self.cancel()
            self._refresh_observers()

    def _reset(self, key: Key | None) -> None:
        if self._task:
            self._task.cancel()
        self._task, self.key, self.result, self.is_running = None, key, None, key is not None

    async def _compute(self) -> None:
        while self.is_running:
            if self._delay:
                await self._delay()
            assert self.key is not None
            await self._compute_one(self.key)

    async def _compute_one(self, key: Key) -> None:
        def work(job: PageJob) -> Result[Key, Value]:
            return Result(key, self._work(key, job), not job.cancelled)

        def publish_partial(job: PageJob) -> None:
            if job.partial is not None and not job.cancelled:
                self._publish(Result(key, job.partial, False), has_ended=False)

        try:
            result = await self._tasks.run_job(
                self._label, work, keeps_partial=self._keeps_partial, on_progress=publish_partial
            )
        except Cancelled:
            result = Result(key, self.value, False)
        except Exception as error:
            result = Result(key, None, False, error)
        self._publish(result, has_ended=True)
        if result.error and result is self.result:
            raise result.error

    def _publish(self, result: Result[Key, Value], has_ended: bool) -> None:
        self.newest = result
        if result.key is self.key:
            self.result, self.is_running = result, not has_ended
            if self.on_result:
                self.on_result(result)
        self._refresh_observers()

    def _refresh_observers(self) -> None:
        for observer in self.observers:
            observer.refresh()
