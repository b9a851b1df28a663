"""The share of formulas that is satisfiable, and run lengths, against a generator's parameter."""

import math

import numpy as np
from bokeh.core.properties import value
from bokeh.models import (
    BasicTicker,
    FixedTicker,
    LegendItem,
    LinearAxis,
    LinearScale,
    MultiLine,
    NumeralTickFormatter,
    Patches,
    Range1d,
    Scatter,
    Segment,
)

from sls.experiments.estimates import Estimate
from sls.experiments.evidence import log_bounds
from sls.experiments.transition import Point, Transition, are_numeric
from views.figures.figure import Figure
from views.figures.log_axis import SeriesLines, dash_of, hue_of, log_plot, show_log_range
from views.figures.palette import GREY, HUES, INK
from views.figures.plots import (
    add_legend,
    add_tooltips,
    coloured_by,
    fill,
    hide_axis_line,
    new_source,
    style_axis,
)

COMPLETE_SOLVER = "complete solver's conflicts"
CAPTION = "The algorithms' medians leave out the unsatisfiable formulas. Bars are 95% intervals."
SIGNS = {"triangle": "▲ is a median beyond the cutoff.", "inverted_triangle": "▼ is 0."}
MARGIN = 0.04  # at each end of the values, as a share of their range


class PhaseTransition(Figure[Transition]):
    """The share is read on the left axis, and run lengths on the right."""

    title = "Satisfiability and run length"
    description = "The share of satisfiable formulas, and the median run length, at each value"

    def __init__(self) -> None:
        self.plot = plot = log_plot(self, "y", x_range=Range1d(), y_axis_location="right")
        plot.ygrid.visible = False
        self._add_shares()
        self.lines, hue = SeriesLines(plot), coloured_by("hue", HUES)
        self.intervals = new_source("x", "low", "high", "hue")
        self.medians = new_source("x", "y", "hue", "marker", "tip")
        interval = Segment(x0="x", y0="low", x1="x", y1="high", line_color=hue, line_alpha=0.5)
        plot.add_glyph(self.intervals, interval)
        median = Scatter(marker="marker", size=7, fill_color=hue, line_color=hue)
        add_tooltips(plot, plot.add_glyph(self.medians, median, name="medians"))

    def _add_shares(self) -> None:
        plot, on_left = self.plot, {"y_range_name": "share"}
        plot.extra_y_ranges = {"share": Range1d(-0.03, 1.03, syncable=False)}
        plot.extra_y_scales = {"share": LinearScale()}
        axis = LinearAxis(axis_label="formulas satisfiable", **on_left)
        axis.ticker = FixedTicker(ticks=[0, 0.25, 0.5, 0.75, 1])
        axis.formatter = NumeralTickFormatter(format="0%")
        style_axis(axis)
        hide_axis_line(axis)
        plot.add_layout(axis, "left")
        self.areas, self.undecided = new_source("xs", "ys"), new_source("xs", "ys")
        self.curves, self.shares = new_source("xs", "ys", "dash"), new_source("x", "y", "tip")
        shade = Patches(fill_color=GREY, fill_alpha=0.16, line_color=None)
        plot.add_glyph(self.areas, shade, **on_left)
        stripes = Patches(
            fill_color=None,
            line_color=None,
            hatch_pattern=value("/"),
            hatch_color=GREY,
            hatch_alpha=0.4,
        )
        self._stripes = plot.add_glyph(self.undecided, stripes, **on_left)
        curve = MultiLine(line_color=INK, line_width=2, line_dash="dash")
        self._curves = plot.add_glyph(self.curves, curve, **on_left)
        marker = Scatter(marker="square", size=6, fill_color=INK, line_color=INK)
        add_tooltips(plot, plot.add_glyph(self.shares, marker, name="shares", **on_left))
        self._legend = add_legend(plot, {}, "above", padding=4)

    def draw(self, transition: Transition) -> str:
        curves = {name: points for name, points in transition.curves.items() if len(points) > 1}
        places = self._show_values([point for points in curves.values() for point in points])
        self.plot.xaxis.axis_label = transition.parameter
        self._draw_shares(curves, places)
        self._draw_lengths(transition._replace(curves=curves), places)
        signs = (text for marker, text in SIGNS.items() if marker in self.medians.data["marker"])
        return " ".join([CAPTION, *signs])

    def _show_values(self, points: list[Point]) -> dict[str, float]:
        """Returns the place of each. Values that are no numbers are evenly spaced."""
        axis, places = self.plot.xaxis[0], {point.label: point.value for point in points}
        if are_numeric(points):
            are_whole = all(isinstance(place, int) for place in places.values())
            axis.update(ticker=BasicTicker(min_interval=int(are_whole)), major_label_overrides={})
        else:
            labels = dict(enumerate(places))
            places = {label: place for place, label in labels.items()}
            axis.update(ticker=FixedTicker(ticks=list(labels)), major_label_overrides=labels)
        first, last = min(places.values(), default=0), max(places.values(), default=1)
        margin = MARGIN * (last - first)
        self.plot.x_range.update(start=first - margin, end=last + margin)
        return places

    def _draw_shares(self, curves: dict[str, list[Point]], places: dict[str, float]) -> None:
        lines, areas, undecided, shares, items = [], [], [], list[tuple[float, float, str]](), {}
        for index, (recipe, points) in enumerate(curves.items()):
            xs, ys = [places[point.label] for point in points], [point.share for point in points]
            lines.append((xs, ys, dash_of(index)))
            areas.append(([xs[0], *xs, xs[-1]], [0, *ys, 0]))
            if any(point.undecided for point in points):
                at_most = [1 - point.unsatisfiable / point.formulas for point in points]
                undecided.append((xs + xs[::-1], ys + at_most[::-1]))
            shares += zip(xs, ys, (f"{recipe}\n{_counts(point)}" for point in points), strict=True)
            items[recipe if len(curves) > 1 else "share satisfiable"] = self._curves, index
        items |= {"undecided": (self._stripes, 0)} if undecided else {}
        fill(self.curves, lines)
        fill(self.areas, areas)
        fill(self.undecided, undecided)
        fill(self.shares, shares)
        if list(items) != [item.label.value for item in self._legend.items]:
            self._legend.items = [
                LegendItem(label=value(label), renderers=[renderer], index=index)
                for label, (renderer, index) in items.items()
            ]

    def _draw_lengths(self, transition: Transition, places: dict[str, float]) -> None:
        series = _medians(transition)
        every = [median for line in series.values() for median in line.values()]
        low, high = log_bounds([np.ravel(every)])
        low /= 2 if any(median.value == 0 for median in every) else 1
        unit = transition.measure + " or conflicts" * (transition.measure != "seconds")
        show_log_range(self.plot, low, high, f"median {unit}", "y")
        floor = low * (high / low) ** 0.03  # where a median of 0 is drawn
        lines, intervals, medians = dict[str, tuple[list[float], list[float]]](), [], []
        for index, (name, line) in enumerate(series.items()):
            hue, (xs, ys) = hue_of(index), lines.setdefault(name, ([], []))
            for label, median in line.items():
                is_known = math.isfinite(median.value)
                x, y = places[label], max(median.value if is_known else median.low, floor)
                if median.low >= 0:
                    intervals.append((x, max(median.low, floor), min(median.high, high), hue))
                if is_known or median.low > 0:
                    xs.append(x)
                    ys.append(y)
                    tip = f"{name}\n{median.text()} ({median.interval()})"
                    marker = "circle" if median.value else "inverted_triangle"
                    medians.append((x, y, hue, marker if is_known else "triangle", tip))
        self.lines.show(lines)
        fill(self.intervals, intervals)
        fill(self.medians, medians)


def _counts(point: Point) -> str:
    return (
        f"{point.satisfiable:,} satisfiable, {point.unsatisfiable:,} unsatisfiable, "
        f"{point.undecided:,} undecided"
    )


def _medians(transition: Transition) -> dict[str, dict[str, Estimate]]:
    """Per line, by value. Conflicts are a count, so they share no axis with seconds."""
    series: dict[str, dict[str, Estimate]] = {}
    for recipe, points in transition.curves.items():
        suffix = f" on {recipe}" * (len(transition.curves) > 1)
        for label in transition.algorithms:
            series[label + suffix] = {
                point.label: standing.lengths.median
                for point in points
                for standing in point.standings
                if standing.label == label
            }
        if transition.measure != "seconds":
            series[COMPLETE_SOLVER + suffix] = {p.label: p.conflicts.median for p in points}
    return series
