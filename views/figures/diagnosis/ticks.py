"""Axes with ticks of our own choosing."""

import math
from collections.abc import Callable, Iterable

from bokeh.models import Axis, FixedTicker
from bokeh.plotting import figure

from views.figures.plots import not_maths

DECADES = 3  # of a logarithmic axis; smaller differences are drawn in proportion


def label_ticks(axis: Axis, labels: Iterable[tuple[float, str]]) -> None:
    """For an axis with a FixedTicker."""
    texts = {place: not_maths(label) for place, label in labels}
    axis.ticker.ticks, axis.major_label_overrides = list(texts), texts


def log_axis(
    plot: figure, highest: float, lowest: int = 0, decades: int = DECADES
) -> Callable[[float], float]:
    """Label a logarithmic y axis, on which `lowest` has a place too. Returns where values stand."""
    span = max(highest - lowest, 1)
    unit = 10 ** max(int(math.log10(span)) - decades, 0)

    def place(value: float) -> float:
        return math.log1p((value - lowest) / unit)

    factors = (1, 2, 5) if span < 200 else (1, 3)
    levels = [0, *(unit * factor * 10**power for power in range(decades + 1) for factor in factors)]
    values = [lowest + level for level in levels if level <= span]
    label_ticks(plot.yaxis[0], ((place(value), f"{value:,}") for value in values))
    top = math.log1p(span / unit)
    plot.y_range.update(start=-0.07 * top, end=1.07 * top)
    return place


def fix_y_ticks(plot: figure) -> None:
    plot.yaxis.ticker = plot.ygrid.ticker = FixedTicker()
