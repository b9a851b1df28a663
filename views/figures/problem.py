"""The cell at the cursor in the problem's own terms: a chess board, or a coloured graph."""

from typing import Any

import numpy as np
from bokeh.models import Quad, Rect, Scatter, Segment, Text

from sls import Run, Snapshot
from sls.generators.pictures import Board, ColouredGraph, picture
from sls.model.arrays import Array
from sls.model.wording import counted
from views.figures.figure import Figure
from views.figures.frames import Frame, columns
from views.figures.palette import CARD, EDGE, HEAT, HUES, INK, RED, mix
from views.figures.plots import (
    CENTRED,
    NO_AXES,
    add_tooltips,
    coloured_by,
    fitted_font_size,
    new_plot,
    new_source,
    new_text,
    one_row,
)

PAINTS = ["blue", "orange", "green", "pink", "yellow", "sky", "red", "grey"]
MAX_ATTACKS, MAX_EDGES = 400, 1500
LARGEST_CHEQUERED = 50  # rows of a board


class ChessBoard(Figure[None]):
    """The board fills the unit square."""

    name, title = "problem", "Board"
    description = "The queens on their board"

    def __init__(self) -> None:
        self.plot = plot = new_plot(self, match_aspect=True, min_border=0, **NO_AXES)
        self.caption = new_text("line", "hint")
        self.parts = [self.caption, plot]
        board = plot.add_glyph(
            one_row(), Quad(left=0, right=1, top=1, bottom=0, fill_color=HEAT[0], line_color=None)
        )
        for axis in (plot.x_range, plot.y_range):
            axis.update(renderers=[board], range_padding=0.01)
        self.dark, self.empty = new_source("x", "y", "side"), new_source("y", "side")
        self.attacks = new_source("x0", "y0", "x1", "y1")
        self.queens = new_source("x", "y", "room_x", "room_y")
        plot.add_glyph(
            self.dark, Rect(width="side", height="side", fill_color=HEAT[8], line_color=None)
        )
        plot.add_glyph(
            self.empty,
            Rect(
                x=0.5,
                width=0.99,
                height="side",
                fill_color=None,
                line_color=RED,
                line_dash="dashed",
                line_width=1.5,
            ),
        )
        plot.add_glyph(
            self.attacks, Segment(line_color=RED, line_width=3, line_alpha=0.85, line_cap="round")
        )
        plot.add_glyph(
            self.queens,
            Text(
                text={"value": "♛"},
                text_color=INK,
                text_font_size=fitted_font_size(plot, self.queens, 60, 1),
                **CENTRED,
            ),
        )

    @classmethod
    def applies(cls, run: Run) -> bool:
        return isinstance(_blank_picture(run), Board)

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        board = picture(snapshot.formula, snapshot.cell)
        assert isinstance(board, Board)
        side = 1 / board.size
        x, y = (board.queens[:, 1] + 0.5) * side, 1 - (board.queens[:, 0] + 0.5) * side
        chequered = board.size * (board.size <= LARGEST_CHEQUERED)
        rows, across = np.nonzero(np.indices((chequered, chequered)).sum(axis=0) % 2)
        attacks = counted(len(board.attacks), "attack")
        empty = counted(len(board.empty_rows), "row")
        lines = f"{MAX_ATTACKS} drawn" if len(board.attacks) > MAX_ATTACKS else "thick lines"
        room = np.full(len(x), 0.85 * side)
        return {
            self.caption: {"html": f"{attacks} ({lines}), {empty} without a queen (dashed)."},
            self.dark: columns(
                x=(across + 0.5) * side, y=1 - (rows + 0.5) * side, side=[side] * len(rows)
            ),
            self.empty: columns(
                y=1 - (board.empty_rows + 0.5) * side, side=[0.84 * side] * len(board.empty_rows)
            ),
            self.attacks: _segments(x, y, board.attacks[:MAX_ATTACKS]),
            self.queens: columns(x=x, y=y, room_x=room, room_y=room),
        }


class GraphColouring(Figure[None]):
    name, title = "problem", "Graph"
    description = "The graph in its current colours"

    def __init__(self) -> None:
        self.plot = plot = new_plot(
            self, x_range=(-0.05, 1.07), y_range=(1.1, -0.17), min_border=0, **NO_AXES
        )
        self.caption = new_text("line", "hint")
        self.parts = [self.caption, plot]
        self.edges, self.conflicts = (new_source("x0", "y0", "x1", "y1") for _ in range(2))
        self.nodes = new_source("x", "y", "size", "paint", "dash", "label", "initials", "tip")
        plot.add_glyph(self.edges, Segment(line_color=EDGE, line_alpha=0.7))
        plot.add_glyph(self.conflicts, Segment(line_color=RED, line_width=4))
        fills = {paint: mix(HUES[paint], CARD, 0.45) for paint in PAINTS} | {"none": CARD}
        edge = coloured_by("paint", HUES | {"none": INK})
        nodes = plot.add_glyph(
            self.nodes,
            Scatter(
                size="size",
                fill_color=coloured_by("paint", fills),
                line_color=edge,
                line_dash="dash",
                line_width=2,
            ),
        )
        lettering = {"text_color": INK, **CENTRED}
        plot.add_glyph(self.nodes, Text(text="label", text_font_size="10px", **lettering))
        aside = {"x_offset": 14, "y_offset": -12, "background_fill_color": CARD}
        plot.add_glyph(
            self.nodes, Text(text="initials", text_font_size="9px", **aside, **lettering)
        )
        add_tooltips(plot, nodes)

    @classmethod
    def applies(cls, run: Run) -> bool:
        return isinstance(_blank_picture(run), ColouredGraph)

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        graph = picture(snapshot.formula, snapshot.cell)
        assert isinstance(graph, ColouredGraph)
        (x, y), count = graph.positions.T, len(graph.colours)
        size = float(np.clip(100 / count**0.5, 4, 30))
        names = [[graph.colour_names[colour] for colour in own] for own in graph.colours]
        is_labelled = size >= 20
        conflicts = counted(len(graph.conflicts), "conflict")
        bare = counted(names.count([]), "node")
        caption = f"{conflicts} (thick edges), {bare} without a colour (dashed)."
        if len(graph.edges) > MAX_EDGES:
            caption = f"{MAX_EDGES:,} of {len(graph.edges):,} edges drawn. {caption}"
        return {
            self.edges: _segments(x, y, graph.edges[:MAX_EDGES]),
            self.conflicts: _segments(x, y, graph.conflicts[:MAX_EDGES]),
            self.caption: {"html": caption},
            self.nodes: columns(
                x=x,
                y=y,
                size=[size] * count,
                paint=[PAINTS[own[0] % len(PAINTS)] if own else "none" for own in graph.colours],
                dash=["solid" if own else "dashed" for own in names],
                label=[str(node + 1) * is_labelled for node in range(count)],
                initials=["".join(map(_initial, own)) * is_labelled for own in names],
                tip=[
                    f"Node {node}: {', '.join(own) or 'no colour'}"
                    for node, own in enumerate(names, 1)
                ],
            ),
        }


def _segments(x: Array, y: Array, pairs: Array) -> dict[str, Any]:
    one, other = pairs.reshape(-1, 2).T
    return columns(x0=x[one], y0=y[one], x1=x[other], y1=y[other])


def _blank_picture(run: Run) -> object:
    return picture(run.formula, np.zeros(run.formula.variables + 1, np.uint8))


def _initial(colour: str) -> str:
    """Such as "r" for red, or "12" for colour 12."""
    last_word = colour.split()[-1]
    return last_word if last_word.isdigit() else colour[0]
