"""Axes with ticks of our own choosing."""

from collections.abc import Iterable

import numpy as np
from bokeh.models import Axis, FixedTicker
from bokeh.plotting import figure

from views.figures.plots import not_maths


def label_ticks(axis: Axis, labels: Iterable[tuple[float, str]]) -> None:
    """For an axis with a FixedTicker."""
    texts = {place: not_maths(label) for place, label in labels}
    axis.ticker.ticks, axis.major_label_overrides = list(texts), texts


def show_log_unsat(plot: figure, highest: float) -> None:
    """Label a y axis on which an unsat stands at `np.log1p(unsat)`, so that 0 has a place."""
    top = np.log1p(max(highest, 1))
    factors = (1, 2, 5) if highest < 200 else (1, 3)
    levels = [0, *(factor * 10**power for power in range(9) for factor in factors)]
    labels = [
        (float(np.log1p(level)), f"{level:,}") for level in levels if level <= max(highest, 1)
    ]
    label_ticks(plot.yaxis[0], labels)
    plot.y_range.update(start=-0.07 * top, end=1.07 * top)


def fix_y_ticks(plot: figure) -> None:
    plot.yaxis.ticker = plot.ygrid.ticker = FixedTicker()
