"""The trajectory, shaded by what the run was doing."""

import numpy as np
from bokeh.models import Quad, Range1d, Segment

from sls.analysis.thinning import Bins
from sls.diagnosis.phases import Phase, phases
from sls.model.objective import Objective
from sls.runs.trace import Trace
from views.figures.figure import Figure, Focus
from views.figures.lanes import Lane
from views.figures.marks import Mark
from views.figures.palette import HUES, INK
from views.figures.plots import coloured_by, fill, new_source
from views.figures.trajectory import Trajectory

HUE_OF = {"descent": "green", "plateau": "orange", "circling": "pink", "searching": "grey"}


def caption_for(objective: Objective) -> str:
    tint = ", tinted where infeasible" * objective.is_partial
    return f"{objective.label.capitalize()} by step{tint}, above what the run was doing."


class TrajectoryOverPhases(Trajectory):
    """Its lanes are phases, in place of events."""

    title = "Trajectory by phase"
    description = "False clauses by step, above a lane for each phase"
    footnote = ""
    phases: list[Phase]

    def lanes(self, trace: Trace, recorded: int, bins: Bins) -> list[Lane]:
        places = np.searchsorted([phase.last_step for phase in self.phases], bins.edges[:-1])
        names = np.array([*(phase.name for phase in self.phases), ""])[places]
        return [Lane(Mark("■", hue, name), 1.0 * (names == name)) for name, hue in HUE_OF.items()]


class PhaseChart(Figure[tuple[Focus, list[Phase]]]):
    name, title = "phases", TrajectoryOverPhases.title

    def __init__(self, steps: Range1d | None = None) -> None:
        self.trajectory = trajectory = TrajectoryOverPhases(steps)
        self.plot = plot = trajectory.plot
        self.cursor = trajectory.cursor
        trajectory.recent.visible = False
        self.tints = new_source("left", "right", "top", "hue")
        self.evidence = new_source("x0", "x1", "step", "y")
        hue = coloured_by("hue", HUES)
        plot.add_glyph(
            self.tints,
            Quad(bottom=0, fill_color=hue, fill_alpha=0.16, line_color=None),
            level="underlay",
        )
        plot.add_glyph(self.evidence, Segment(y0="y", y1="y", line_color=INK, line_width=2))
        style = {"text_align": "center", "y_offset": 2, "text_color": INK}
        trajectory.add_label(self.evidence, text={"value": "evidence"}, **style)

    def compute(self, focus: Focus) -> tuple[Focus, list[Phase]]:
        return focus, phases(focus.run.trace, focus.first, focus.last)

    def draw(self, data: tuple[Focus, list[Phase]]) -> str:
        focus, self.trajectory.phases = data
        self.trajectory.show(focus.run.trace, focus.first, focus.last)
        tinted = [phase for phase in self.trajectory.phases if phase.name != "searching"]
        if focus.run.formula.objective.is_partial:  # its tint marks the infeasible steps
            tinted = []
        top = self.plot.y_range.end
        rows = [(p.first_step + 0.5, p.last_step + 0.5, top, HUE_OF[p.name]) for p in tinted]
        fill(self.tints, rows)
        return caption_for(focus.run.formula.objective)

    def mark_evidence(self, steps: tuple[int, int] | None) -> None:
        top = 0.97 * self.plot.y_range.end
        rows = [(steps[0] - 0.5, steps[1] + 0.5, sum(steps) / 2, top)] if steps else []
        fill(self.evidence, rows)
