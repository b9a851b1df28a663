"""The share of runs that is solved within each cost."""

import numpy as np
from bokeh.models import LegendItem, MultiLine, NumeralTickFormatter, Range1d, Scatter

from sls.experiments.evidence import Distributions, cost_bounds
from views.figures.cost_axis import CUT_OFF, SeriesLines, cost_plot, hue_of, show_costs
from views.figures.palette import HUES
from views.figures.plots import add_tips, coloured_by, new_source

FITTED_POINTS = 80


class RunLengths:
    """Faint curves are the fitted exponentials. `fit_label` gives the first a place in the legend.

    To draw one set of runs: `RunLengths().show(Distributions({"the runs": costs}, "steps"))`.
    """

    def __init__(self, fit_label: str = "") -> None:
        self.plot = plot = cost_plot(
            "Run lengths",
            "The share of runs solved within each cost, with the fitted exponential",
            y_range=Range1d(-0.02, 1.03),
            y_axis_label="runs solved",
        )
        plot.yaxis.formatter = NumeralTickFormatter(format="0%")
        hue = coloured_by("hue", HUES)
        self.fitted, self.cutoffs = (
            new_source("xs", "ys", "hue"),
            new_source("cost", "share", "hue"),
        )
        fit = plot.add_glyph(self.fitted, MultiLine(line_color=hue, line_alpha=0.5, line_width=1))
        self._fit_item = fit_label and LegendItem(label=fit_label, renderers=[fit], index=0)
        self.lines = SeriesLines(plot)
        plot.add_glyph(
            self.cutoffs, Scatter(x="cost", y="share", size=9, line_color=hue, **CUT_OFF)
        )
        add_tips(plot, self.lines.renderer, tips="@tip\n$snap_y{0%} within $snap_x{0,0.[000]}")

    def show(self, runs: Distributions) -> None:
        low, high = cost_bounds(costs.spent for costs in runs.series.values())
        show_costs(self.plot, low, high, runs.measure)
        grid = np.geomspace(low, high, FITTED_POINTS)
        stairs, fitted, cutoffs = {}, {}, {}
        for place, (name, costs) in enumerate(runs.series.items()):
            spent, shares = costs.distribution
            spent = np.maximum(spent, low)
            stairs[name] = np.append(low, spent.repeat(2)), np.append(0, shares).repeat(2)[:-1]
            if costs.successes:
                fitted[hue_of(place)] = costs.fitted(grid)
            if shares[-1] < 1:
                cutoffs[hue_of(place)] = spent[-1], shares[-1]
        self.lines.show(stairs)
        self.fitted.data = {"xs": [grid] * len(fitted), "ys": [*fitted.values()], "hue": [*fitted]}
        self.cutoffs.data = {
            "cost": [cost for cost, _ in cutoffs.values()],
            "share": [share for _, share in cutoffs.values()],
            "hue": list(cutoffs),
        }
        legend = self.lines.legend
        if self._fit_item and fitted and self._fit_item not in legend.items:
            legend.update(items=[*legend.items, self._fit_item], ncols=legend.ncols + 1)
