"""A run and its branches, drawn together."""

from typing import NamedTuple

import numpy as np
from bokeh.models import MultiLine, Range1d, Scatter

from sls import Run
from sls.analysis.thinning import Bins
from sls.model.arrays import Array
from views.figures.diagnosis.ticks import fix_y_ticks, show_log_unsat
from views.figures.figure import Figure
from views.figures.palette import DASHES, HUES
from views.figures.plots import coloured_by, fill, new_plot, new_source, whole_numbers

POINTS = 160  # along a branch's line


class BranchCurve(NamedTuple):
    run: Run
    is_current: bool
    fork: int  # the last step that it shares with its parent; 0 if it has none
    steps: Array
    unsat: Array


class BranchLines(Figure[list[BranchCurve]]):
    title = "Branches"
    description = "False clauses by step, a line for each branch"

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
        for place, (curve, hue, dash) in enumerate(zip(curves, HUES, DASHES, strict=False)):
            steps, heights = curve.steps, np.log1p(curve.unsat)
            lines.append((steps, heights, hue, dash, 2.2 if curve.is_current else 1.2))
            if len(steps) and place:
                marks.append((steps[0], heights[0], hue, "circle", 8))
            if len(steps) and not heights[-1]:
                marks.append((steps[-1], 0, hue, "star", 14))
        fill(self.lines, lines)
        fill(self.marks, marks)
        show_log_unsat(self.plot, max(curve.unsat.max(initial=1) for curve in curves))
        return "The mean number of false clauses from each fork on. ● a fork, ★ a solution."


def branch_curves(runs: list[Run], current: Run) -> list[BranchCurve]:
    """From a little before the earliest fork, to the end of the longest. The original is first."""
    forks = [0, *(max(run.trace.legs[-1].first_step - 1, 0) for run in runs[1:])]
    earliest, last = min(forks[1:] or forks), max(run.trace.steps for run in runs[1:] or runs)
    first = max(earliest - max((last - earliest) // 4, 10), 0)
    curves = []
    for run, fork in zip(runs, forks, strict=True):
        line = _thinned(run.trace.unsat, max(first, fork), last, last - first)
        curves.append(BranchCurve(run, run is current, fork, *line))
    return curves


def _thinned(unsat: Array, start: int, last: int, width: int) -> tuple[Array, Array]:
    """Steps and unsat: exact at both ends, and between them the mean of each short stretch."""
    end = min(last, len(unsat) - 1)
    if start > end:
        return np.empty(0), np.empty(0)
    bins = Bins.over(start, end, max(POINTS * (end - start) // max(width, 1), 4))
    middles = (bins.edges[:-1] + bins.edges[1:] - 1) / 2
    return np.r_[start, middles, end], np.r_[unsat[start], bins.sample(unsat).mean(1), unsat[end]]
