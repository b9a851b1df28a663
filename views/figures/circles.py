"""Wandering in circles: the cells of the last flips, on rings by Hamming distance."""

import math
from typing import Any

import numpy as np
from bokeh.models import Circle, Ngon, Quad, Segment, Text

from sls import Snapshot
from sls.analysis.circles import WINDOW, Walk, walk_before
from sls.model.arrays import Array
from sls.model.wording import counted
from views.figures.figure import Figure
from views.figures.frames import Frame, LayoutCache, columns
from views.figures.palette import CARD, EDGE, INK, ORANGE, RED, SOFT, mix
from views.figures.plots import (
    CENTRED,
    NO_AXES,
    SMALL_FONT,
    add_legend,
    add_tooltips,
    coloured_by,
    fitted_font_size,
    legend_marker,
    new_plot,
    new_source,
    new_text,
    one_row,
)
from views.figures.ring_layout import RingLayout

MAX_RINGS = 8  # drawn; with more, only every so many is
END_RADIUS = 0.1  # of the room for a label beside its cell
MINIMUM = mix(ORANGE, CARD, 0.38)
DIRECTIONS = 1j * np.exp(1j * math.tau * np.array(sorted(range(-16, 16), key=abs)) / 32)  # up first
TIPS = "First reached at step @first{0,0}\nVisits: @visits\nDistance from the centre: @distance"


class Circles(Figure[None]):
    name, title = "circles", "Wandering in circles"
    description = "The assignments of the last flips, on rings by Hamming distance"

    def __init__(self) -> None:
        self.window = WINDOW
        self.chosen_centre: int | None = None  # a cell's identity
        self._layouts: LayoutCache[RingLayout] = LayoutCache()
        self.plot = plot = new_plot(self, match_aspect=True, min_border=0, **NO_AXES)
        self.caption = new_text("line", "hint")
        self.parts = [self.caption, plot]
        # An invisible square sets the ranges, so that the drawing fills the plot and stays round.
        square = plot.add_glyph(
            one_row(), Quad(left=-1, right=1, top=1, bottom=-1, fill_color=None, line_color=None)
        )
        for axis in (plot.x_range, plot.y_range):
            axis.update(renderers=[square], range_padding=0)
        self._draw_rings()
        self._draw_moves()
        self._draw_cells()
        self._draw_ring_numbers()

    def _draw_rings(self) -> None:
        self.rings = new_source("radius")
        self.plot.add_glyph(
            self.rings,
            Circle(x=0, y=0, radius="radius", fill_color=None, line_color=EDGE, line_dash="dotted"),
        )

    def _draw_ring_numbers(self) -> None:
        self.numbers = new_source("x", "y", "text", "room_x", "room_y")
        size = {"text_font_size": fitted_font_size(self.plot, self.numbers, 12)}
        self.plot.add_glyph(
            self.numbers,
            Text(background_fill_color=CARD, text_line_height=0.9, **SMALL_FONT | CENTRED | size),
            name="ring numbers",
        )

    def _draw_moves(self) -> None:
        self.moves = new_source("x0", "y0", "x", "y", "angle", "head", "width", "kind")
        colour = coloured_by("kind", {"earlier": SOFT, "latest": RED})
        self.plot.add_glyph(
            self.moves, Segment(x1="x", y1="y", line_color=colour, line_width="width")
        )
        self.plot.add_glyph(
            self.moves, Ngon(radius="head", n=3, angle="angle", fill_color=colour, line_color=None)
        )

    def _draw_cells(self) -> None:
        plot, self.current = self.plot, new_source("x", "y", "radius")
        self.cells = new_source(
            "x", "y", "radius", "kind", "text", "room_x", "room_y", "first", "visits", "distance"
        )
        fill, edge = ({"minimum": a, "other": b} for a, b in ((MINIMUM, CARD), (SOFT, EDGE)))
        cells = plot.add_glyph(
            self.cells,
            Circle(
                radius="radius",
                fill_color=coloured_by("kind", fill),
                line_color=coloured_by("kind", edge),
                line_width=1,
            ),
            name="cells",
        )
        plot.add_glyph(
            self.current, Circle(radius="radius", fill_color=None, line_color=RED, line_width=3)
        )
        plot.add_glyph(
            self.cells,
            Text(text_color=INK, text_font_size=fitted_font_size(plot, self.cells, 15), **CENTRED),
        )
        self.ends = new_source("x", "y", "text")
        style = SMALL_FONT | CENTRED | {"text_color": INK, "text_line_height": 0.9}
        plot.add_glyph(self.ends, Text(background_fill_color=CARD, **style))
        add_tooltips(plot, cells, tips=TIPS)
        minimum = legend_marker(plot, size=11, fill_color=MINIMUM, line_color=SOFT)
        current = legend_marker(plot, size=10, fill_color=CARD, line_color=RED, line_width=2.5)
        label = legend_marker(plot, fill_color=None, line_color=None)
        add_legend(
            plot, {"local minimum": minimum, "current": current, "label: first visit": label}
        )

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        walk, layout = self.laid_out(snapshot, is_draft)
        places = np.array([layout.places[identity] for identity in walk.identities]).conj()
        visits = np.bincount(walk.path)
        radii = layout.node_radius * (0.9 + 0.3 * np.minimum(np.log2(visits) / 3, 1))
        radii = np.minimum(radii, _gaps(places) / 2)
        labels, now = _labels(walk.first_visits), walk.path[-1:]
        letters = max(*map(len, labels), 3)
        room = 2.8 * np.minimum(radii, layout.node_radius) / letters
        is_legible = room.max() > 0.042
        is_labelled = is_legible or (room.max() > 0.017 and not is_draft)
        radius = len(layout.ring_radii) - 1
        rings = np.arange(radius, 0, -math.ceil((radius + 1) / (MAX_RINGS + 1)))
        ends = [] if is_legible else sorted({0, *now})
        beside = _beside(ends, places, radii)
        halves = np.add.outer(beside, [-END_RADIUS, END_RADIUS]).ravel()  # a label is wide
        obstacles = np.append(places, halves), np.append(radii, [END_RADIUS] * len(halves))
        counts = f"{counted(walk.flips, 'flip')}, {counted(len(places), 'assignment')}"
        size = f"{counts}, radius {radius}."
        remark = "Rings: flips apart." if walk.flips else "Step forward to see more."
        return {
            self.caption: {"html": f'<strong class="circle-size">{size}</strong> {remark}'},
            self.rings: columns(radius=layout.ring_radii[rings]),
            self.numbers: _ring_numbers(rings, layout.ring_radii[rings], *obstacles),
            self.moves: _arrows(walk, places, radii),
            self.current: columns(x=places.real[now], y=places.imag[now], radius=radii[now] + 0.01),
            self.ends: columns(x=beside.real, y=beside.imag, text=[labels[end] for end in ends]),
            self.cells: columns(
                x=places.real,
                y=places.imag,
                radius=radii,
                kind=["minimum" if is_minimum else "other" for is_minimum in walk.minima],
                text=[label * (is_labelled and n not in ends) for n, label in enumerate(labels)],
                room_x=room,
                room_y=room,
                first=walk.first_visits,
                visits=visits,
                distance=walk.distances[walk.identities.index(layout.centre)],
            ),
        }

    def laid_out(self, snapshot: Snapshot, is_draft: bool = False) -> tuple[Walk, RingLayout]:
        walk = walk_before(snapshot, self.window)

        def lay_out(previous: RingLayout | None) -> RingLayout:
            if self.chosen_centre in walk.identities:
                centre = walk.identities.index(self.chosen_centre)
            else:
                centre = walk.centre(previous.centre if previous else None)
            return RingLayout.of(walk, centre, previous, is_draft)

        subject = snapshot.trace, self.window, self.chosen_centre
        return walk, self._layouts.at(snapshot.step, subject, lay_out, near=math.inf)

    def cell_at(self, snapshot: Snapshot, x: float, y: float) -> int | None:
        """The identity of the cell that is drawn at a point."""
        layout = self.laid_out(snapshot)[1]
        gaps = {cell: abs(place - complex(x, -y)) for cell, place in layout.places.items()}
        nearest = min(gaps, key=gaps.__getitem__)
        return nearest if gaps[nearest] <= 1.2 * layout.node_radius else None


