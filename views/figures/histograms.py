"""Histograms, one above the other on the same bins."""

from bokeh.models import Quad, Range1d, Text

from sls.experiments.evidence import Histograms
from sls.model.wording import number
from views.figures.figure import Figure
from views.figures.log_axis import hue_of, log_plot, show_log_range
from views.figures.palette import CARD, HUES
from views.figures.plots import (
    SMALL_FONT,
    add_tooltips,
    coloured_by,
    fill,
    new_plot,
    new_source,
    whole_numbers,
)
from views.figures.stacked_rows import StackedRows

TALLEST, LOWEST = 0.68, 0.015  # of a bar, in rows


class HistogramRows(Figure[Histograms]):
    """Runs that met the cutoff are stacked on top, hollow."""

    title, description = "Histograms", "A histogram for each algorithm, one above the other"
    is_logarithmic = False

    def __init__(self) -> None:
        if self.is_logarithmic:
            plot = log_plot(self, y_range=Range1d(1, 0))
        else:
            plot = new_plot(self, x_range=Range1d(), y_range=Range1d(1, 0), min_border_right=14)
            whole_numbers(plot.xaxis)
        self.plot, self.rows, hue = plot, StackedRows(plot), coloured_by("hue", HUES)
        self.solid = new_source("left", "right", "top", "bottom", "hue", "tip")
        self.hollow = new_source(*self.solid.data)
        self.scales = new_source("x", "y", "text")
        bars = (
            plot.add_glyph(self.solid, Quad(fill_color=hue, line_color=CARD, line_width=0.6)),
            plot.add_glyph(self.hollow, Quad(fill_color=CARD, line_color=hue)),
        )
        plot.add_glyph(
            self.scales, Text(y_offset=4, text_baseline="top", text_align="right", **SMALL_FONT)
        )
        add_tooltips(plot, *bars)

    def draw(self, histograms: Histograms) -> str:
        edges, unit = histograms.edges.tolist(), histograms.unit
        if histograms.is_logarithmic:
            show_log_range(self.plot, edges[0], edges[-1], histograms.quantity)
        else:
            self.plot.x_range.update(start=edges[0], end=edges[-1])
            self.plot.xaxis.axis_label = histograms.quantity
        self.rows.show(list(histograms.series), edges[0])
        solid, hollow, scales = list[tuple](), list[tuple](), []
        for row, (exact, censored) in enumerate(histograms.series.values()):
            tallest = int((exact + censored).max())
            scales.append((edges[-1], row, f"{unit} in the tallest bar: {tallest:,}"))
            for left, right, *counts in zip(edges, edges[1:], exact, censored, strict=False):
                bottom = row + 1.0
                for bars, count, kind in zip(
                    (solid, hollow), counts, ("", " cut off"), strict=True
                ):
                    if count:
                        top = bottom - max(TALLEST * count / tallest, LOWEST)
                        tip = f"{unit}{kind}: {number(count)}"
                        bars.append((left, right, top, bottom, hue_of(row), tip))
                        bottom = top
        fill(self.solid, solid)
        fill(self.hollow, hollow)
        fill(self.scales, scales)
        if unit == "tries":
            return "A try ends at a restart, a solution or the cutoff."
        return "Hollow bars are runs that met the cutoff: they would have counted more."


class LogHistogramRows(HistogramRows):
    is_logarithmic = True
