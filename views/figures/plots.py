"""Bokeh plots in the page's style, and the parts that many of them have."""

import math
import re
from collections.abc import Sequence
from typing import Any

from bokeh.core.property.vectorization import Field, value
from bokeh.models import (
    BasicTicker,
    ColorBar,
    ColorMapper,
    ColumnDataSource,
    CustomJS,
    CustomJSTransform,
    DataRange1d,
    GlyphRenderer,
    HoverTool,
    Legend,
    LegendItem,
    NumeralTickFormatter,
    Pane,
    Plot,
    Scatter,
    Title,
    UIElement,
)
from bokeh.models.dom import HTML
from bokeh.plotting import figure
from bokeh.transform import factor_cmap, transform
from markupsafe import Markup

from views.assets import script, stylesheet
from views.figures.figure import Figure
from views.figures.palette import CARD, EDGE, INK, RULE, SOFT

FONT = "Helvetica, Arial, sans-serif"  # Bokeh's own has no fallback
_SMALL = {"text_font_size": "11px", "text_font_style": "normal", "text_color": SOFT}
SMALL_FONT = _SMALL | {"text_font": value(FONT)}  # for glyphs, to which a string names a column
GUIDE_FONT = _SMALL | {"text_font": FONT}  # for axes, titles and legends
NO_AXES = {"x_axis_type": None, "y_axis_type": None}
CENTRED = {"text_font": value(FONT), "text_align": "center", "text_baseline": "middle"}
# Workaround (Bokeh 3.9): a repaint leaves the earlier theme's colour on the top and left edges.
PLOT_STYLES = {"clip-path": "inset(2px 0 0 2px)", "contain": "strict"}
TIP_STYLE = f"white-space: pre-line; font: 12px/1.35 sans-serif; color: {INK}; max-width: 46em"
MATHS = re.compile(r"\$(?=\$)|\\(?=[(\[])")  # Bokeh typesets what follows $$, \( or \[
TEXT_STYLES = [stylesheet("prose") + stylesheet("figures/texts/step.css")]


def new_plot(owner: Figure[Any], **options: Any) -> figure:
    """An empty plot in the page's style.

    Draw on it with `add_glyph`. `plot.line` and its kin take over twice as long, because they also
    make glyphs for selecting and muting.
    """
    defaults = {"width": 440, "height": 360, "min_border": 4}
    footnote = {"data-footnote": owner.footnote} if owner.footnote else {}
    plot = figure(
        tools=[],
        toolbar_location=None,
        background_fill_color=CARD,
        border_fill_color=CARD,
        outline_line_color=None,
        html_attributes={"role": "img", "aria-label": owner.description, **footnote},
        context_menu=None,
        **defaults | options,
    )
    plot.x_range.syncable = plot.y_range.syncable = False
    for axis in plot.axis:
        style_axis(axis)
    for axis in plot.yaxis:
        hide_axis_line(axis)
    for grid in plot.grid:
        grid.update(grid_line_color=RULE, visible=grid.dimension == 1)
    return plot


def style_axis(axis: Any) -> None:
    axis.update(axis_line_color=EDGE, major_tick_line_color=EDGE, minor_tick_line_color=None)
    axis.update(major_tick_in=0, major_tick_out=4, minor_tick_out=0, axis_label_standoff=4)
    axis.update(**_prefixed("major_label", GUIDE_FONT), **_prefixed("axis_label", GUIDE_FONT))


def hide_axis_line(axis: Any) -> None:
    axis.update(axis_line_color=None, major_tick_line_color=None, major_tick_out=0)


def whole_numbers(*axes: Any) -> None:
    """Ticks only at whole numbers, with thousands separated."""
    for axis in axes:
        axis.formatter, axis.ticker.min_interval = NumeralTickFormatter(format="0,0"), 1


def add_title(plot: figure, place: str, text: str = " ", **options: Any) -> Title:
    """A line of text beside a plot. Unlike an axis label, it can change at no cost."""
    title = Title(text=text, standoff=2, **GUIDE_FONT | options)
    plot.add_layout(title, place)
    return title


def add_legend(plot: figure, items: dict[str, Any], place: str = "below", **options: Any) -> Legend:
    """A legend in one row. `items` gives the renderer for each label."""
    legend = Legend(
        items=[LegendItem(label=label, renderers=[drawn]) for label, drawn in items.items()],
        border_line_color=None,
        background_fill_color=CARD,
        label_height=14,
        glyph_height=18,
        glyph_width=18,
        **_prefixed("label", GUIDE_FONT),
    )
    legend.update(orientation="horizontal", location="left", margin=0, padding=0, spacing=12)
    legend.update(**options)
    plot.add_layout(legend, place)
    return legend


