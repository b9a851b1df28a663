"""The figure of a problem: its assignment at the cursor, on its board or its graph."""

import numpy as np
from bokeh.models import CustomJSHover, HoverTool, LinearColorMapper, Quad, Range1d

from sls import Formula, Run, Snapshot
from sls.analysis.scene import Scene, trouble_shares
from sls.diagnosis.blame import Blame
from sls.pictures import Layout, Picture, picture_of
from views.assets import script
from views.figures.figure import Figure, Focus
from views.figures.frames import Frame, columns
from views.figures.plots import (
    NO_AXES,
    add_tooltips,
    fill,
    new_plot,
    new_source,
    new_text,
    with_tooltip,
)
from views.figures.problem.board import Board
from views.figures.problem.network import Network
from views.figures.problem.notes import caption, notes
from views.figures.problem.painter import SHADES, Drawing, Painter


class Problem(Figure[Drawing]):
    name, title = "problem", "Problem"
    description = "The assignment on the problem's own board or graph, with what is broken"

    def __init__(self, steps: Range1d | None = None, pixels: int = 480) -> None:
        """`pixels` is about how wide it will be. That decides how far words are shortened."""
        self.chosen: Layout | None = None  # by the visitor, for as long as the formula has it
        self.is_shaded = False
        self.drawn: Drawing | None = None
        self.plot = plot = new_plot(self, width=pixels, min_border=2, **NO_AXES)
        self.caption, self.key = new_text("side-note", "finding"), new_text("line", "hint")
        self.parts = [self.caption, plot, self.key]
        self._extent = new_source("left", "right", "bottom", "top")
        extent = plot.add_glyph(self._extent, Quad(fill_color=None, line_color=None))
        for axis in (plot.x_range, plot.y_range):
            axis.update(renderers=[extent], range_padding=0.015)
        self.shades = LinearColorMapper(SHADES, low=0, high=1)
        self.board = Board(plot, self.shades, pixels)
        self.network = Network(plot, self.shades, pixels)
        # A second tooltip would cover the first, so the one of a square looks up the rest.
        self.notes, self.heat_notes = new_source("square", "text"), new_source("square", "text")
        lookup = CustomJSHover(
            args={"sources": [self.notes, self.heat_notes]}, code=script("square_notes")
        )
        tips = "<b>@tip</b>$index{notes}"
        add_tooltips(plot, self.board.pointed_at, self.network.pointed_at, tips=tips)
        plot.select_one(HoverTool).formatters = {"$index": lookup}

    @classmethod
    def applies(cls, run: Run) -> bool:
        return picture_of(run.formula) is not None

    def layout_for(self, formula: Formula) -> tuple[Picture, Layout]:
        picture, chosen = picture_of(formula), self.chosen
        assert picture
        return picture, chosen if chosen and chosen in picture.layouts else picture.layouts[0]

    def blank(self, formula: Formula) -> Drawing:
        """Without shading, which is all that takes time."""
        return Drawing(*self.layout_for(formula), formula.original, None)

    def compute(self, focus: Focus) -> Drawing | None:
        if not self.applies(focus.run):
            return None
        formula, blank = focus.run.formula, self.blank(focus.run.formula)
        if not self.is_shaded:
            return blank
        false = Blame(focus.run, *focus.recent).false_clauses
        return blank._replace(shares=trouble_shares(blank.picture, blank.layout, formula, false))

    def draw(self, data: Drawing) -> str:
        painter = self.painter_of(data.layout)
        if not self.drawn or self.drawn.layout is not data.layout:
            for each in (self.board, self.network):
                for renderer in each.renderers:
                    renderer.visible = each is painter
            self.plot.match_aspect = painter is self.board and self.board.is_square(data)
            fill(self._extent, [painter.draw(data)])
        self.drawn, key = data, painter.key(data)
        painter.shade(data)
        shares = np.zeros(0) if data.shares is None else data.shares
        texts = [f"In a broken constraint {share:.0%} of the time" for share in shares]
        fill(self.heat_notes, list(enumerate(texts)))
        if shares.any():
            lowest, highest = shares.min(), shares.max()
            self.shades.update(low=lowest * (lowest < highest), high=highest)
            key = f"Light to dark: broken for {lowest:.0%} to {highest:.0%} of the steps in view."
        self.key.html = str(with_tooltip(key))
        return ""

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        scene = Scene(*self.layout_for(snapshot.formula), snapshot)
        tips = {} if is_draft else notes(scene)
        return self.painter_of(scene.layout).frame(scene, self.is_shaded) | {
            self.caption: {"html": str(with_tooltip(caption(scene)))},
            self.notes: columns(square=list(tips), text=list(tips.values())),
        }

    def painter_of(self, layout: Layout) -> Painter:
        return self.network if layout.is_graph else self.board

    def square_at(self, x: float, y: float) -> int | None:
        drawn = self.drawn
        return self.painter_of(drawn.layout).square_at(drawn, x, y) if drawn else None
