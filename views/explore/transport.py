"""The controls that move the cursor."""

import asyncio
import time
from typing import Any

import numpy as np

from sls import InputError, Kind, Run
from sls.declared import whole_number
from views.marks import MARKS
from views.recording import MOST_STEPS_AT_ONCE, extend_to_move, make_way, move_to
from views.store import Store
from views.view import View, action

SPEEDS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000]  # steps a second
FRAME = 1 / 40  # seconds, at least
LONGEST_LAG = 0.25  # seconds of a delay that playing makes up for
EVENT_SEARCH = 1_000_000  # steps recorded in search of an event


class Transport(View):
    name = "transport"

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.kind = Kind.LOCAL_MINIMUM
        self._plays = 0
        self._seen: tuple[Run | None, int, int] = (None, 0, 0)  # a run, its steps, their events

    def inputs(self) -> tuple[Any, ...]:
        store = self.store
        return store.run, store.cursor, store.steps, store.playing, store.speed, store.run.stopped

    def context(self) -> dict[str, Any]:
        kinds = [kind for kind in Kind if kind.bit & self._event_bits() or kind == self.kind]
        return {
            "kinds": {kind: f"{MARKS[kind].glyph} {kind.label.capitalize()}" for kind in kinds},
            "speeds": SPEEDS,
            "unsat": self.store.run.trace.unsat[self.store.cursor],
            "ending": _ending(self.store.run),
        }

    def _event_bits(self) -> int:
        run, steps, bits = self._seen if self._seen[0] is self.store.run else (self.store.run, 0, 0)
        assert run is not None
        events = run.trace.recorded_events
        bits |= int(np.bitwise_or.reduce(events[steps:])) | Kind.LOCAL_MINIMUM.bit
        self._seen = run, len(events), bits
        return bits

    @action
    async def step(self, steps: str) -> None:
        store, way = self.store, 1 if steps == "1" else -1
        store.playing = False
        if await make_way(store, way):
            store.seek(store.cursor + way)

    @action
    async def go_to(self, step: str) -> None:
        self.store.playing = False
        await move_to(self.store, whole_number(step.replace(",", ""), "The step"))

    @action
    async def play(self, _value: str) -> None:
        store = self.store
        store.playing = not store.playing
        self._plays += 1
        ticket = self._plays
        if store.playing and self._is_at_the_end():
            store.seek(0)
        try:
            await self._keep_playing(ticket)
        finally:
            store.playing &= ticket != self._plays

    async def _keep_playing(self, ticket: int) -> None:
        store, owed, clock = self.store, 1.0, time.monotonic()

        def is_wanted() -> bool:
            return store.playing and ticket == self._plays

        while is_wanted():
            if owed >= 1 and await make_way(store, int(owed)) and is_wanted():
                store.seek(store.cursor + int(owed))
                owed %= 1
                store.playing &= not self._is_at_the_end()
            await asyncio.sleep(clock + FRAME - time.monotonic())
            await store.browser_ready.wait()
            elapsed = time.monotonic() - clock
            owed, clock = owed + store.speed * min(elapsed, LONGEST_LAG), clock + elapsed

    @action
    def set_speed(self, index: str) -> None:
        self.store.speed = SPEEDS[whole_number(index, "The speed", len(SPEEDS) - 1)]

    @action
    async def run_to_end(self, _value: str) -> None:
        store = self.store
        store.param.update(playing=False, zoom=None)
        if store.recording.locked():
            return
        if await extend_to_move(store, store.steps + MOST_STEPS_AT_ONCE):
            store.seek(store.steps)

    @action
    def pick_kind(self, name: str) -> None:
        self.kind = Kind.named(name)

    @action
    async def jump(self, direction: str) -> None:
        store, kind, way = self.store, self.kind, 1 if direction == "1" else -1
        store.playing = False
        is_unseen = way > 0 and store.run.trace.find(kind, store.cursor) is None
        if is_unseen and not await extend_to_move(store, store.steps + EVENT_SEARCH, kind):
            return
        step = store.run.trace.find(kind, store.cursor, way)
        if step is None:
            where = (
                f"after this step, up to step {store.steps:,}" if way > 0 else "before this step"
            )
            raise InputError(f'There is no "{kind.label}" event {where}.')
        store.seek(step)

    @action
    def leave_branch(self, _value: str) -> None:
        original = self.store.branches[0]
        self.store.show(original, min(self.store.cursor, original.steps), as_branch=True)

    def _is_at_the_end(self) -> bool:
        return self.store.cursor == self.store.steps and not self.store.run.can_advance


def _ending(run: Run) -> str:
    if run.status == "unknown":
        return "stopped" if run.stopped else "unsolved so far" if run.algorithm else "unsolved"
    return "solved at the end" if run.status == "satisfiable" else "proved unsatisfiable"
