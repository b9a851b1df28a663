"""Median run length against the values of a parameter."""

import math

import numpy as np
from bokeh.models import FixedTicker, Range1d, Scatter, Segment

from sls.experiments.evidence import Medians, log_bounds
from views.figures.figure import Figure
from views.figures.log_axis import SeriesLines, hue_of, log_plot, show_log_range
from views.figures.palette import HUES, INK
from views.figures.plots import add_tooltips, coloured_by, fill, new_source

APART = 0.07  # between the algorithms at one value, where values are 1 apart


class SweepMedians(Figure[Medians]):
    """The values are evenly spaced. An interval that the cutoff leaves open ends in an arrow."""

    title = "Sweep"
    description = "Median run length, with its interval, at each value"

    def __init__(self) -> None:
        self.plot = plot = log_plot(self, "y", x_range=Range1d())
        plot.xaxis.ticker = FixedTicker()
        self.lines, hue = SeriesLines(plot), coloured_by("hue", HUES)
        self.intervals = new_source("x", "low", "high", "hue", "end")
        self.points, self.best = new_source("x", "y", "hue", "tip"), new_source("x", "y")
        plot.add_glyph(self.intervals, Segment(x0="x", y0="low", x1="x", y1="high", line_color=hue))
        for y, marker in (("low", "dash"), ("high", "end")):
            plot.add_glyph(
                self.intervals, Scatter(y=y, marker=marker, size=7, fill_color=hue, line_color=hue)
            )
        add_tooltips(
            plot, plot.add_glyph(self.points, Scatter(size=7, fill_color=hue, line_color=hue))
        )
        ring = Scatter(size=16, fill_color=None, line_color=INK, line_width=1.6)
        plot.add_glyph(self.best, ring, name="best")

    def draw(self, sweep: Medians) -> str:
        plot = self.plot
        low, high = log_bounds(np.ravel([*line.values()]) for line in sweep.series.values())
        show_log_range(plot, low, high, f"median {sweep.measure}", "y")
        plot.x_range.update(start=-0.5, end=len(sweep.values) - 0.5)
        plot.xaxis.ticker.ticks = list(range(len(sweep.values)))
        plot.xaxis[0].update(
            axis_label=sweep.parameter, major_label_overrides=dict(enumerate(sweep.values))
        )
        top = high * (low / high) ** 0.05  # an arrow and its ring need room
        lines, intervals, points, best = {}, [], [], []
        for place, (name, line) in enumerate(sweep.series.items()):
            hue, aside = hue_of(place), APART * (place - (len(sweep.series) - 1) / 2)
            xs, ys = lines[name] = list[float](), list[float]()
            for value, median in line.items():
                x, (y, least, most) = sweep.values.index(value) + aside, np.clip(median, low, top)
                end = "dash" if math.isfinite(median.high) else "triangle"
                intervals.append((x, least, most, hue, end))
                if math.isfinite(median.value):
                    xs.append(x)
                    ys.append(y)
                    points.append((x, y, hue, f"{name}\n{median.text()} ({median.interval()})"))
                if sweep.best.get(name) == value:
                    best.append((x, y))
        self.lines.show(lines)
        fill(self.intervals, intervals)
        fill(self.points, points)
        fill(self.best, best)
        return "Medians and their intervals. The ringed value was picked on other seeds than these."
