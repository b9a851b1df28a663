"""Labelled rows in one plot. Row n lies between y = n and y = n + 1, from the top down."""

from bokeh.models import HSpan, Text
from bokeh.plotting import figure

from sls.experiments.evidence import Evidence, Histograms, Spreads
from views.figures.palette import INK, RULE
from views.figures.plots import SMALL_FONT, fill, new_source

ROW_HEIGHT, AXIS_HEIGHT, MIN_HEIGHT = 42, 44, 260  # pixels


def height_for(evidence: Evidence) -> int:
    """In pixels, for the figure that draws it."""
    rows = len(evidence.series) if isinstance(evidence, Histograms) else 1
    rows = len(evidence.sets) if isinstance(evidence, Spreads) else rows
    return max(AXIS_HEIGHT + ROW_HEIGHT * rows, MIN_HEIGHT)


class StackedRows:
    def __init__(self, plot: figure) -> None:
        self.plot, self.labels = plot, new_source("x", "y", "floor", "text")
        plot.yaxis.visible = plot.ygrid.visible = False
        plot.min_border_left = 14
        plot.add_glyph(self.labels, HSpan(y="floor", line_color=RULE), level="underlay")
        plot.add_glyph(
            self.labels, Text(y_offset=4, text_baseline="top", **SMALL_FONT | {"text_color": INK})
        )

    def show(self, labels: list[str], left: float) -> None:
        self.plot.y_range.start = len(labels)
        fill(self.labels, [(left, row, row + 1, label) for row, label in enumerate(labels)])
