"""A titled box that can be enlarged, and saved as a picture."""

from typing import Any

from markupsafe import Markup

from views.parts.boxes import column, prose, row, side_note, spacer, toggle_class
from views.parts.picture_menu import PictureMenu
from views.parts.popover import ESCAPE, Popover
from views.parts.view import View

ENLARGED = 1.45  # as in layout.css


class Card(View):
    def build(
        self,
        title: str,
        *body: Any,
        tools: tuple[Any, ...] = (),
        remark: Any = "",
        css: str = "",
        saves: bool = True,
    ) -> None:
        """Lay the card out. `remark` follows the title, and `tools` stand at the right.

        A card that is only a form has no picture that it `saves`.
        """
        self._heading = prose()
        menu = PictureMenu(self)
        self.save = self.controls.icon_button("save", "Save", menu.open, visible=saves)
        self._enlarge = self.controls.icon_button("enlarge", "Enlarge", self._toggle_size)
        self.set_title(title)
        buttons = *tools, self.save, self._enlarge, menu
        if isinstance(remark, str):
            remark = side_note(remark) if remark else spacer()
        heading = row(self._heading, remark, *buttons, css="heading")
        self.layout = column(heading, *body, css=f"card {css}")

    def set_title(self, title: str) -> None:
        self._heading.set_text(Markup('<h2 style="margin-right: 0.6em">{}</h2>').format(title))
        self.save.label, self._enlarge.label = f"Save {title} as an image", f"Enlarge {title}"

    def options(self, label: str, *content: Any) -> tuple[Any, Any]:
        """Tools: a button, and the settings that it unfolds."""
        popover = Popover(self, label, *content)
        return popover.button, popover

    def _toggle_size(self) -> None:
        is_enlarged = self.magnification == 1
        self.magnification = ENLARGED if is_enlarged else 1
        toggle_class(self.layout, "enlarged", is_enlarged)
        toggle_class(self._enlarge, ESCAPE, is_enlarged)
        for view in self.descendants():
            if "appearance" in view.watches:
                view.refresh()
