"""The server's half of the player: it sends frames ahead, and learns where the browser is.

The browser's half is `assets/player.js`.
"""

import asyncio
import time
import uuid
from typing import Any, Generic, NamedTuple

import panel as pn
import param

from sls import InputError
from sls.model.checks import whole_number
from views.assets import script
from views.figures.frames import Frame, apply, as_json, by_id
from views.figures.plots import for_box
from views.parts.boxes import column
from views.parts.chart import Chart, Drawn
from views.parts.panel_bases import BokehElement, Box, Channel
from views.parts.view import View
from views.state.latest_task import LatestTask, Result
from views.state.recording import STEPS_AHEAD, extend, move_to, run_to_end
from views.state.store import Store

BLOCK_SECONDS = 0.025  # spent on one block of frames, so that other visitors get their turn
SECONDS_A_STEP, MAX_STEPS = 0.003, 25  # a longer block for fast play, which short ones starve
# Workaround (Panel 1.9): a reply that is written while Bokeh acknowledges the request waits 10 ms.
REPLY_DELAY = 0.001  # seconds


class PlayerChannel(Channel):
    _esm = script("dom", "player", "keys", "pointing", "live")

    key = param.String(doc="The tags of the player's controls begin with it.")
    message = param.Dict({}, doc="The cursor, the run's end, and some frames.")


class FrameRequest(NamedTuple):
    steps: list[int]
    is_draft: bool


class Player(View):
    watches = ("run", "steps", "window")
    layout: PlayerChannel

    def __init__(self, parent: View, store: Store | None = None) -> None:
        super().__init__(parent, store)
        self.views: list[StepView[Any]] = []
        self.layout = PlayerChannel(key=uuid.uuid4().hex, styles={"position": "absolute"})
        self.on_message(self.layout, self._on_browser_message)
        self._epoch = 0  # frames of an earlier one are out of date
        self._move = 0  # counts the server's moves of the cursor, which overrule the browser's
        self._is_connected = self._is_syncing = False
        self._was_refused = False  # more steps, so that the browser must stop asking
        self._large_frames = LatestTask[FrameRequest, dict[int, Frame]](
            self.store.tasks, "", lambda request, _: self._frames(request), is_queued=True
        )
        self._large_frames.on_result = self._send_result
        self.store.param.watch(self._on_store_move, "cursor", onlychanged=False)
        self.store.param.watch(self._on_store_move, "playing")

    def tag(self, control: str) -> list[str]:
        """The tags by which the browser finds one of its controls, such as "play"."""
        return [f"{self.layout.key} {control}"]

    def update(self) -> None:
        self._epoch += 1
        self._was_refused = False
        self._send_cursor()

    def on_shown_or_hidden(self) -> None:
        self.store.playing = False
        self._move += 1
        self.refresh()

    def _on_store_move(self, *_changes: object) -> None:
        if not self._is_syncing:
            self._move += 1
            self.store.tasks.schedule_update(self._send_cursor)

    def _send_cursor(self) -> None:
        steps = [self.store.cursor] if self.is_shown else []
        self._request(FrameRequest(steps, self.store.playing))

    async def _on_browser_message(self, report: dict[str, Any]) -> None:
        store, self._is_connected = self.store, True
        await asyncio.sleep(REPLY_DELAY)
        if report["move"] == self._move and self.is_shown:
            self._sync_from_browser(int(report["cursor"]), bool(report["playing"]))
        match report:
            case {"typed": str(text)}:
                store.tasks.clear_error()
                await move_to(store, whole_number(text, "The step"))
            case {"end": True}:
                store.tasks.clear_error()
                await run_to_end(store)
            case {"selected": [int(first), int(last)]}:
                store.selection = (first, last) if 0 <= first < last <= store.steps else None
            case {"wanted": [int(first), *_] as steps} if self.is_shown:
                if max(steps) > store.steps and not self._was_refused:
                    recording = self._record_past(first, max(steps))
                    if first > store.steps:
                        await recording
                    else:
                        store.tasks.spawn(recording)
                self._request(FrameRequest(steps, bool(report["playing"])))

    async def _record_past(self, first: int, last: int) -> None:
        try:
            await extend(self.store, last + max(STEPS_AHEAD, 4 * (last - first)))
        except InputError as refusal:
            self._was_refused = True
            if self.store.playing or self.store.cursor >= first:  # else nobody has asked for them
                self.store.tasks.notify(str(refusal), is_error=True)

    def _sync_from_browser(self, cursor: int, playing: bool) -> None:
        self._is_syncing = True
        try:
            self.store.playing = playing
            if cursor != self.store.cursor:
                self.store.seek(cursor)
                if not (playing or self._was_refused):
                    self.store.tasks.clear_error()
        finally:
            self._is_syncing = False

    def _request(self, request: FrameRequest) -> None:
        if self.store.has_run and self.store.is_large:
            self._large_frames.start(request)
        elif self.store.has_run:
            self._large_frames.cancel()
            self._send(self._frames(request), request.is_draft)

    def _send_result(self, result: Result[FrameRequest, dict[int, Frame]]) -> None:
        def send() -> None:
            if result is self._large_frames.result and result.value is not None:
                self._send(result.value, result.key.is_draft)

        self.store.tasks.schedule_update(send)

    def _frames(self, request: FrameRequest) -> dict[int, Frame]:
        steps, is_draft = request
        # After a change of run, a view that it has no use for may be yet to hide.
        views = [v for v in self.views if v.is_shown and v.figure.applies(self.store.run)]
        frames = {}
        seconds = max(BLOCK_SECONDS, SECONDS_A_STEP * min(len(steps), MAX_STEPS))
        deadline = time.perf_counter() + seconds
        for step in (step for step in steps if 0 <= step <= self.store.steps):
            frames[step] = {
                model: values
                for view in views
                for model, values in view.frame(step, is_draft).items()
            }
            if time.perf_counter() > deadline:
                break
        return frames

    def _send(self, frames: dict[int, Frame], is_draft: bool) -> None:
        store = self.store
        if not (self._is_connected or store.tasks.session) and store.cursor in frames:
            with pn.io.hold(freeze=True):  # no browser plays them, as in a notebook's saved output
                apply(frames[store.cursor])
        self.layout.message = {
            "sent": time.perf_counter(),  # so that no two messages are equal
            "epoch": self._epoch,
            "move": self._move,
            "cursor": int(store.cursor),
            "playing": store.playing and self.is_shown,
            "last": int(store.steps),
            "grows": store.run.can_advance and not self._was_refused,
            "is_draft": is_draft,
            # As text, which is far smaller and quicker than Bokeh's own encoding of lists.
            "frames": as_json({step: by_id(frame) for step, frame in frames.items()}),
        }


class StepView(View, Generic[Drawn]):
    """A figure whose frames a player plays."""

    layout: Box

    def __init__(self, parent: View, player: Player, figure: Drawn, css: str = "fills") -> None:
        super().__init__(parent)
        self.player, self.figure = player, figure
        parts = [
            Chart(self, figure, shown=True) if part is figure.plot else BokehElement(for_box(part))
            for part in figure.parts
        ]
        self.layout = column(*parts, css=f"step-view {css}")
        player.views.append(self)

    def frame(self, step: int, is_draft: bool) -> Frame:
        store = self.store
        return self.figure.frame(store.snapshot_at(step), is_draft) if store.has_run else {}

    def update(self) -> None:
        self.player.refresh()

    def on_shown_or_hidden(self) -> None:
        super().on_shown_or_hidden()
        self.player.refresh()
