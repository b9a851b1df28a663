"""A grid as squares. That of row r and column c has its centre at (c, -r)."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from bokeh.core.property.vectorization import Field
from bokeh.models import ColorMapper, Quad, Rect, Scatter, Segment, Text
from bokeh.plotting import figure
from bokeh.transform import transform

from sls.analysis.scene import Mark, Scene
from sls.model.arrays import Array
from sls.model.wording import shortened
from views.figures.frames import Frame, columns
from views.figures.palette import ACCENT, CARD, EDGE, GREY, HEAT, INK, PAGE, RULE, SOFT, mix
from views.figures.plots import CENTRED, coloured_by, fill, fitted_font_size, new_source
from views.figures.problem.lettering import Label, Lettering, label
from views.figures.problem.painter import (
    CLEAR,
    FAULTS,
    PAINTS,
    Drawing,
    Painter,
    as_columns,
    attack_lines,
    faults_key,
    paints_of,
    tints,
)

GROUNDS = {"plain": CARD, "light": HEAT[0], "dark": HEAT[8], "given": mix(EDGE, CARD, 0.3)}
GROUNDS |= {"barred": GROUNDS["given"], "absent": PAGE}
FILLS = tints(0.28) | {"ink": INK}
INKS = {"plain": INK, "chosen": ACCENT, "faint": GREY}
LARGEST_RULED, MAX_ATTACKS = 50, 400  # rows or columns; lines
REACH = 15 / 32  # of a mark, from a square's centre; exact in binary, so short in a frame
LARGEST_WITH_PIECES = 24  # rows; a smaller piece is too faint, so its square is filled
FEW_MARKS = 12  # more are drawn faintly, or they would hide the values
UNIT = {"width": 1, "height": 1}
LINES = "x0", "y0", "x1", "y1"
ARROWHEAD = {"marker": "triangle", "size": 10, "fill_color": ACCENT, "line_color": None}


class Board(Painter):
    def __init__(self, plot: figure, shades: ColorMapper, pixels: int) -> None:
        self._lettering = lru_cache(2)(lambda picture, layout: Lettering(picture, layout, pixels))
        self.squares = new_source("x", "y", "ground", "tip")
        self.heat, self.fills = new_source("x", "y", "share"), new_source("x", "y", "paint")
        self.barred, self.flips = new_source("x", "y"), new_source("x", "y")
        self.arrow = new_source(*LINES, "angle")
        self.rules, self.boxes, self.outlines = (new_source(*LINES) for _ in range(3))
        self.attacks, sides = new_source(*LINES, "fault"), ("left", "right", "top", "bottom")
        self.marks = new_source(*sides, "dash", "fault", "width", "alpha", "tint")
        self.values, self.labels = new_source(*Label._fields), new_source(*Label._fields)
        self.titles = new_source("x", "y", "text", "angle")
        ground, paint = coloured_by("ground", GROUNDS), coloured_by("paint", FILLS)
        hatch = {"hatch_pattern": "/", "hatch_color": EDGE, "hatch_scale": 7}
        edges, fault = {side: Field(side) for side in sides}, coloured_by("fault", FAULTS)
        marked = {
            "line_color": fault,
            "fill_color": fault,
            "fill_alpha": "tint",
            "line_dash": "dash",
        }
        soft = {"text_color": SOFT, **CENTRED}
        values = Text(
            text_color=coloured_by("ink", INKS),
            text_font_style="style",
            text_font_size=fitted_font_size(plot, self.values, 44, 5),
            text_line_height=0.9,
            **CENTRED,
        )
        glyphs = [
            (self.squares, Rect(fill_color=ground, line_color=None, **UNIT)),
            (self.fills, Rect(fill_color=paint, line_color=None, **UNIT)),
            (self.heat, Rect(fill_color=transform("share", shades), line_color=None, **UNIT)),
            (self.barred, Rect(fill_color=CLEAR, line_color=None, **hatch, **UNIT)),
            (self.rules, Segment(line_color=mix(EDGE, RULE, 0.5))),
            (self.marks, Quad(line_width="width", line_alpha="alpha", **edges, **marked)),
            (self.boxes, Segment(line_color=INK, line_width=2, line_cap="square")),
            (
                self.attacks,
                Segment(line_color=fault, line_width=3, line_alpha=0.85, line_cap="round"),
            ),
            (self.flips, Rect(fill_color=None, line_color=ACCENT, line_width=3, **UNIT)),
            (self.arrow, Segment(line_color=ACCENT, line_width=2.5)),
            (self.arrow, Scatter(x="x1", y="y1", angle="angle", **ARROWHEAD)),
            (self.outlines, Segment(line_color=INK, line_width=3, line_cap="square")),
            (self.values, values),
            (self.labels, Text(text_font_size=fitted_font_size(plot, self.labels, 11, 6), **soft)),
            (self.titles, Text(angle="angle", text_font_size="11px", **soft)),
        ]
        self.renderers = [plot.add_glyph(source, glyph) for source, glyph in glyphs]
        self.pointed_at = self.renderers[0]

    def draw(self, drawing: Drawing) -> tuple[float, float, float, float]:
        picture, layout = drawing.picture, drawing.layout
        (height, width), lettering = layout.shape, self._lettering(picture, layout)
        x, y = _centres(layout.shape)
        grounds = np.array([_ground(drawing, square) for square in range(len(x))])
        tips = [_tip(drawing, square) for square in range(len(x))]
        self.squares.data = {"x": x, "y": y, "ground": grounds.tolist(), "tip": tips}
        self.barred.data = {"x": x[grounds == "barred"], "y": y[grounds == "barred"]}
        is_ruled = not picture.piece and max(layout.shape) <= LARGEST_RULED
        right, bottom = width - 0.5, 0.5 - height
        across = np.linspace(0.5, bottom, height + 1 if is_ruled else 2)
        down = np.linspace(-0.5, right, width + 1 if is_ruled else 2)
        fill(
            self.rules, [(-0.5, y, right, y) for y in across] + [(x, 0.5, x, bottom) for x in down]
        )
        boxes = picture.boxes[layout]
        fill(self.boxes, [] if boxes is None else [*_borders(boxes + 1)])
        fill(self.labels, [*lettering.axes()])

        left, top, line = -0.5 - lettering.margin, 0.5 + lettering.line, lettering.line
        side, titles = 14 * lettering.pixel, []
        if layout.columns.label:
            titles.append(((width - 1) / 2, top + 0.4 * line, shortened(layout.columns.label), 0.0))
            top += line
        if layout.rows.label:
            name = shortened(layout.rows.label, 30)
            titles.append((left - side / 3, (1 - height) / 2, name, math.pi / 2))
            left -= side
        fill(self.titles, titles)
        return left, right, bottom, top

    def is_square(self, drawing: Drawing) -> bool:
        return self._lettering(drawing.picture, drawing.layout).is_square

    def shade(self, drawing: Drawing) -> None:
        x, y = _centres(drawing.layout.shape)
        shares = np.zeros(0) if drawing.shares is None else drawing.shares
        self.heat.data = {"x": x[: len(shares)], "y": y[: len(shares)], "share": shares}

    def show_givens(self, drawing: Drawing) -> None:
        """For a picture of no step in particular."""
        lettering = self._lettering(drawing.picture, drawing.layout)
        given = np.isin(drawing.layout.variables, list(drawing.picture.givens)).tolist()
        texts = (lettering.in_square(at, tuple(row)) for at, row in enumerate(given) if any(row))
        fill(self.values, [text for each in texts for text in each])

    def outline(self, drawing: Drawing, squares: set[int]) -> None:
        is_inside = np.isin(np.arange(len(drawing.layout.variables)), list(squares))
        fill(self.outlines, [*_borders(is_inside.reshape(drawing.layout.shape))])

    def frame(self, scene: Scene, is_shaded: bool) -> Frame:
        picture, layout, holds = scene.picture, scene.layout, scene.holds
        lettering, (x, y) = self._lettering(picture, layout), _centres(layout.shape)
        counts, held = holds.sum(axis=1), holds.tolist()
        given = [layout.square_of[literal] for literal in picture.givens if literal > 0]
        filled = np.union1d(np.flatnonzero(counts), given).astype(int).tolist()
        texts = [text for at in filled for text in lettering.in_square(at, tuple(held[at]))]
        unknown = np.flatnonzero(scene.is_open & (counts == 0)).tolist()
        texts += [label(int(x[at]), int(y[at]), "?", 0.5, 0.5, ink="faint") for at in unknown]
        values = layout.value.values
        is_painted = 1 < len(values) <= len(PAINTS) and picture.boxes[layout] is None
        painted = np.flatnonzero((counts == 1) & (is_painted and not is_shaded))
        paints = np.array(paints_of(values))[holds[painted].argmax(axis=1)]
        if layout.axes.value is None and layout.shape[0] > LARGEST_WITH_PIECES and not is_shaded:
            painted = np.flatnonzero(counts)
            paints = np.full(len(painted), "ink")
        marks = list(scene.marks)
        if len(scene.attacks):  # their lines say it already
            marks = [mark for mark in marks if mark.is_lacking or len(mark.squares) != 2]
        boxes = dict.fromkeys(box for mark in marks for box in _boxes(mark, layout.shape[1]))
        is_local = all(len(mark.squares) < len(holds) for mark in marks)
        strength = (1, 0.08 * is_local) if len(boxes) <= FEW_MARKS else (0.45, 0)
        flipped = [layout.square_of[variable] for variable in scene.flipped]
        arrows = []
        if scene.move:
            old, new = (layout.square_of[variable] for variable in scene.move)
            texts.append(lettering.former(scene.move[0], is_taken=bool(counts[old])))
            arrows = [_arrow(x[old], y[old], x[new], y[new])] if old != new else []
        return {
            self.arrow: as_columns(self.arrow, arrows),
            self.values: as_columns(self.values, texts),
            self.fills: columns(x=x[painted], y=y[painted], paint=paints),
            self.marks: as_columns(self.marks, [box + strength for box in boxes]),
            self.attacks: attack_lines(x, y, scene, MAX_ATTACKS),
            self.flips: columns(x=x[flipped], y=y[flipped]),
        }

    def square_at(self, drawing: Drawing, x: float, y: float) -> int | None:
        (height, width), row, column = drawing.layout.shape, round(-y), round(x)
        return row * width + column if 0 <= row < height and 0 <= column < width else None

    def key(self, drawing: Drawing) -> str:
        grounds, values = set(self.squares.data["ground"]), drawing.layout.value.values
        parts = [faults_key(drawing) + " (dashed: lacks a piece)" * bool(drawing.picture.piece)]
        parts += ["Blue frame: flipped"] + ["Bold: given"] * ("given" in grounds)
        parts += ["Hatched: ruled out"] * ("barred" in grounds)
        short = self._lettering(drawing.picture, drawing.layout).values
        pairs = zip(short, values, strict=True)
        parts += [", ".join(f"{a} = {shortened(b)}" for a, b in pairs if b and a != b)]
        return ". ".join(filter(None, parts)) + "."


def _centres(shape: tuple[int, int]) -> tuple[Array, Array]:
    rows, across = np.indices(shape, np.int32).reshape(2, -1)
    return across, -rows


def _arrow(x0: int, y0: int, x1: int, y1: int) -> tuple[float, ...]:
    """From one square's centre towards another's. It leaves what they hold uncovered."""
    angle = math.atan2(y1 - y0, x1 - x0)
    dx, dy = math.cos(angle), math.sin(angle)
    ends = x0 + 0.35 * dx, y0 + 0.35 * dy, x1 - 0.5 * dx, y1 - 0.5 * dy
    return tuple(round(float(value), 2) for value in (*ends, angle - math.pi / 2))


def _ground(drawing: Drawing, square: int) -> str:
    givens, (row, column) = drawing.picture.givens, divmod(square, drawing.layout.shape[1])
    variables = [variable for variable in drawing.layout.variables[square].tolist() if variable]
    if all(-variable in givens for variable in variables):
        return "barred" if variables else "absent"
    if givens.intersection(variables):
        return "given"
    return ("light", "dark")[(row + column) % 2] if drawing.picture.piece else "plain"


def _tip(drawing: Drawing, square: int) -> str:
    layout, names = drawing.layout, drawing.original.meanings
    only = names.get(layout.variables[square, 0]) if layout.axes.value is None else None
    return only or layout.square_name(square)


def _boxes(mark: Mark, width: int) -> Iterator[tuple[float | str, ...]]:
    """One around all the squares if they fill it, and otherwise one around each."""
    rows, across = zip(*(divmod(square, width) for square in mark.squares), strict=True)
    whole = min(across), max(across), min(rows), max(rows)
    is_filled = (whole[1] - whole[0] + 1) * (whole[3] - whole[2] + 1) == len(rows)
    dash = "dashed" if mark.is_lacking else "solid"
    style = ("dotted", "wish", 3.5) if mark.is_soft else (dash, "rule", 1.75)
    boxes = [whole] if is_filled else zip(across, across, rows, rows, strict=True)
    for left, right, top, bottom in boxes:
        yield left - REACH, right + REACH, REACH - top, -REACH - bottom, *style


def _borders(regions: Array) -> Iterator[tuple[float, float, float, float]]:
    """The sides of squares at which a region ends. Region 0 is all around the board."""
    padded = np.pad(regions, 1)
    for row, column in np.argwhere(padded[1:-1, 1:] != padded[1:-1, :-1]).tolist():
        yield column - 0.5, 0.5 - row, column - 0.5, -0.5 - row
    for row, column in np.argwhere(padded[1:, 1:-1] != padded[:-1, 1:-1]).tolist():
        yield column - 0.5, 0.5 - row, column + 0.5, 0.5 - row
