"""A Bokeh layout as one HTML file that asks no host for anything, and the boxes to build it of."""

from typing import Any

from bokeh.document import Document
from bokeh.embed import components
from bokeh.events import DocumentReady
from bokeh.models import Button, Column, CustomJS, Div, LayoutDOM, Plot, Row, SVGIcon
from bokeh.resources import Resources
from markupsafe import Markup

from views.assets import render, script, styles
from views.assets.icons import icon_svg
from views.figures.palette import css_variables
from views.figures.plots import new_text


def as_html(root: LayoutDOM, title: str, when_ready: CustomJS | None = None) -> str:
    document = Document()
    document.add_root(root)
    if when_ready:
        document.js_on_event(DocumentReady, when_ready)
    # `file_html` would also link the scripts of Panel's models, which are not in the file.
    bokeh = Resources("inline", components=["bokeh", "bokeh-widgets"]).js_raw
    start, place = components(root)
    return str(render("exports/document.jinja", title=title, bokeh=bokeh, start=start, place=place))


def surface(*children: LayoutDOM) -> Column:
    """It fills the window."""
    return stack(
        *children, css="flipscope whole-page", styles=css_variables(), sizing_mode="stretch_both"
    )


def stack(*children: LayoutDOM, css: str = "", sheet: str = "", **options: Any) -> Column:
    sheets = styles("layout", *filter(None, [sheet]))
    return Column(children=list(children), css_classes=css.split(), stylesheets=sheets, **options)


def line(*children: LayoutDOM, css: str = "", **options: Any) -> Row:
    classes = ["row", *css.split()]
    return Row(
        children=list(children), css_classes=classes, stylesheets=styles("layout"), **options
    )


def words(html: str, css: str = "", **options: Any) -> Div:
    text = new_text(*css.split())
    text.update(text=str(html), **options)
    return text


def button(label: str, css: str = "", icon: str = "", **options: Any) -> Button:
    if icon:
        css, options = f"icon {css}", options | {"icon": SVGIcon(svg=icon_svg(icon), size="1.15em")}
    return Button(
        label=label,
        css_classes=css.split(),
        stylesheets=styles("controls", "transport"),
        margin=0,
        **options,
    )


def card(title: str, *parts: LayoutDOM, remark: LayoutDOM | None = None, css: str = "") -> Column:
    plots = [part for part in parts if isinstance(part, Plot)]
    for plot in plots:
        is_strip = "strip" in plot.css_classes
        plot.update(
            sizing_mode="stretch_width" if is_strip else "stretch_both",
            width=None,
            height=plot.height if is_strip else None,
        )
    save = button(f"Save {title} as an image", "quiet", "save", visible=bool(plots))
    save.js_on_click(CustomJS(code=script("save_picture")))
    name = words(Markup('<h2 style="margin-right: 0.6em">{}</h2>').format(title))
    return stack(
        line(name, remark or words("", "line fills"), save, css="heading"),
        *parts,
        css=f"card {css}",
    )
