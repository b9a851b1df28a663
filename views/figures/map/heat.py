"""A scale of shades, with its bar."""

from bokeh.models import BasicTicker, ColorBar, LinearColorMapper
from bokeh.plotting import figure

from views.figures.palette import CARD, SOFT


def add_colour_bar(plot: figure, shades: LinearColorMapper, title: str) -> ColorBar:
    bar = ColorBar(
        color_mapper=shades,
        ticker=BasicTicker(desired_num_ticks=5, min_interval=1),
        title=title,
        title_text_font_size="11px",
        title_text_font_style="normal",
        title_text_color=SOFT,
        major_label_text_font_size="11px",
        major_label_text_color=SOFT,
        major_tick_line_color=None,
        background_fill_color=CARD,
        width=10,
        padding=6,
    )
    plot.add_layout(bar, "right")
    return bar
