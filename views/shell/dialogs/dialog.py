"""What every dialog is."""

from collections.abc import Callable
from typing import Any

import panel as pn

from views.parts.boxes import row, spring
from views.parts.view import View

SHEET = "shell/dialogs/dialog.css"


class Dialog(View):
    """It is built when first opened, and `update` is called each time that it opens."""

    title = ""
    width = "47em"

    def on_shown_or_hidden(self) -> None:
        self.refresh()

    def footer(self, label: str, action: Callable[[], Any]) -> pn.Row:
        return row(spring(), self.controls.button(label, action, "primary"))
