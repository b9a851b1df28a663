"""Panel's layouts and HTML pane, styled by class. `assets/layout.css` and `prose.css` have them."""

from typing import Any

import panel as pn
from markupsafe import escape

from views.assets import styles


def column(*children: Any, css: str = "", sheet: str = "", **options: Any) -> pn.Column:
    """`css` is class names. `sheet` is the path of one more style sheet."""
    return pn.Column(*children, **_styled(css, "layout", sheet) | options)


def row(*children: Any, css: str = "", sheet: str = "", **options: Any) -> pn.Row:
    return pn.Row(*children, **_styled(f"row {css}", "layout", sheet) | options)


def prose(html: str = "", css: str = "", sheet: str = "", **options: Any) -> pn.pane.HTML:
    """Only ever give it HTML from `render` or `Markup`, in which people's text is escaped."""
    return pn.pane.HTML(str(html), disable_math=True, **_styled(css, "prose", sheet) | options)


def say(pane: pn.pane.HTML, text: str) -> None:
    """Plain text, which stays text."""
    pane.object = str(escape(text))


def spring() -> pn.Row:
    """It takes up the spare room in a row."""
    return row(css="fills")


def with_class(part: pn.viewable.Viewable, name: str, wanted: bool) -> None:
    part.css_classes = [other for other in part.css_classes if other != name] + [name] * wanted


def set_visible(part: pn.viewable.Viewable, visible: bool) -> None:
    """With the class too, since a grid's own rule would outrank Bokeh's."""
    part.visible = visible
    with_class(part, "hidden", not visible)


def _styled(css: str, *sheets: str) -> dict[str, Any]:
    return {
        "css_classes": css.split(),
        "stylesheets": styles(*filter(None, sheets)),
        "margin": 0,
        "sizing_mode": None,
    }
