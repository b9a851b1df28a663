"""Lines on plain axes."""

import numpy as np
from bokeh.models import DataRange1d

from sls.experiments.evidence import Curves
from views.figures.figure import Figure
from views.figures.log_axis import SeriesLines
from views.figures.plots import new_plot, whole_numbers

MAX_POINTS = 2000


class CurveLines(Figure[Curves]):
    title = "Curves"
    description = "A line for each series"

    def __init__(self) -> None:
        self.plot = plot = new_plot(
            self,
            x_range=DataRange1d(range_padding=0.01),
            y_range=DataRange1d(start=0),
            min_border_right=20,
        )
        whole_numbers(plot.xaxis)
        self.lines = SeriesLines(plot)

    def draw(self, curves: Curves) -> str:
        self.plot.xaxis.axis_label, self.plot.yaxis.axis_label = curves.argument, curves.quantity
        lines = {}
        for name, values in curves.series.items():
            xs = np.unique(np.linspace(0, len(values) - 1, MAX_POINTS).astype(int))
            lines[name] = xs, values[xs]
        self.lines.show(lines)
        return ""
