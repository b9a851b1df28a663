"""The server's half of the player: it sends frames ahead, and hears where the browser is.

The browser's half is `assets/player.js`.
"""

import asyncio
import time
import uuid
from typing import Any, Generic, TypeVar

import panel as pn
import param
from bokeh.models import Div, Plot

from sls import InputError
from sls.model.checks import whole_number
from views.assets import script
from views.figures.frames import Frame, StepFigure, apply, as_json, by_id
from views.parts.boxes import column, prose
from views.parts.chart import Chart
from views.parts.view import View
from views.state.jobs import in_thread
from views.state.recording import STEPS_AHEAD, extend, move_to, run_to_end
from views.state.store import Store

Drawn = TypeVar("Drawn", bound=StepFigure)

BLOCK_SECONDS = 0.025  # spent on one block of frames, so that other visitors get their turn
SECONDS_A_STEP, MOST_STEPS = 0.003, 25  # a longer block for fast play, which short ones starve
# An answer that is written while Bokeh still acknowledges the question is held back for 10 ms.
ACKNOWLEDGING = 0.001  # seconds


class PlayerLine(pn.custom.JSComponent):
    """The line between the two halves."""

    _esm = script("spare_rows", "player", "keys", "pointing", "live")

    key = param.String(doc="The tags of the player's controls begin with it.")
    message = param.String(doc="JSON: the cursor, the run's end, and some frames.")


