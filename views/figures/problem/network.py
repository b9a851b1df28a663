"""A colouring as nodes and edges, in the unit square."""

from itertools import compress

import numpy as np
from bokeh.models import ColorMapper, Scatter, Segment, Text
from bokeh.plotting import figure
from bokeh.transform import transform

from sls.analysis.scene import Scene
from sls.model.arrays import Array
from sls.model.wording import shortened
from sls.pictures import Picture
from sls.pictures.text import abbreviated
from views.figures.frames import Frame, columns
from views.figures.palette import ACCENT, CARD, EDGE, HUES, INK
from views.figures.plots import CENTRED, coloured_by, new_source
from views.figures.problem.painter import (
    CLEAR,
    FAULTS,
    MAX_LINES,
    Drawing,
    Painter,
    attack_lines,
    faults_key,
    paints_of,
    segments,
    tints,
)

SMALLEST_LABELLED, LONGEST_INSIDE = 17, 3  # pixels; letters
REACH = 0.07  # of a click


class Network(Painter):
    def __init__(self, plot: figure, shades: ColorMapper, pixels: int) -> None:
        self._pixels = pixels
        self.edges = new_source("x0", "y0", "x1", "y1")
        self.attacks = new_source(*self.edges.data, "fault")
        self.squares = new_source("x", "y", "size", "label", "beneath", "drop", "style", "tip")
        self.heat = new_source("x", "y", "size", "share")
        self.nodes = new_source("x", "y", "size", "paint", "fill", "dash", "initials")
        self.flips, self.outlines = (new_source("x", "y", "size") for _ in range(2))
        self.marks, fault = new_source("x", "y", "size", "fault"), coloured_by("fault", FAULTS)
        inside = coloured_by("fill", tints(0.45) | {"none": CLEAR})
        rim = coloured_by("paint", HUES | {"none": INK})
        ring = {"size": "size", "fill_color": None}
        lettering = {"text_color": INK, **CENTRED}
        backed = {"background_fill_color": CARD, "padding": 2}
        self._initials = Text(text="initials", text_font_size="10px", **backed, **lettering)
        name = {"text_font_style": "style", "text_font_size": "11px"}
        below = name | {"y_offset": "drop"}
        glyphs = [
            (self.edges, Segment(line_color=EDGE, line_alpha=0.7)),
            (self.attacks, Segment(line_color=fault, line_width=4)),
            (self.squares, Scatter(size="size", fill_color=CARD, line_color=EDGE)),
            (
                self.heat,
                Scatter(size="size", fill_color=transform("share", shades), line_color=EDGE),
            ),
            (
                self.nodes,
                Scatter(
                    size="size", fill_color=inside, line_color=rim, line_dash="dash", line_width=2
                ),
            ),
            (self.marks, Scatter(line_color=fault, line_width=2, **ring)),
            (self.flips, Scatter(line_color=ACCENT, line_width=3, **ring)),
            (self.outlines, Scatter(line_color=INK, line_width=3, **ring)),
            (self.squares, Text(text="label", **name, **lettering)),
            (self.squares, Text(text="beneath", **backed, **below, **lettering)),
            (self.nodes, self._initials),
        ]
        self.renderers = [plot.add_glyph(source, glyph) for source, glyph in glyphs]
        self.pointed_at = self.renderers[2]

    def draw(self, drawing: Drawing) -> tuple[float, float, float, float]:
        picture, layout = drawing.picture, drawing.layout
        assert picture.graph
        nodes = self._discs(picture, np.arange(picture.graph.nodes))
        size = self._size(picture)
        names = [shortened(name, 16) * (size >= SMALLEST_LABELLED) for name in layout.rows.values]
        is_given = np.isin(layout.variables, list(picture.givens)).any(axis=1)
        self._initials.update(x_offset=0.4 * size + 8, y_offset=-0.4 * size - 6)
        self.edges.update(**segments(nodes["x"], nodes["y"], picture.graph.edges))
        self.squares.data = nodes | {
            "label": [name * (len(name) <= LONGEST_INSIDE) for name in names],
            "beneath": [name * (len(name) > LONGEST_INSIDE) for name in names],
            "drop": [size / 2 + 13] * len(names),
            "style": np.where(is_given, "bold", "normal").tolist(),
            "tip": [layout.square_name(node) for node in range(len(names))],
        }
        side = 0.06 if max(map(len, names)) <= LONGEST_INSIDE else 0.12
        return -side, 1.02 + side, -0.02 - side, 1.1

    def shade(self, drawing: Drawing) -> None:
        shares = np.zeros(0) if drawing.shares is None else drawing.shares
        self.heat.data = self._discs(drawing.picture, np.arange(len(shares))) | {"share": shares}

    def outline(self, drawing: Drawing, squares: set[int]) -> None:
        self.outlines.data = self._discs(drawing.picture, np.array(sorted(squares), int), 5)

    def frame(self, scene: Scene, is_shaded: bool) -> Frame:
        picture, layout, holds = scene.picture, scene.layout, scene.holds
        nodes = self._discs(picture, np.arange(len(holds)))
        has_colour = holds.max(axis=1)
        paints = np.array(paints_of(layout.value.values))[holds.argmax(axis=1)]
        paints = np.where(has_colour, paints, "none")
        initials = abbreviated(layout.value.values, 1)
        gap = "" if all(len(each) == 1 and each.isalpha() for each in initials) else ","
        texts = [gap.join(compress(initials, own)) for own in holds.tolist()]
        texts = [
            text or "?" * is_open
            for text, is_open in zip(texts, scene.is_open.tolist(), strict=True)
        ]
        marked = {
            node: "wish" if mark.is_soft else "rule"
            for mark in scene.marks
            for node in mark.squares
            if len(mark.squares) != 2 and (has_colour[node] or mark.is_soft)
        }
        rings = self._discs(picture, np.array([*marked], int), 6)
        flipped = [layout.square_of[variable] for variable in scene.flipped]
        return {
            self.attacks: attack_lines(nodes["x"], nodes["y"], scene),
            self.nodes: columns(
                **nodes,
                paint=paints,
                fill=["none"] * len(holds) if is_shaded else paints,
                dash=np.where(has_colour, "solid", "dashed"),
                initials=texts if self._size(picture) >= SMALLEST_LABELLED else [""] * len(texts),
            ),
            self.marks: columns(**rings, fault=[*marked.values()]),
            self.flips: columns(**self._discs(picture, np.array(flipped, int), 9)),
        }

    def square_at(self, drawing: Drawing, x: float, y: float) -> int | None:
        distances = np.hypot(self.squares.data["x"] - x, self.squares.data["y"] - y)
        return int(distances.argmin()) if distances.min() < REACH else None

    def key(self, drawing: Drawing) -> str:
        edges = len(drawing.picture.graph.edges) if drawing.picture.graph else 0
        drawn = f" {MAX_LINES:,} of {edges:,} edges are drawn." * (edges > MAX_LINES)
        return f"{faults_key(drawing)}. Dashed: no colour. Blue ring: flipped.{drawn}"

    def _size(self, picture: Picture) -> int:
        assert picture.graph
        return int(np.clip(self._pixels / 4 / picture.graph.nodes**0.5, 5, 32))

    def _discs(self, picture: Picture, nodes: Array, wider: int = 0) -> dict[str, Array]:
        assert picture.graph
        x, y = picture.graph.positions[nodes].T
        return {"x": x, "y": 1 - y, "size": np.full(len(nodes), self._size(picture) + wider)}
