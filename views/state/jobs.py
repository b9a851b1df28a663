"""Long work, kept off the event loop that all visitors share."""

import asyncio
import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from sls.experiments.threads import cores
from sls.model.job import Job
from views.state.budget import BUDGET

Value = TypeVar("Value")

SPINNER_DELAY = 0.3  # seconds before a job is worth showing
POLL_SECONDS = 0.3


class PageJob(Job):
    """A job that the page shows under its label. Without one, it shows only while it compiles.

    Once cancelled, it ends at its next checkpoint, unless it `keeps_partial` results.
    """

    niceness = 0  # of its thread, and of those that it starts

    def __init__(self, label: str, keeps_partial: bool = False) -> None:
        super().__init__()
        self.label, self.progress, self.keeps_partial = label, "", keeps_partial
        self.partial: Any = None  # what its thread has found so far
        self.cores = max(cores() // 2, 1)  # the others are for other visitors
        self.can_be_stopped = True
        self._began = time.monotonic()

    @property
    def is_slow(self) -> bool:
        return time.monotonic() - self._began > SPINNER_DELAY

    def run(self, work: Callable[[], Value]) -> Value:
        if self.niceness and sys.platform == "linux":  # elsewhere it is the whole process's
            os.nice(self.niceness)
        return super().run(work)

    def report(self, share: float, doing: str) -> None:
        self.progress = doing

    def checkpoint(self, needed_bytes: int) -> None:
        if not self.keeps_partial:
            self.check()
        BUDGET.claim(needed_bytes)

    async def wait_for(self, answer: asyncio.Future[Value]) -> Value:
        """Wait, unless the job is cancelled meanwhile."""
        try:
            while not (self.cancelled or answer.done()):
                await asyncio.wait([answer], timeout=POLL_SECONDS)
            self.check()
            return answer.result()
        finally:
            if not answer.cancel() and not answer.cancelled():
                answer.exception()  # or asyncio would log it as overlooked


async def in_thread(work: Callable[[], Value]) -> Value:
    """Each job gets a thread of its own: in a pool, a few long runs would hold up a whole class."""
    future: Future[Value] = Future()

    def run() -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return await asyncio.wrap_future(future)