class Player(View):
    follows = ("run", "steps", "window")

    def __init__(self, parent: View, store: Store | None = None) -> None:
        super().__init__(parent, store)
        self.views: list[Played[Any]] = []
        self.layout = PlayerLine(
            key=uuid.uuid4().hex, width=0, height=0, margin=0, styles={"position": "absolute"}
        )
        self.layout.on_msg(lambda event: self.store.workplace.act(self._hear, event.data))
        self._epoch = 0  # frames of an earlier one are out of date
        self._move = 0  # counts the server's moves of the cursor, which overrule the browser's
        self._is_connected = self._is_hearing = False
        self._was_refused = False  # more steps, so that the browser must stop asking
        self._making = asyncio.Lock()
        self.store.param.watch(self._moved, "cursor", onlychanged=False)
        self.store.param.watch(self._moved, "playing")

    def tag(self, control: str) -> list[str]:
        """The tags by which the browser finds one of its controls, such as "play"."""
        return [f"{self.layout.key} {control}"]

    def update(self) -> None:
        self._epoch += 1
        self._was_refused = False
        self._deliver_cursor()

    def on_shown_or_hidden(self) -> None:
        self.store.playing = False
        self._move += 1
        self.refresh()

    def _moved(self, *_changes: object) -> None:
        if not self._is_hearing:
            self._move += 1
            self.store.workplace.soon(self._deliver_cursor)

    def _deliver_cursor(self) -> None:
        self._deliver([self.store.cursor] if self.is_shown else [], self.store.playing)

    async def _hear(self, report: dict[str, Any]) -> None:
        store, self._is_connected = self.store, True
        await asyncio.sleep(ACKNOWLEDGING)
        if report["move"] == self._move and self.is_shown:
            self._follow(int(report["cursor"]), bool(report["playing"]))
        match report:
            case {"typed": str(text)}:
                await move_to(store, whole_number(text, "The step"))
            case {"end": True}:
                await run_to_end(store)
            case {"viewed": [int(first), int(length)]} if length > 0:
                store.look_at(first, length)
            case {"selected": [int(first), int(last)]}:
                store.selection = (first, last) if 0 <= first < last <= store.steps else None
            case {"wanted": [int(first), *_] as steps} if self.is_shown:
                if max(steps) > store.steps and not self._was_refused:
                    recording = self._record_past(first, max(steps))
                    if first > store.steps:
                        await recording
                    else:
                        store.spawn(recording)
                self._deliver(steps, bool(report["playing"]))

    async def _record_past(self, first: int, last: int) -> None:
        try:
            await extend(self.store, last + max(STEPS_AHEAD, 4 * (last - first)))
        except InputError as refusal:
            self._was_refused = True
            if self.store.playing or self.store.cursor >= first:  # else nobody has asked for them
                self.store.tell(str(refusal), is_error=True)

    def _follow(self, cursor: int, playing: bool) -> None:
        self._is_hearing = True
        try:
            self.store.playing = playing
            if cursor != self.store.cursor:
                self.store.seek(cursor)
        finally:
            self._is_hearing = False

    def _deliver(self, steps: list[int], hasty: bool) -> None:
        run = self.store.run
        if run is None:
            return
        if not self.store.is_large:
            self._send(self._frames(steps, hasty), hasty)
        else:
            self.store.spawn(self._deliver_aside(steps, hasty, self._epoch))

    async def _deliver_aside(self, steps: list[int], hasty: bool, epoch: int) -> None:
        async with self._making:
            frames = await in_thread(
                lambda: self._frames(steps if epoch == self._epoch else [], hasty)
            )
        self.store.workplace.soon(lambda: self._send(frames if epoch == self._epoch else {}, hasty))

    def _frames(self, steps: list[int], hasty: bool) -> dict[int, Frame]:
        # After a change of run, a view that it has no use for may be yet to hide.
        views = [v for v in self.views if v.is_shown and v.figure.applies(self.store.run)]
        frames = {}
        seconds = max(BLOCK_SECONDS, SECONDS_A_STEP * min(len(steps), MOST_STEPS))
        deadline = time.perf_counter() + seconds
        for step in (step for step in steps if 0 <= step <= self.store.steps):
            frames[step] = {
                model: values for view in views for model, values in view.frame(step, hasty).items()
            }
            if time.perf_counter() > deadline:
                break
        return frames

    def _send(self, frames: dict[int, Frame], hasty: bool) -> None:
        store = self.store
        is_unattended = not (self._is_connected or store.workplace.is_served)
        if is_unattended and store.cursor in frames:  # for notebooks and files
            with pn.io.hold(freeze=True):  # or Bokeh lists all its models after each text
                apply(frames[store.cursor])
                for view in self.views:
                    view.copy_texts()
        self.layout.message = as_json(
            {
                "sent": time.monotonic(),  # so that no two messages are equal
                "epoch": self._epoch,
                "move": self._move,
                "cursor": store.cursor,
                "playing": store.playing and self.is_shown,
                "last": store.steps,
                "grows": store.run.can_advance and not self._was_refused,
                "hasty": hasty,
                "frames": {step: by_id(frame) for step, frame in frames.items()},
            }
        )


class Played(View, Generic[Drawn]):
    """A figure of one step, in the page. `parts` are its plot and its texts, as Panel objects."""

    def __init__(self, parent: View, player: Player, figure: Drawn, css: str = "fills") -> None:
        super().__init__(parent)
        self.player, self.figure = player, figure
        self.parts = [
            Chart(self, part) if isinstance(part, Plot) else _pane_for(part)
            for part in figure.parts
        ]
        self.layout = column(*self.parts, css=f"played {css}")
        player.views.append(self)

    def frame(self, step: int, hasty: bool) -> Frame:
        return self.figure.frame(self.store.snapshot_at(step), hasty) if self.store.run else {}

    def update(self) -> None:
        self.player.refresh()

    def on_shown_or_hidden(self) -> None:
        super().on_shown_or_hidden()
        self.player.refresh()

    def copy_texts(self) -> None:
        for part, shown in zip(self.figure.parts, self.parts, strict=True):
            if isinstance(part, Div):
                shown.object = str(part.text)


def _pane_for(text: Div) -> pn.pane.HTML:
    """Changing a Div lays the page out again, and changing a pane does not."""
    return prose(css=" ".join(text.css_classes), stylesheets=list(text.stylesheets), tags=[text.id])
