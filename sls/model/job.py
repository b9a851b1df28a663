"""A handle on slow work, shared by the thread that does it and the one that waits."""

import threading
from collections.abc import Callable
from contextvars import ContextVar
from typing import TypeVar

Result = TypeVar("Result")


class Cancelled(Exception):
    """Nobody is waiting for this work any more."""


class Job:
    """Work that is cancelled stops soon, and returns what it has.

    `on_progress` gets the share that is done, and what is being done. Setting `stop` cancels too.
    """

    cores: int | None = None  # the most that its work may use; None for all

    def __init__(
        self,
        on_progress: Callable[[float, str], object] | None = None,
        stop: threading.Event | None = None,
    ) -> None:
        self._on_progress, self.stop = on_progress, stop or threading.Event()

    @property
    def cancelled(self) -> bool:
        return self.stop.is_set()

    def cancel(self) -> None:
        self.stop.set()

    def check(self) -> None:
        """For work that has nothing to return when it is cut short."""
        if self.cancelled:
            raise Cancelled

    def report(self, share: float, doing: str) -> None:
        if self._on_progress:
            self._on_progress(min(share, 1.0), doing)

    def approve(self, needed_bytes: int) -> None:
        """Hears each `checkpoint` of the work that it carries out, and may raise to end it."""

    def carry_out(self, work: Callable[[], Result]) -> Result:
        token = CURRENT_JOB.set(self)
        try:
            return work()
        finally:
            CURRENT_JOB.reset(token)


CURRENT_JOB: ContextVar[Job | None] = ContextVar("job", default=None)


def checkpoint(needed_bytes: int = 0) -> None:
    """A place where work that takes no job can be ended safely, before it allocates so much."""
    if job := CURRENT_JOB.get():
        job.approve(needed_bytes)
