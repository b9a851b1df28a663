"""When the run comes back: to any of its cells, and to the one at the cursor."""

import numpy as np
from bokeh.models import Image, LinearColorMapper, Patch, Range1d, Scatter

from sls.analysis.thinning import Bins
from sls.diagnosis.recurrence import Recurrence, distances_from, recurrence
from sls.model.arrays import Array
from sls.model.wording import counted
from views.figures.figure import Figure, Focus
from views.figures.palette import HEAT, PINK
from views.figures.plots import add_colour_bar, add_tooltips, new_plot, new_source, whole_numbers
from views.figures.step_axis import add_cursor, step_plot
from views.figures.trajectory import BAND

BINS = 800


class RecurrencePlot(Figure[Recurrence]):
    name, title = "recurrence", "Recurrence"
    description = "Hamming distance between the assignments of every two steps"

    def __init__(self, steps: Range1d | None = None) -> None:
        self.plot = plot = new_plot(
            self, x_range=Range1d(), y_range=Range1d(), x_axis_label="step", y_axis_label="step"
        )
        whole_numbers(plot.xaxis, plot.yaxis)
        plot.xaxis.ticker.desired_num_ticks = plot.yaxis.ticker.desired_num_ticks = 4
        plot.ygrid.visible = False
        # Only one and the same cell gets the strongest shade.
        self.shades = LinearColorMapper(HEAT[24::-1], low=0.5, high=1, low_color=HEAT[-1])
        self.image = new_source("image", "start", "side")
        drawn = plot.add_glyph(
            self.image, Image(x="start", y="start", dw="side", dh="side", color_mapper=self.shades)
        )
        add_tooltips(plot, drawn, tips="Flips apart: @image{0,0}")
        add_colour_bar(plot, self.shades, "flips apart")

    def compute(self, focus: Focus) -> Recurrence:
        return recurrence(focus.run, focus.first, focus.last)

    def draw(self, data: Recurrence) -> str:
        start, end = int(data.steps[0]) - 0.5, int(data.steps[-1]) + 0.5
        for steps in self.plot.x_range, self.plot.y_range:
            steps.update(start=start, end=end)
        self.shades.high = max(int(np.quantile(data.distances, 0.9)), 1)
        distances = data.distances.astype(np.int32)
        self.image.data = {"image": [distances], "start": [start], "side": [end - start]}
        shown = f"{counted(len(data.steps), 'step')} shown, within a radius of {data.radius:,}"
        return f"Step against step: strong blocks are time spent in one place. {shown}."


class DistanceCurve(Figure[tuple[Focus, Array]]):
    name, title, reads_cursor = "distance", "Distance from the cursor", True
    description = "Hamming distance from the cursor's assignment, by step"

    def __init__(self, steps: Range1d | None = None) -> None:
        self.plot = plot = step_plot(
            self,
            steps,
            y_range=Range1d(),
            x_axis_label="step",
            y_axis_label="distance",
            min_border_left=50,
        )
        whole_numbers(plot.yaxis)
        self.band, self.visits = new_source("x", "y"), new_source("x")
        plot.add_glyph(self.band, Patch(**BAND))
        plot.add_glyph(self.visits, Scatter(y=0, size=6, fill_color=PINK, line_color=PINK))
        self.cursor = add_cursor(plot)

    def compute(self, focus: Focus) -> tuple[Focus, Array]:
        return focus, distances_from(focus.run.at(focus.cursor).cell, focus.run, *focus.recent)

    def draw(self, data: tuple[Focus, Array]) -> str:
        focus, distances = data
        bins = Bins.over(0, len(distances) - 1, BINS)
        lows, highs = bins.lows(distances), bins.highs(distances)
        edges = focus.recent[0] + bins.edges - 0.5
        steps = edges.repeat(2)[1:-1]
        self.band.data = {"x": np.r_[steps, steps[::-1]], "y": np.r_[highs, lows[::-1]].repeat(2)}
        self.visits.data = {"x": (edges[:-1] + edges[1:])[lows == 0] / 2}
        highest = max(int(highs.max()), 1)
        self.plot.y_range.update(start=-0.03 * highest, end=1.04 * highest)
        visits = counted(int(np.count_nonzero(distances == 0)), "step")
        return (
            f"Hamming distance from the assignment of step {focus.cursor:,}. "
            f"A dot at 0 is a visit to it: {visits} here. Click for another step."
        )
