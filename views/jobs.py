"""Long work, kept off the event loop that all visitors share."""

import asyncio
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import TypeVar

Result = TypeVar("Result")

PATIENCE = 0.3  # seconds before a job is worth showing


class Stopped(Exception):
    """A job was cancelled, and has nothing to show."""


@dataclass(eq=False)
class Job:
    """Its thread updates `progress`, and looks at `cancelled` several times a second."""

    label: str
    progress: str = ""
    cancelled: threading.Event = field(default_factory=threading.Event)
    began: float = field(default_factory=time.monotonic)

    @property
    def is_slow(self) -> bool:
        return time.monotonic() - self.began > PATIENCE

    def check(self) -> None:
        if self.cancelled.is_set():
            raise Stopped


async def in_thread(work: Callable[[], Result]) -> Result:
    """Each job gets a thread of its own: in a pool, a few long runs would hold up a whole class."""
    future: Future[Result] = Future()

    def run() -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return await asyncio.wrap_future(future)
