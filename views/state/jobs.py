"""Long work, kept off the event loop that all visitors share."""

import asyncio
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from sls.experiments.threads import cores
from sls.model.job import Cancelled, Job
from views.state.budget import BUDGET

Result = TypeVar("Result")

PATIENCE = 0.3  # seconds before a job is worth showing


class Stopped(Cancelled):
    """A job was cancelled, and has nothing to show."""


class BackgroundTask(Job):
    """A job with a label on the page. Its thread looks at `cancelled` several times a second."""

    def __init__(self, label: str) -> None:
        super().__init__()
        self.label, self.progress = label, ""
        self.cores = max(cores() // 2, 1)  # the others are for other visitors
        self.can_be_stopped = True
        self.is_all_or_nothing = False  # if so, it ends at the first checkpoint once cancelled
        self.is_running = False  # in a thread
        self._began = time.monotonic()

    @property
    def is_slow(self) -> bool:
        return time.monotonic() - self._began > PATIENCE

    def report(self, share: float, doing: str) -> None:
        self.progress = doing

    def check(self) -> None:
        if self.cancelled:
            raise Stopped

    def approve(self, needed_bytes: int) -> None:
        if self.is_all_or_nothing:
            self.check()
        BUDGET.claim(needed_bytes)

    async def wait_for(self, answer: asyncio.Future[Result]) -> Result:
        """Wait, unless the job is cancelled meanwhile."""
        try:
            while not (self.cancelled or answer.done()):
                await asyncio.wait([answer], timeout=PATIENCE)
            self.check()
            return answer.result()
        finally:
            if not answer.cancel() and not answer.cancelled():
                answer.exception()  # or asyncio would log it as overlooked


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