def _labels(steps: list[int]) -> list[str]:
    """Long step numbers keep only their last digits, which tell them apart."""
    if max(steps) < 10_000:
        return list(map(str, steps))
    digits = max(3, len(str(max(steps) - min(steps))))
    return [f"…{step % 10**digits:0{digits}}" for step in steps]


def _gaps(places: Array) -> Array:
    """From each cell to the nearest other one."""
    return (np.abs(places[:, None] - places) + 9 * np.eye(len(places))).min(axis=1)


def _beside(cells: list[int], places: Array, radii: Array) -> Array:
    """For each of these cells, the clearest spot for a label that does not fit in it."""
    spots: list[complex] = []
    for cell in cells:
        around = places[cell] + (radii[cell] + END_RADIUS) * DIRECTIONS[::2]
        around = around[np.abs(around.imag) < 0.94]
        others = np.append(np.delete(places, cell), spots)
        spots.append(around[np.abs(around[:, None] - others).min(axis=1, initial=9).argmax()])
    return np.array(spots, complex)


def _ring_numbers(rings: Array, lengths: Array, places: Array, radii: Array) -> dict[str, Any]:
    """The numbers stand in the clearest direction. One that a cell would cover moves round."""
    spots = lengths[:, None] * DIRECTIONS
    is_clear = (np.abs(spots[..., None] - places) > radii + 0.05).all(axis=2)
    turns = np.abs(DIRECTIONS - DIRECTIONS[is_clear.sum(axis=0).argmax()])
    chosen = spots[np.arange(len(rings)), np.where(is_clear, turns, 9).argmin(axis=1)]
    shown = is_clear.any(axis=1)
    room = np.full(shown.sum(), 0.85 * np.abs(np.diff(lengths)).min(initial=1))
    x, y, text = chosen.real[shown], chosen.imag[shown], rings[shown].astype(str)
    return columns(x=x, y=y, text=text, room_x=room, room_y=room)


def _arrows(walk: Walk, places: Array, radii: Array) -> dict[str, Any]:
    tails, heads = np.array(list(walk.moves), int).reshape(-1, 2).T
    along = np.exp(1j * np.angle(places[heads] - places[tails]))
    size = np.clip(radii[heads] * 0.24, 0.011, 0.024)
    has_return = [(head, tail) in walk.moves for tail, head in walk.moves]
    aside = along * 1j * size * has_return  # leaves room for the way back
    starts = places[tails] + aside + along * radii[tails]
    ends = places[heads] + aside - along * (radii[heads] + size)
    is_latest = [list(move) == walk.path[-2:] for move in walk.moves]
    return columns(
        x0=starts.real,
        y0=starts.imag,
        x=ends.real,
        y=ends.imag,
        angle=np.angle(along) - math.pi / 2,
        head=size,
        width=1 + ((np.array(list(walk.moves.values())) > 2) | np.array(is_latest, bool)),
        kind=["latest" if latest else "earlier" for latest in is_latest],
    )
