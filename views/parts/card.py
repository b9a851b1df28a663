"""A titled box that can be enlarged, and its plot saved as a picture."""

from typing import Any

from markupsafe import Markup

from views.assets import script
from views.parts.boxes import column, prose, row, spring, with_class
from views.parts.view import View

ENLARGED = 1.45  # as in layout.css
ESCAPE = "on-escape"  # a class: the Escape key presses such a button


class Card(View):
    def build(
        self,
        title: str,
        *body: Any,
        tools: tuple[Any, ...] = (),
        remark: Any = None,
        css: str = "",
        saves: bool = True,
    ) -> None:
        """Lay the card out. `remark` follows the title, and `tools` stand at the right."""
        self._heading = prose()
        self.save = self.controls.icon_button("save", "Save", visible=saves)
        self.save.js_on_click(code=script("save_picture"))
        self._enlarge = self.controls.icon_button("enlarge", "Enlarge", self._toggle_size)
        self.set_title(title)
        heading = row(
            self._heading,
            remark or spring(),
            *tools,
            self.save,
            self._enlarge,
            css="heading",
            sizing_mode="stretch_width",
        )
        self.layout = column(heading, *body, css=f"card {css}")

    def set_title(self, title: str) -> None:
        self._heading.object = str(Markup('<h2 style="margin-right: 0.6em">{}</h2>').format(title))
        self.save.label, self._enlarge.label = f"Save {title} as an image", f"Enlarge {title}"

    def options(self, label: str, *content: Any) -> tuple[Any, Any]:
        """Tools: a button, and the settings that it unfolds."""

        def toggle() -> None:
            popover.visible = not popover.visible
            with_class(button, ESCAPE, popover.visible)

        popover = column(*content, css="popover stack", visible=False)
        button = self.controls.icon_button("options", label, toggle)
        return button, popover

    def _toggle_size(self) -> None:
        is_enlarged = self.magnification == 1
        self.magnification = ENLARGED if is_enlarged else 1
        with_class(self.layout, "enlarged", is_enlarged)
        with_class(self._enlarge, ESCAPE, is_enlarged)
        for view in self.family():
            if "look" in view.follows:
                view.refresh()