def add_colour_bar(
    plot: figure, shades: ColorMapper, title: str, number_format: str = "0,0", place: str = "right"
) -> ColorBar:
    size = {"height": 7, "width": 160, "location": "right"} if place == "below" else {"width": 9}
    bar = ColorBar(
        color_mapper=shades,
        title=title,
        ticker=BasicTicker(desired_num_ticks=3 if place == "below" else 4),
        formatter=NumeralTickFormatter(format=number_format),
        padding=4,
        background_fill_color=CARD,
        major_tick_line_color=None,
        **_prefixed("major_label", GUIDE_FONT) | _prefixed("title", GUIDE_FONT) | size,
    )
    bar.ticker.min_interval = 0 if "%" in number_format else 1
    plot.add_layout(bar, place)
    return bar


def add_tooltips(plot: figure, *renderers: Any, tips: str = "@tip") -> None:
    """A tooltip from columns. Bokeh escapes their values, and line breaks in them are kept."""
    text = f'<div style="{TIP_STYLE}">{tips}</div>'
    plot.add_tools(HoverTool(renderers=list(renderers), tooltips=text))


def not_maths(text: str) -> str:
    """A user's text for an axis or a title. A zero-width space keeps it from being typeset."""
    return MATHS.sub("\\g<0>\u200b", text)


def new_source(*columns: str) -> ColumnDataSource:
    return ColumnDataSource({name: [] for name in columns}, syncable=False)


def one_row() -> ColumnDataSource:
    """The source of a single glyph, whose coordinates are constants."""
    return ColumnDataSource({"row": [0]}, syncable=False)


def no_points() -> ColumnDataSource:
    """The source of a glyph that only a legend shows."""
    return ColumnDataSource({"x": [math.nan], "y": [math.nan]}, syncable=False)


def legend_marker(plot: figure, **style: Any) -> GlyphRenderer:
    return plot.add_glyph(no_points(), Scatter(**style))


def fill(source: ColumnDataSource, rows: Sequence[tuple[Any, ...]]) -> None:
    """Replace a source's data by rows, whose values are in the order of its columns."""
    source.data = {name: [row[at] for row in rows] for at, name in enumerate(source.data)}


def new_text(*classes: str) -> HTML:
    """A place for HTML. A frame can change it without any layout, which is not so for a Div."""
    return HTML(html="", tags=list(classes))


def with_tooltip(text: str) -> Markup:
    """Plain text for a line that may be too short for it."""
    return Markup('<span title="{0}">{0}</span>').format(text)


def for_box(part: Plot | HTML) -> UIElement:
    """A part of a figure, styled to fill a box. A plot with the class "strip" keeps its height."""
    if isinstance(part, HTML):
        return Pane(elements=[part], css_classes=part.tags, stylesheets=TEXT_STYLES)
    is_strip = "strip" in part.css_classes
    part.update(sizing_mode="stretch_width", width=None, height=part.height if is_strip else None)
    stretched = {"flex": "1 1 0", "height": "0", "min-height": "90px"}
    part.styles = PLOT_STYLES | ({"flex": "none"} if is_strip else stretched)
    return part


def coloured_by(column: str, colours: dict[str, str]) -> Field:
    """Columns hold kinds and never colours, so that the theme can change without them."""
    return factor_cmap(column, list(colours.values()), list(colours))


def fitted_font_size(
    plot: figure, source: ColumnDataSource, largest: float = 22, smallest: float = 7
) -> Field:
    """A size that fits the box in the columns `room_x` and `room_y`, however large the plot is."""
    fit = CustomJSTransform(
        args={"plot": plot, "source": source, "largest": largest, "smallest": smallest},
        v_func=script("fitted_font_size"),
    )
    redraw_on_resize(plot, source)
    return transform("room_x", fit)


def redraw_on_resize(plot: figure, source: ColumnDataSource) -> None:
    redraw = CustomJS(args={"source": source}, code="source.change.emit()")
    plot.js_on_change("inner_width", redraw)
    plot.js_on_change("inner_height", redraw)
    for axis in (plot.x_range, plot.y_range):
        if isinstance(axis, DataRange1d):  # it follows new data only after that has been sized
            axis.js_on_change("start", redraw)
            axis.js_on_change("end", redraw)


def _prefixed(prefix: str, values: dict[str, Any]) -> dict[str, Any]:
    return {f"{prefix}_{name}": each for name, each in values.items()}
