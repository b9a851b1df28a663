"""Boxes and text, styled by class. `assets/layout.css` and `prose.css` have the classes."""

from typing import Any

import panel as pn
from markupsafe import escape

from views.parts.panel_bases import Box, PanelColumn, Styled


class Prose(Styled, pn.pane.HTML):
    def set_text(self, text: str) -> None:
        """Markup, as `render` gives it, is shown as HTML. Any other text stays text."""
        self.object = str(escape(text))


def prose(text: str = "", css: str = "", sheet: str = "", **options: Any) -> Prose:
    return Prose(str(escape(text)), disable_math=True, **styling("prose", css, sheet) | options)


def side_note(text: str = "") -> Prose:
    """A hint that takes the spare room in a row, and a second line if that is too little."""
    return prose(text, "hint side-note grows")


def column(*children: Any, css: str = "", sheet: str = "", **options: Any) -> Box:
    return Box(*children, **styling("layout", css, sheet) | options)


def row(*children: Any, css: str = "", sheet: str = "", **options: Any) -> Box:
    return column(*children, css=f"row {css}", sheet=sheet, **options)


def panel_column(*boxes: Any, css: str = "", sheet: str = "", **options: Any) -> PanelColumn:
    return PanelColumn(*boxes, **styling("layout", f"panel-column {css}", sheet) | options)


def spacer() -> Box:
    """It takes up the spare room in a row."""
    return column(css="grows")


def styling(kind: str, css: str = "", sheet: str = "") -> dict[str, Any]:
    """Options for a component. `css` is class names, and `sheet` the path of one more sheet."""
    return {
        "css_classes": css.split(),
        "stylesheets": [kind, sheet] if sheet else [kind],
        "margin": 0,
        "sizing_mode": None,
    }


def toggle_class(part: pn.viewable.Viewable, name: str, wanted: bool) -> None:
    if wanted != (name in part.css_classes):
        part.css_classes = [other for other in part.css_classes if other != name] + [name] * wanted
