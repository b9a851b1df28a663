"""What the pictures of every cell share: a run's path, its last moves, and the cursor."""

from typing import Any

import numpy as np
from bokeh.models import Line, Scatter, Segment

from sls import Run, Snapshot
from sls.maps.endings import Endings
from sls.maps.landscape import Landscape
from sls.model import limits
from sls.model.arrays import Array
from views.figures.frames import Frame, StepFigure, columns
from views.figures.palette import CARD, RED
from views.figures.plots import new_source

TRAIL = 12  # steps before the cursor, drawn bold
PATH_STEPS = 200  # drawn pale; more would hide the map


def path_end(cursor: int, steps: int) -> int:
    """The last step of the pale path, which stays the same while the cursor is on it."""
    return min((cursor // PATH_STEPS + 1) * PATH_STEPS, steps)


class SpaceFigure(StepFigure):
    """`show_space` draws a landscape, `show_path` a run on it, and a frame moves the cursor."""

    space: Landscape | None = None

    @classmethod
    def applies(cls, run: Run) -> bool:
        return run.formula.variables <= limits.MAPPED_VARIABLES

    def show_space(self, space: Landscape, endings: Endings | None = None) -> None:
        raise NotImplementedError

    def sentence(self, space: Landscape) -> str:
        """What the picture shows for this formula."""
        raise NotImplementedError

    def places_of(self, cells: Array) -> tuple[Array, Array]:
        """Where the cells with these indices are drawn."""
        raise NotImplementedError

    def draw_run(self) -> Any:
        """Returns the renderer for the last item of a legend."""
        plot, self.parts = self.plot, [self.plot]
        self.path = new_source("x0", "y0", "x1", "y1")
        self.trail, self.cursor = new_source("x", "y"), new_source("x", "y")
        plot.add_glyph(
            self.path, Segment(line_color=RED, line_alpha=0.55, line_width=1.1), name="path"
        )
        drawn = plot.add_glyph(
            self.trail,
            Line(line_color=RED, line_alpha=0.8, line_width=2.4, line_join="round"),
            name="trail",
        )
        ring = {"size": 21, "fill_color": None}  # what is under it shows
        plot.add_glyph(self.cursor, Scatter(line_color=CARD, line_width=5, **ring))
        plot.add_glyph(self.cursor, Scatter(line_color=RED, line_width=2.6, **ring), name="cursor")
        return drawn

    def leave_out_the_run(self) -> None:
        for legend in self.plot.legend:
            legend.items = legend.items[:-1]

    def show_path(self, cells: Array) -> None:
        points = np.column_stack(self.places_of(cells))
        moves = np.unique(np.hstack([points[:-1], points[1:]]), axis=0).astype(np.float32)
        self.path.data = dict(zip(self.path.data, moves.T, strict=True))

    def frame(self, snapshot: Snapshot, hasty: bool = False) -> Frame:
        if self.space is None or self.space.formula is not snapshot.formula:
            return {self.trail: columns(x=[], y=[]), self.cursor: columns(x=[], y=[])}
        x, y = self.places_of(self.space.path_to(snapshot, TRAIL))
        return {self.trail: columns(x=x, y=y), self.cursor: columns(x=x[-1:], y=y[-1:])}
