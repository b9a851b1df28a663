"""A run and its branches, drawn together."""

from typing import NamedTuple

import numpy as np
from bokeh.models import MultiLine, Range1d, Scatter

from sls import Run
from sls.analysis.thinning import Bins
from sls.model.arrays import Array
from sls.model.objective import Scores
from views.figures.diagnosis.ticks import fix_y_ticks, log_axis
from views.figures.figure import Figure
from views.figures.palette import DASHES, HUES
from views.figures.plots import coloured_by, fill, new_plot, new_source, whole_numbers

POINTS = 160  # along a branch's line
MAX_FALLS = 2000  # of its best cost


class BranchCurve(NamedTuple):
    run: Run
    is_current: bool
    fork: int  # the last step that it shares with its parent; 0 if it has none
    steps: Array
    heights: Array  # the mean false hard clauses, or if `is_cost` the best cost so far
    is_cost: bool


class BranchLines(Figure[list[BranchCurve]]):
    title = "Branches"
    description = "False clauses, or the best cost, by step: a line for each branch"

    def __init__(self) -> None:
        self.plot = plot = new_plot(
            self,
            y_range=Range1d(),
            x_axis_label="step",
            y_axis_label="false clauses (log scale)",
            min_border_right=14,
        )
        whole_numbers(plot.xaxis)
        fix_y_ticks(plot)
        self.lines = new_source("xs", "ys", "hue", "dash", "width")
        self.marks, hue = new_source("x", "y", "hue", "marker", "size"), coloured_by("hue", HUES)
        plot.add_glyph(self.lines, MultiLine(line_color=hue, line_dash="dash", line_width="width"))
        plot.add_glyph(
            self.marks, Scatter(marker="marker", size="size", fill_color=hue, line_color=hue)
        )

    def draw(self, curves: list[BranchCurve]) -> str:
        lines, marks = [], []
        objective, is_cost = curves[0].run.formula.objective, curves[0].is_cost
        values = [height for curve in curves for height in curve.heights.tolist()] or [0]
        height_of = log_axis(self.plot, max(values), min(values) if is_cost else 0)
        for place, (curve, hue, dash) in enumerate(zip(curves, HUES, DASHES, strict=False)):
            steps, heights = curve.steps, np.array([*map(height_of, curve.heights.tolist())])
            lines.append((steps, heights, hue, dash, 2.2 if curve.is_current else 1.2))
            if len(steps) and place:
                marks.append((steps[0], heights[0], hue, "circle", 8))
            if len(steps) and not heights[-1] and curve.run.has_reached():
                marks.append((steps[-1], 0, hue, "star", 14))
        fill(self.lines, lines)
        fill(self.marks, marks)
        what = "best cost" if is_cost else f"false {objective.hard_noun}s"
        self.plot.yaxis[0].axis_label = f"{what} (log scale)"
        if is_cost:
            return "The best cost since each fork, from its first feasible step on. ● its start."
        return f"The mean number of {what} from each fork on. ● a fork, ★ a solution."


def branch_curves(runs: list[Run], current: Run) -> list[BranchCurve]:
    """From a little before the earliest fork, to the end of the longest. The original is first."""
    forks = [0, *(max(run.trace.legs[-1].first_step - 1, 0) for run in runs[1:])]
    earliest, last = min(forks[1:] or forks), max(run.trace.steps for run in runs[1:] or runs)
    first = max(earliest - max((last - earliest) // 4, 10), 0)
    is_cost = current.formula.original.objective.has_soft and any(
        run.best_score.is_feasible for run in runs
    )
    curves = []
    for run, fork in zip(runs, forks, strict=True):
        scores, start = run.trace.scores, max(first, fork)
        if is_cost:
            line = _best_costs(scores[: last + 1], fork, start)
        else:
            line = _thinned(scores.hard, start, last, last - first)
        curves.append(BranchCurve(run, run is current, fork, *line, is_cost))
    return curves


def _best_costs(scores: Scores, since: int, start: int) -> tuple[Array, Array]:
    """The corners of a staircase, from `start` on, of the lowest feasible cost `since` a step."""
    steps = since + np.flatnonzero(scores.hard[since:] == 0)
    if not len(steps) or start >= len(scores):
        return np.empty(0), np.empty(0, np.int64)
    best = np.minimum.accumulate(scores.cost[steps].astype(np.int64))
    falls = np.append(0, 1 + np.flatnonzero(np.diff(best)))
    falls = falls[max(np.searchsorted(steps[falls], start, "right") - 1, 0) :]
    falls = falls[:: -(len(falls) // MAX_FALLS + 1)][::-1]
    edges = np.append(steps[falls].clip(start), len(scores) - 1)
    return np.repeat(edges, 2)[1:-1], np.repeat(best[falls], 2)


def _thinned(unsat: Array, start: int, last: int, width: int) -> tuple[Array, Array]:
    """Steps and unsat: exact at both ends, and between them the mean of each short stretch."""
    end = min(last, len(unsat) - 1)
    if start > end:
        return np.empty(0), np.empty(0)
    bins = Bins.over(start, end, max(POINTS * (end - start) // max(width, 1), 4))
    middles = (bins.edges[:-1] + bins.edges[1:] - 1) / 2
    return np.r_[start, middles, end], np.r_[unsat[start], bins.sample(unsat).mean(1), unsat[end]]
