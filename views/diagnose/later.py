"""Answers that take too long to work out while a frame is being drawn."""

import asyncio
import logging
from collections.abc import Callable, Coroutine
from typing import Any, Generic, TypeVar

from views.store import Store

Answer = TypeVar("Answer")

LOG = logging.getLogger(__name__)
SETTLING = 0.08  # seconds: a drag asks many questions, and only its last needs an answer


class Later(Generic[Answer]):
    """The answer to the latest question, worked out in a thread. Until then, the one before."""

    def __init__(self, store: Store, label: str) -> None:
        self.store, self.label = store, label
        self.answer: Answer | None = None
        self.is_stale = True
        self._question: object = None
        self._task: asyncio.Task[None] | None = None

    def ask(self, question: object, work: Callable[[], Answer]) -> None:
        if question != self._question:
            self._question, self.is_stale = question, True
            if self._task:
                self._task.cancel()
            self._task = in_background(self.store, self._work_out(work))

    async def _work_out(self, work: Callable[[], Answer]) -> None:
        await asyncio.sleep(SETTLING)
        self.answer = await self.store.work(self.label, lambda _: work())
        self.is_stale, self.store.changed = False, True


def in_background(store: Store, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
    def report(task: asyncio.Task[None]) -> None:
        if not task.cancelled() and task.exception():
            LOG.error("An analysis failed", exc_info=task.exception())
            store.tell("An analysis failed unexpectedly. The server's log says why.", is_error=True)

    task = asyncio.create_task(work)
    task.add_done_callback(report)
    return task
