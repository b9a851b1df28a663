"""The base class of dialogs."""

from collections.abc import Callable
from typing import Any

from views.parts.boxes import row, spacer
from views.parts.panel_bases import Box
from views.parts.view import View

SHEET = "shell/dialogs/dialog.css"


class Dialog(View):
    """It is built when first opened, and `update` is called each time that it opens."""

    title = ""
    width = "47em"

    def on_shown_or_hidden(self) -> None:
        self.refresh()

    def footer(self, label: str, action: Callable[[], Any]) -> Box:
        return row(spacer(), self.controls.button(label, action, "primary"))
