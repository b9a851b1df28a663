"""MLSLS's decisions with what followed from each, and its level over the run."""

import numpy as np
from bokeh.models import DataRange1d, Range1d, Step

from sls import Run, Snapshot
from sls.model.arrays import Array
from sls.runs.mlsls_decisions import decisions_at, levels
from views.assets import render
from views.figures.figure import Figure, Focus
from views.figures.frames import Frame
from views.figures.palette import BLUE
from views.figures.plots import new_source, new_text, whole_numbers
from views.figures.step_axis import add_cursor, step_plot

MAX_LEVELS, MAX_LITERALS = 12, 24


class DecisionTrail(Figure[dict[str, Array]]):
    name, title = "trail", "Decisions"
    description = "The level by step"

    def __init__(self, steps: Range1d | None = None) -> None:
        self.plot = plot = step_plot(
            self,
            steps,
            y_range=DataRange1d(start=0, range_padding=0.4),
            y_axis_label="level",
            min_border_left=46,
            height=84,
            css_classes=["strip"],
        )
        whole_numbers(plot.yaxis)
        plot.xaxis.ticker.desired_num_ticks = plot.yaxis.ticker.desired_num_ticks = 3
        self.rounds, self.cursor = new_source("step", "level"), add_cursor(plot)
        self.text = new_text("fills")
        plot.add_glyph(
            self.rounds, Step(x="step", y="level", mode="after", line_color=BLUE, line_width=1.6)
        )
        self.parts = [plot, self.text]

    @classmethod
    def applies(cls, run: Run) -> bool:
        return any(leg.algorithm == "mlsls" for leg in run.trace.legs)

    def compute(self, focus: Focus) -> dict[str, Array]:
        steps, heights = levels(focus.run.trace) or (np.zeros(0), np.zeros(0))
        return {
            "step": np.append(steps, [focus.run.trace.steps][: len(steps)]),
            "level": np.append(heights, heights[-1:]),
        }

    def draw(self, data: dict[str, Array]) -> str:
        self.rounds.data = data
        return ""

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        trail = decisions_at(snapshot)
        shown = list(enumerate(trail.levels))[::-1][:MAX_LEVELS] if trail else []
        text = render(
            "figures/texts/decisions.jinja",
            formula=snapshot.formula,
            trail=trail,
            shown=shown,
            most_literals=MAX_LITERALS,
        )
        return super().frame(snapshot) | {self.text: {"html": text}}
