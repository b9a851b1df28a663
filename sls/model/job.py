"""A handle on slow work, shared by the thread that does it and the one that waits."""

import threading
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar

from numba.core import event

Result = TypeVar("Result")


class Cancelled(Exception):
    """The job was cancelled."""


class Job:
    """Progress and cancellation. Cancelled work stops soon, and returns its partial result.

    `on_progress` gets the fraction done and a label. Setting `stop` cancels too.
    """

    cores: int | None = None  # how many cores its work may use; None for all

    def __init__(
        self,
        on_progress: Callable[[float, str], object] | None = None,
        stop: threading.Event | None = None,
    ) -> None:
        self._on_progress, self.stop = on_progress, stop or threading.Event()
        self._lock_users: list[None] = []  # an item for each hold on, or wait for, numba's lock

    @property
    def is_compiling(self) -> bool:
        """Whether a thread of this job is compiling, or queues behind another that is.

        Loading compiled code from the cache does not count.
        """
        return bool(self._lock_users and _COMPILATIONS)

    @property
    def cancelled(self) -> bool:
        return self.stop.is_set()

    def cancel(self) -> None:
        self.stop.set()

    def check(self) -> None:
        """Raise Cancelled if it is cancelled: for work that has no partial result."""
        if self.cancelled:
            raise Cancelled

    def report(self, share: float, doing: str) -> None:
        if self._on_progress:
            self._on_progress(min(share, 1.0), doing)

    def checkpoint(self, needed_bytes: int) -> None:
        """Called at each `checkpoint` inside `run`. A subclass may raise to end the work."""

    def run(self, work: Callable[[], Result]) -> Result:
        token = CURRENT_JOB.set(self)
        try:
            return work()
        finally:
            CURRENT_JOB.reset(token)


CURRENT_JOB: ContextVar[Job | None] = ContextVar("job", default=None)
_COMPILATIONS: list[None] = []  # an item for each that is under way


class _EventCounter(event.Listener):
    """Counts numba's unfinished events as a list's length, which threads change atomically."""

    def __init__(self, count: Callable[[], list[None] | None]) -> None:
        self._count = count

    def on_start(self, _event: Any) -> None:
        if (count := self._count()) is not None:
            count.append(None)

    def on_end(self, _event: Any) -> None:
        if count := self._count():
            count.pop()


def _lock_users() -> list[None] | None:
    job = CURRENT_JOB.get()
    return job._lock_users if job else None


event.register("numba:compile", _EventCounter(lambda: _COMPILATIONS))
event.register("numba:compiler_lock", _EventCounter(_lock_users))


def checkpoint(needed_bytes: int = 0) -> None:
    """Cancellation point for code without a job argument, about to allocate `needed_bytes`."""
    if job := CURRENT_JOB.get():
        job.checkpoint(needed_bytes)
