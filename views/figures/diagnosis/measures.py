"""The two curves behind the field's standard measures."""

import numpy as np
from bokeh.models import HSpan, Line, Range1d, Scatter

from sls.diagnosis.measures import CUTOFF, Measures, measures
from views.figures.figure import Figure, Focus
from views.figures.palette import BLUE, GREY
from views.figures.plots import (
    add_legend,
    add_tooltips,
    fill,
    new_plot,
    new_source,
    one_row,
    whole_numbers,
)

MAX_LAGS = 600


class MobilityCurve(Figure[Measures]):
    name, title = "mobility", "Mobility"
    description = "Mean Hamming distance by the number of steps between two assignments"

    def __init__(self, steps: Range1d | None = None) -> None:
        self.plot = plot = new_plot(
            self, y_range=Range1d(), x_axis_label="window, in steps", y_axis_label="mean distance"
        )
        whole_numbers(plot.xaxis)
        self.curve = new_source("x", "y")
        plot.add_glyph(self.curve, Line(line_color=BLUE, line_width=2))
        points = plot.add_glyph(self.curve, Scatter(size=5, fill_color=BLUE, line_color=BLUE))
        add_tooltips(plot, points, tips="@y{0,0.0} flips apart after @x{0,0} steps")

    def compute(self, focus: Focus) -> Measures:
        return measures(focus.run, *focus.recent)

    def draw(self, data: Measures) -> str:
        fill(self.curve, [(0, 0), *data.mobility.items()])
        self.plot.y_range.end = 1.05 * max([1, *data.mobility.values()])
        return "How far so many steps take it. A level curve goes nowhere."


class AutocorrelationCurve(Figure[Measures]):
    name, title = "autocorrelation", "Autocorrelation"
    description = "Autocorrelation of the number of false clauses, or of the cost, by lag"

    def __init__(self, steps: Range1d | None = None) -> None:
        self.plot = plot = new_plot(
            self, y_range=Range1d(0, 1.03), x_axis_label="lag, in steps", y_axis_label="correlation"
        )
        whole_numbers(plot.xaxis)
        self.curve = new_source("x", "y")
        cutoff = plot.add_glyph(one_row(), HSpan(y=CUTOFF, line_color=GREY, line_dash="dashed"))
        plot.add_glyph(self.curve, Line(line_color=BLUE, line_width=2))
        add_legend(plot, {"1/e": cutoff}, "above")

    def compute(self, focus: Focus) -> Measures:
        return measures(focus.run, *focus.recent)

    def draw(self, data: Measures) -> str:
        if not data.autocorrelation_length:
            fill(self.curve, [])
            return f"The {data.series} hardly changes in these steps, so it has none."
        values = np.append(1, data.autocorrelation)
        lags = np.arange(0, len(values), max(len(values) // MAX_LAGS, 1))
        self.curve.data = {"x": lags, "y": values[lags]}
        self.plot.y_range.start = min(float(values.min()), 0) - 0.03
        if data.stays_correlated:
            return f"How long the {data.series} stays alike: longer than these lags."
        return f"How long the {data.series} stays alike: until the curve falls below 1/e."
