"""The hole around the cursor's local minimum, before and after the run has filled it."""

import numpy as np
from bokeh.models import Line, Range1d

from sls import Run
from sls.analysis.hole import Hole, hole, minimum_near
from views.figures.figure import Figure, Focus
from views.figures.palette import BLUE, ORANGE
from views.figures.plots import add_legend, new_plot, new_source, whole_numbers

REACH = 10  # flips


class HoleProfile(Figure[Hole]):
    name, title, reads_steps, reads_cursor = "hole", "The hole", False, True
    description = "The mean height of the landscape, by Hamming distance from a local minimum"

    def __init__(self, steps: Range1d | None = None) -> None:
        self.plot = plot = new_plot(self, y_range=Range1d(), x_axis_label="distance")
        whole_numbers(plot.xaxis)
        self.curves = source = new_source("x", "plain", "learned")
        plain = plot.add_glyph(source, Line(y="plain", line_color=BLUE, line_width=2))
        self.learned = plot.add_glyph(
            source, Line(y="learned", line_color=ORANGE, line_width=2, line_dash="dashed")
        )
        items = {"original clauses": plain, "with what it has learned": self.learned}
        self.legend = add_legend(plot, items, "above")

    @classmethod
    def applies(cls, run: Run) -> bool:
        """Its first curve counts clauses, which says nothing of costs."""
        return not run.formula.objective.has_soft

    def compute(self, focus: Focus) -> Hole:
        return hole(minimum_near(focus.run, focus.cursor), REACH)

    def draw(self, data: Hole) -> str:
        distances = np.arange(len(data.plain))
        self.curves.data = {"x": distances, "plain": data.plain, "learned": data.learned}
        self.plot.y_range.end = 1.05 * max(data.plain.max(), data.learned.max(), 1)
        has_learned = not np.allclose(data.plain, data.learned)
        self.learned.visible = self.legend.items[1].visible = has_learned
        self.plot.yaxis.axis_label = f"mean {data.height.label}"
        what = "local minimum" if data.is_minimum else "assignment"
        return f"Around the {what} of step {data.step:,}: the steeper, the harder to leave."
