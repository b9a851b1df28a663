"""A titled box of an offline file."""

from bokeh.model import Model
from bokeh.models import Pane, Plot, UIElement
from bokeh.models.dom import HTML
from markupsafe import Markup

from views.exports.document import button, column, prose, row
from views.figures.plots import for_box


def card(
    title: str, *parts: Model, caption: str = "", remark: UIElement | None = None, css: str = ""
) -> Pane:
    """`parts` are those of figures, or boxes."""
    save = button(f"Save {title} as an image", "quiet saves-picture", "save")
    name = prose(Markup('<h2 style="margin-right: 0.6em">{}</h2>').format(title))
    heading = row(name, remark or column(css="grows"), save, css="heading")
    captions = [prose(caption, "hint")] if caption else []
    boxes = [for_box(part) if isinstance(part, Plot | HTML) else part for part in parts]
    return column(heading, *captions, *boxes, css=f"card {css}")
