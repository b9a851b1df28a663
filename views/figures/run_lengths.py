"""The share of runs that is solved within each length."""

import numpy as np
from bokeh.models import LegendItem, MultiLine, NumeralTickFormatter, Range1d, Scatter

from sls.experiments.evidence import Distributions, log_bounds
from views.figures.figure import Figure
from views.figures.log_axis import CUT_OFF, SeriesLines, hue_of, log_plot, show_log_range
from views.figures.palette import HUES
from views.figures.plots import add_tooltips, coloured_by, fill, new_source

FITTED_POINTS = 80


class RunLengths(Figure[Distributions]):
    """`fit_label` gives the first of the fitted curves a place in the legend."""

    title = "Run lengths"
    description = "The share of runs solved within each length, with the fitted exponential"

    def __init__(self, fit_label: str = "") -> None:
        self.plot = plot = log_plot(self, y_range=Range1d(-0.02, 1.03), y_axis_label="runs solved")
        plot.yaxis.formatter = NumeralTickFormatter(format="0%")
        hue = coloured_by("hue", HUES)
        self.fitted = new_source("xs", "ys", "hue")
        self.cutoffs = new_source("length", "share", "hue")
        fit = plot.add_glyph(self.fitted, MultiLine(line_color=hue, line_alpha=0.5, line_width=1))
        self._fit_item = fit_label and LegendItem(label=fit_label, renderers=[fit], index=0)
        self.lines = SeriesLines(plot)
        plot.add_glyph(
            self.cutoffs, Scatter(x="length", y="share", size=9, line_color=hue, **CUT_OFF)
        )
        add_tooltips(plot, self.lines.renderer, tips="@tip\n$snap_y{0%} within $snap_x{0,0.[000]}")

    def draw(self, runs: Distributions) -> str:
        low, high = log_bounds(lengths.spent for lengths in runs.series.values())
        show_log_range(self.plot, low, high, runs.measure)
        grid = np.geomspace(low, high, FITTED_POINTS)
        stairs, fitted, cutoffs = {}, [], []
        for place, (name, lengths) in enumerate(runs.series.items()):
            spent, shares = lengths.distribution
            spent = np.maximum(spent, low)
            stairs[name] = np.append(low, spent.repeat(2)), np.append(0, shares).repeat(2)[:-1]
            if lengths.successes:
                fitted.append((grid, lengths.fitted(grid), hue_of(place)))
            if shares[-1] < 1:
                cutoffs.append((spent[-1], shares[-1], hue_of(place)))
        self.lines.show(stairs)
        fill(self.fitted, fitted)
        fill(self.cutoffs, cutoffs)
        legend = self.lines.legend
        if self._fit_item and fitted and self._fit_item not in legend.items:
            legend.update(items=[*legend.items, self._fit_item], ncols=legend.ncols + 1)
        return "Further left is faster. Faint curves are fitted exponentials; ▷ is the cutoff."
