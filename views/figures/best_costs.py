"""The best cost so far against steps, for each algorithm."""

import numpy as np
from bokeh.models import Patches, Range1d, Scatter, Span

from sls.experiments.best_costs import BestCosts
from sls.model.objective import Score, Scores
from sls.model.wording import counted
from views.figures.figure import Figure
from views.figures.log_axis import SeriesLines, hue_of, log_plot, show_log_range
from views.figures.palette import HUES, SOFT
from views.figures.plots import add_tooltips, coloured_by, fill, new_source
from views.figures.score_axis import ScoreAxis, ScoreScale


class BestCostCurves(Figure[BestCosts]):
    title = "Best cost"
    description = "The median and quartiles of each algorithm's best cost so far, by step"

    def __init__(self) -> None:
        self.plot = plot = log_plot(self, y_range=Range1d(0, 1))
        self._axis = ScoreAxis(plot)
        self.bands, self.points = new_source("xs", "ys", "hue"), new_source("x", "y", "tip")
        plot.add_glyph(
            self.bands,
            Patches(fill_color=coloured_by("hue", HUES), fill_alpha=0.15, line_color=None),
        )
        self.target = Span(dimension="width", line_color=SOFT, line_dash=[5, 4], level="underlay")
        plot.add_layout(self.target)
        self.lines = SeriesLines(plot)
        unseen = Scatter(size=10, fill_color=None, line_color=None)
        add_tooltips(plot, plot.add_glyph(self.points, unseen))
        plot.hover.limit = 1

    def draw(self, costs: BestCosts) -> str:
        target = np.array([] if costs.target.cost is None else [costs.target.cost], np.int64)
        goal = Scores(np.zeros_like(target), target)
        scale = ScoreScale([goal, *(each for series in costs.series.values() for each in series)])
        xs, lines, bands = costs.steps.repeat(2)[1:], {}, []
        points: list[tuple[int, float, str]] = []
        for place, (name, quartiles) in enumerate(costs.series.items()):
            lower, median, upper = (scale.places(each).repeat(2)[:-1] for each in quartiles)
            lines[name] = xs, median
            bands.append((np.append(xs, xs[::-1]), np.append(lower, upper[::-1]), hue_of(place)))
            for at, step in enumerate(costs.steps.tolist()):
                points.append((step, median[2 * at], _tip(name, step, quartiles.median[at])))
        self.lines.show(lines)
        fill(self.bands, bands)
        fill(self.points, points)
        self.target.update(location=float(scale.places(goal).sum()), visible=len(goal) > 0)
        show_log_range(self.plot, 1, 1.05 * float(costs.steps[-1]), "steps")
        self.plot.y_range.update(start=-0.05, end=scale.top + 0.06)
        self._axis.show(scale, "best cost so far (log scale)")
        if scale.lowest is None:
            return "Most runs were never feasible, so there is no cost to draw."
        dashed = " The grey line is the target." * len(goal)
        return f"Medians and quartiles, by how far they lie above {scale.lowest:,}.{dashed}"


def _tip(name: str, step: int, median: Score) -> str:
    best = f"a median cost of {median.cost:,}" if median.is_feasible else "most runs infeasible"
    return f"{name}\nAfter {counted(step, 'step')}: {best}"
