"""A Bokeh layout as one HTML file that asks no host for anything, and the boxes to build it of."""

import json
from functools import cache
from typing import Any

from bokeh.document import Document
from bokeh.embed import components, json_item
from bokeh.events import DocumentReady
from bokeh.models import Button, CustomJS, InlineStyleSheet, Pane, UIElement
from bokeh.resources import Resources
from markupsafe import Markup, escape

from sls import Run
from views.assets import render, stylesheet
from views.assets.icons import icon_styles
from views.assets.pictures import menu_html, picture_script
from views.figures.palette import css_variables
from views.figures.plots import for_box, new_text

CONTROL_STYLES = [stylesheet("controls"), stylesheet("assets/transport.css")]


def as_html(root: UIElement, title: str, when_ready: CustomJS | None = None) -> str:
    # Workaround (Panel 1.9): `file_html` would link Panel's scripts too, which are not in the file.
    start, place = components(_in_a_document(root, picture_menu(), *filter(None, [when_ready])))
    parts = {"bokeh": bokeh_scripts(), "start": start, "place": place}
    return str(render("exports/document.jinja", title=title, **parts))


def as_item(root: UIElement, when_ready: CustomJS) -> str:
    """JSON for `Bokeh.embed.embed_item`, in a page with `bokeh_scripts` and a `picture_menu`."""
    return json.dumps(json_item(_in_a_document(root, when_ready)), separators=(",", ":"))


def bokeh_scripts() -> list[str]:
    return Resources("inline", components=["bokeh", "bokeh-widgets"]).js_raw


def picture_menu() -> CustomJS:
    """To run once in a page. It serves the save buttons of all its cards."""
    return CustomJS(args={"menu": menu_html()}, code=picture_script("menu", "offline"))


def _in_a_document(root: UIElement, *when_ready: CustomJS) -> UIElement:
    sheet_of = cache(lambda css: InlineStyleSheet(css=css))  # so that each is written once
    for box in root.select({"type": UIElement}):
        box.stylesheets = [sheet_of(s) if isinstance(s, str) else s for s in box.stylesheets]
    document = Document()
    document.add_root(root)
    document.js_on_event(DocumentReady, *when_ready)
    return root


def page_box(*children: UIElement) -> Pane:
    """It fills the window."""
    return column(
        *children, css="flipscope whole-page", styles=css_variables() | {"height": "100%"}
    )


def column(*children: UIElement, css: str = "", sheet: str = "", **options: Any) -> Pane:
    sheets = [stylesheet(name) for name in ("layout", sheet) if name]
    return Pane(elements=list(children), css_classes=css.split(), stylesheets=sheets, **options)


def row(*children: UIElement, css: str = "", **options: Any) -> Pane:
    return column(*children, css=f"row {css}", **options)


def prose(text: str, css: str = "", **options: Any) -> Pane:
    """Markup is shown as HTML. Any other text stays text."""
    node = new_text(*css.split())
    node.html, box = str(escape(text)), for_box(node)
    box.update(**options)
    return box


def subject_of(run: Run, step: int) -> Markup:
    leg = run.trace.leg_at(step)
    subject = Markup("<strong>{}</strong>, seed {}, on <strong>{}</strong>")
    return subject.format(leg.title, leg.seed, run.formula.name)


def top_bar(subject: Markup, remark: str, *buttons: Button) -> Pane:
    parts = (
        prose(Markup("<h1>Flipscope</h1>")),
        prose(subject, styles={"flex": "0 1 auto", "overflow-wrap": "anywhere"}),
        prose(remark, "hint side-note grows"),
    )
    styles = {"background": "var(--card)", "padding": "8px 12px", "gap": "12px"}
    return row(*parts, *buttons, css="top-bar", styles=styles)


def button(label: str, css: str = "", icon: str = "", **options: Any) -> Button:
    if icon:
        css = f"icon has-icon {css}"
        options |= {"styles": icon_styles(icon), "html_attributes": {"title": label}}
    return Button(
        label=label, css_classes=css.split(), stylesheets=CONTROL_STYLES, margin=0, **options
    )
