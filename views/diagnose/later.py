"""Answers that take too long to work out while a frame is being drawn."""

import asyncio
from collections.abc import Callable
from typing import Generic, TypeVar

from views.store import Store

Answer = TypeVar("Answer")

SETTLING = 0.08  # seconds


async def settled(store: Store) -> None:
    """A drag or a recording asks many questions, and only its last needs an answer."""
    await asyncio.sleep(SETTLING)
    async with store.recording:
        pass


class Later(Generic[Answer]):
    """The answer to the latest question, worked out in a thread. Until then, the one before."""

    def __init__(self, store: Store, label: str) -> None:
        self.store, self.label = store, label
        self.answer: Answer | None = None
        self.is_stale = True
        self._question: object = None
        self._work: Callable[[], Answer]
        self._task: asyncio.Task[None] | None = None

    def ask(self, question: object, work: Callable[[], Answer]) -> None:
        if question != self._question:
            self._question, self._work, self.is_stale = question, work, True
            if self._task is None or self._task.done():
                self._task = self.store.spawn(self._catch_up())

    async def _catch_up(self) -> None:
        """One question at a time, because a thread cannot be called off."""
        while self.is_stale:
            await settled(self.store)
            await self._answer(self._work)

    async def _answer(self, work: Callable[[], Answer]) -> None:
        answer = await self.store.work(self.label, lambda _: work())
        if work is self._work:
            self.answer, self.is_stale, self.store.changed = answer, False, True
