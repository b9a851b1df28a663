"""Axes with ticks of our own choosing."""

import math
from collections.abc import Iterable

from bokeh.models import Axis, FixedTicker
from bokeh.plotting import figure

from views.figures.plots import not_maths


def label_ticks(axis: Axis, labels: Iterable[tuple[float, str]]) -> None:
    """For an axis with a FixedTicker."""
    texts = {place: not_maths(label) for place, label in labels}
    axis.ticker.ticks, axis.major_label_overrides = list(texts), texts


def show_log_heights(plot: figure, highest: float, lowest: int = 0) -> None:
    """Label a y axis on which a value stands at `log1p(value - lowest)`."""
    span = max(highest - lowest, 1)
    factors, powers = [1, 2, 5] if span < 200 else [1, 3], range(19)
    if span > 100_000:
        factors, powers = [1], powers[:: 1 + int(math.log10(span)) // 7]
    levels = [0, *(factor * 10**power for power in powers for factor in factors)]
    labels = [(math.log1p(level), f"{lowest + level:,}") for level in levels if level <= span]
    label_ticks(plot.yaxis[0], labels)
    plot.y_range.update(start=-0.07 * math.log1p(span), end=1.07 * math.log1p(span))


def fix_y_ticks(plot: figure) -> None:
    plot.yaxis.ticker = plot.ygrid.ticker = FixedTicker()
