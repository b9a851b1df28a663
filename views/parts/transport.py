"""The controls that move the cursor. The browser's player answers them by itself."""

from typing import Any

from views.figures.progress import DEFAULT_SPEED, SPEEDS, Progress
from views.parts.boxes import prose, row
from views.parts.player import Player, StepView
from views.parts.view import View

SHEET = "assets/transport.css"


class Transport(View):
    """`before_end` and `remarks` are further controls. `end` names the button for the last step."""

    watches = ("run", "steps")

    def __init__(
        self,
        parent: View,
        player: Player,
        before_end: tuple[Any, ...] = (),
        remarks: tuple[Any, ...] = (),
        end: str = "Run to end",
        is_brief: bool = False,
    ) -> None:
        super().__init__(parent, player.store)
        controls, tag = self.controls, player.tag
        self.progress = StepView(self, player, Progress(is_brief), css="")
        buttons = row(
            controls.icon_button("first", "First step", css="", tags=tag("first")),
            controls.icon_button("back", "Step back", css="", tags=tag("back")),
            controls.button("Play", css="primary play", sheet=SHEET, tags=tag("play")),
            controls.icon_button("forward", "Step", css="", tags=tag("forward")),
        )
        speed = controls.select("Speed", SPEEDS, value=DEFAULT_SPEED, tags=tag("speed"))
        step = controls.field(
            "Current step", css="position unlabelled", sheet=SHEET, tags=tag("step")
        )
        self.layout = row(
            buttons,
            *before_end,
            controls.button(end, tags=tag("end")),
            speed,
            *remarks,
            row(prose("Step"), step, self.progress, css="" if is_brief else "readout"),
            player,
            css="transport wraps",
        )

    def update(self) -> None:
        if self.store.has_run:
            width = self.progress.figure.describe(self.store.run, self.store.steps)
            self.progress.layout.styles = {"width": f"{width:.1f}ch"}
            self.progress.refresh()
