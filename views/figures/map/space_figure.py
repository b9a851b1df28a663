"""What the pictures of every cell share: a run's path, its last moves, and the cursor."""

from typing import Any, NamedTuple

import numpy as np
from bokeh.models import Line, Scatter, Segment

from sls import Run, Snapshot
from sls.maps.endings import Endings, endings
from sls.maps.landscape import Landscape, landscape
from sls.model import limits
from sls.model.arrays import Array
from views.figures.figure import Figure, Focus
from views.figures.frames import Frame, columns, no_rows
from views.figures.palette import CARD, RED
from views.figures.plots import new_source

TRAIL = 12  # steps before the cursor, drawn bold
PATH_STEPS = 200  # drawn pale; more would hide the map


def path_end(cursor: int, steps: int) -> int:
    """The last step of the pale path, which stays the same while the cursor is on it."""
    return min((cursor // PATH_STEPS + 1) * PATH_STEPS, steps)


def is_small(run: Run) -> bool:
    """Whether every cell of its formula can be counted."""
    return run.formula.variables <= limits.MAPPED_VARIABLES


class RunOnLandscape(NamedTuple):
    space: Landscape
    endings: Endings | None
    path: Array | None  # the indices of the run's cells; None for a picture without a run


class SpaceFigure(Figure[RunOnLandscape]):
    """A landscape with a run on it. A frame moves the run's last steps and its ring."""

    space: Landscape | None = None

    def compute(self, focus: Focus) -> RunOnLandscape:
        run, space = focus.run, landscape(focus.run.formula)
        path = space.path_to(run.at(path_end(focus.cursor, run.steps)), PATH_STEPS)
        return RunOnLandscape(space, endings(space, run.algorithm) if run.algorithm else None, path)

    def draw(self, data: RunOnLandscape) -> str:
        caption = self.draw_space(data.space, data.endings)
        if data.path is None:
            for legend in self.plot.legend:
                legend.items = legend.items[:-1]
        else:
            points = np.column_stack(self.places_of(data.path))
            moves = np.unique(np.hstack([points[:-1], points[1:]]), axis=0).astype(np.float32)
            self.path.data = dict(zip(self.path.data, moves.T, strict=True))
        return caption

    def draw_space(self, space: Landscape, endings: Endings | None) -> str:
        raise NotImplementedError

    def places_of(self, cells: Array) -> tuple[Array, Array]:
        """Where the cells with these indices are drawn."""
        raise NotImplementedError

    def add_run_glyphs(self) -> Any:
        """Returns the renderer for the last item of a legend."""
        plot = self.plot
        self.path = new_source("x0", "y0", "x1", "y1")
        self.trail, self.ring = new_source("x", "y"), new_source("x", "y")
        plot.add_glyph(
            self.path, Segment(line_color=RED, line_alpha=0.55, line_width=1.1), name="path"
        )
        drawn = plot.add_glyph(
            self.trail,
            Line(line_color=RED, line_alpha=0.8, line_width=2.4, line_join="round"),
            name="trail",
        )
        ring = {"size": 21, "fill_color": None}  # what is under it shows
        plot.add_glyph(self.ring, Scatter(line_color=CARD, line_width=5, **ring))
        plot.add_glyph(self.ring, Scatter(line_color=RED, line_width=2.6, **ring), name="cursor")
        return drawn

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        if self.space is None or self.space.formula is not snapshot.formula:
            return {self.trail: no_rows(self.trail), self.ring: no_rows(self.ring)}
        x, y = self.places_of(self.space.path_to(snapshot, TRAIL))
        return {self.trail: columns(x=x, y=y), self.ring: columns(x=x[-1:], y=y[-1:])}
