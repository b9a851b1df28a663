"""A button that unfolds some settings."""

from typing import Any

from views.parts.boxes import column, toggle_class
from views.parts.view import View

ESCAPE = "on-escape"  # a class: the Escape key presses such a button


class Popover(View):
    """Lay it out beside its `button`. The browser gets the content when it is first opened."""

    def __init__(self, parent: View, label: str, *content: Any, **button: Any) -> None:
        super().__init__(parent)
        self._content = list(content)
        self.button = self.controls.icon_button("options", label, self.toggle, **button)
        self.layout = self._box = column(css="popover stack")
        self.set_shown(False)

    def toggle(self) -> None:
        """Only one is open at a time."""
        opens, others = not self.is_shown, self.root.descendants()
        for popover in (view for view in others if isinstance(view, Popover)):
            popover.set_shown(opens and popover is self)

    def set_shown(self, shown: bool) -> None:
        super().set_shown(shown)
        toggle_class(self.button, ESCAPE, shown)

    def update(self) -> None:
        self._box.objects = self._content
