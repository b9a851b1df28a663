"""Answers that take too long to work out on the event loop."""

import asyncio
from collections.abc import Callable
from typing import Generic, TypeVar

from views.parts.view import View
from views.state.jobs import in_thread
from views.state.store import Store

Answer = TypeVar("Answer")

SETTLING = 0.08  # seconds


async def settled(store: Store) -> None:
    """A zoom or a recording asks many questions, and only its last needs an answer."""
    await asyncio.sleep(SETTLING)
    async with store.recording:
        pass


class LatestAnswer(Generic[Answer]):
    """The answer to a view's latest question, from a thread. The view is refreshed with it."""

    def __init__(self, view: View) -> None:
        self.view, self.is_stale = view, True
        self._new: Answer | None = None
        self._question: object = None
        self._work: Callable[[], Answer]
        self._task: asyncio.Task[None] | None = None

    def ask(self, question: object, work: Callable[[], Answer]) -> Answer | None:
        """None, unless the answer has come since the last call."""
        if question != self._question:
            self._question, self._work, self._new, self.is_stale = question, work, None, True
            if self._task is None or self._task.done():
                self._task = self.view.store.spawn(self._catch_up())
        new, self._new = self._new, None
        return new

    async def _catch_up(self) -> None:
        """One question at a time, because a thread cannot be called off."""
        while self.is_stale:
            await settled(self.view.store)
            await self._answer(self._work)

    async def _answer(self, work: Callable[[], Answer]) -> None:
        answer = await in_thread(work)
        if work is self._work:
            self._new, self.is_stale = answer, False
            self.view.refresh()
