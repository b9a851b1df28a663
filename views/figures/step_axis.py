"""Plots whose x axis is the run's steps. Those that share a range zoom and pan together."""

from typing import Any

from bokeh.models import Range1d, Span, WheelZoomTool
from bokeh.plotting import figure

from views.figures.figure import Figure
from views.figures.palette import RED
from views.figures.plots import new_plot, whole_numbers

MIN_STEPS = 12  # in view, at the closest zoom
LABEL_WIDTH = 112  # pixels to the left of the steps, so that stacked plots line up
STEP_AXIS = "step axis"  # a tag: a click on such a plot moves the cursor


def step_range(first: int = 0, last: int = 1) -> Range1d:
    return Range1d(first - 0.5, last + 0.5)


def step_plot(owner: Figure[Any], steps: Range1d | None, **options: Any) -> figure:
    """The wheel zooms it. With Shift, the player pans it instead."""
    options = {"min_border_left": LABEL_WIDTH, "min_border_right": 14} | options
    plot = new_plot(owner, x_range=steps or step_range(), tags=[STEP_AXIS], **options)
    zoom = WheelZoomTool(dimensions="width", maintain_focus=False, zoom_on_axis=False)
    plot.add_tools(zoom)
    plot.toolbar.active_scroll = zoom
    whole_numbers(plot.xaxis)
    return plot


def add_cursor(plot: figure) -> Span:
    """A line that a frame moves by its `location`. On the overlay, it repaints nothing else."""
    cursor = Span(
        dimension="height", line_color=RED, line_width=1.6, level="overlay", name="cursor"
    )
    plot.add_layout(cursor)
    return cursor
