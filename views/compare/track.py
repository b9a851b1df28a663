"""The stores of a race. They let Explore's views draw two runs on one cursor."""

import asyncio
from collections.abc import Callable, Coroutine
from typing import Any

from sls import Run
from views.jobs import Job, Result
from views.store import Store

STEERING = ["cursor", "zoom", "window", "playing", "speed"]


class InnerStore(Store):
    """A run and a cursor of its own. Frames, work and messages go through the store around it."""

    def __init__(self, outer: Store) -> None:
        super().__init__(is_live=outer.is_live)
        self.outer, self.browser_ready = outer, outer.browser_ready
        self.param.watch(self._announce, ["run", "changed", *STEERING])

    def _announce(self, *_changes: object) -> None:
        self.outer.changed = True

    def tell(self, text: str, *, is_error: bool = False) -> None:
        self.outer.tell(text, is_error=is_error)

    def spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        return self.outer.spawn(work)

    async def work(self, label: str, function: Callable[[Job], Result]) -> Result:
        return await self.outer.work(label, function)


class Lane(InnerStore):
    """One runner. The track, which holds the longer run, has the cursor and the zoom."""

    def __init__(self, track: Store) -> None:
        super().__init__(track)
        track.param.watch(self._follow, STEERING)
        self.param.watch(self._lead, ["window", "playing"])

    def enter(self, run: Run) -> None:
        self.run = run
        self._follow()

    def _follow(self, *_changes: object) -> None:
        if self.run:
            track = self.outer
            cursor = min(track.cursor, self.run.steps)
            self.param.update(
                cursor=cursor, window=track.window, playing=track.playing, speed=track.speed
            )

    def _lead(self, *_changes: object) -> None:
        self.outer.param.update(window=self.window, playing=self.playing)

    @property
    def steps(self) -> int:
        return self.outer.steps

    @property
    def visible_steps(self) -> tuple[int, int]:
        return self.outer.visible_steps

    def seek(self, step: int) -> None:
        self.outer.seek(step)

    def look_at(self, first: int, length: int) -> None:
        self.outer.look_at(first, length)
