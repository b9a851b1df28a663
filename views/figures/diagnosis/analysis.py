"""Figures that take too long to work out for every step, and so have no frames."""

from collections.abc import Iterable
from typing import ClassVar, Generic, NamedTuple, TypeVar

import numpy as np
from bokeh.models import Axis, FixedTicker, Range1d, Span
from bokeh.plotting import figure

from sls import Run
from sls.diagnosis.cells import recent

Answer = TypeVar("Answer")


class Focus(NamedTuple):
    run: Run
    first: int
    last: int
    cursor: int

    @property
    def recent(self) -> tuple[int, int]:
        """As many of the steps as can be read one by one."""
        return recent(self.first, self.last)


class Analysis(Generic[Answer]):
    """`work_out` is slow and touches no model, so a thread can call it. `draw` is quick."""

    title: ClassVar[str]
    reads_steps: ClassVar[bool] = True  # whether the answer depends on the range,
    reads_cursor: ClassVar[bool] = False  # and on the cursor
    plot: figure
    cursor: Span | None = None  # on a plot of steps

    def __init__(self, steps: Range1d | None = None) -> None:
        """`steps` is a range to share with other plots, if this is a plot of steps."""

    def work_out(self, focus: Focus) -> Answer:
        raise NotImplementedError

    def draw(self, answer: Answer) -> str:
        """Returns a caption, as plain text."""
        raise NotImplementedError


def label_ticks(axis: Axis, labels: Iterable[tuple[float, str]]) -> None:
    """For an axis with a FixedTicker."""
    texts = dict(labels)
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
