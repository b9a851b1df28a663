"""What a board and a graph have in common."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource, GlyphRenderer

from sls import Formula
from sls.analysis.scene import Scene
from sls.model.arrays import Array
from sls.pictures import Layout, Picture
from views.figures.frames import Frame, columns
from views.figures.palette import CARD, HUES, PINK, RED, mix, themed

CLEAR = themed("#00000000")
PAINTS = ["blue", "orange", "green", "pink", "yellow", "sky", "red", "grey"]
SHADES = [mix(RED, CARD, share / 40) for share in range(33)]  # light enough to write on
FAULTS = {"rule": RED, "wish": PINK}  # what is broken
MAX_LINES = 1500


class Drawing(NamedTuple):
    """All that stays the same from step to step."""

    picture: Picture
    layout: Layout
    original: Formula
    shares: Array | None  # per square: how often it is in a false constraint, if that is shown


class Painter:
    """Glyphs in a plot that it shares. Whichever painter is not in use is invisible."""

    squares: ColumnDataSource  # a row for each, with its "tip"
    pointed_at: GlyphRenderer
    renderers: list[GlyphRenderer]

    def draw(self, drawing: Drawing) -> tuple[float, float, float, float]:
        """Returns the left, right, bottom and top of all that it draws."""
        raise NotImplementedError

    def shade(self, drawing: Drawing) -> None:
        raise NotImplementedError

    def outline(self, drawing: Drawing, squares: set[int]) -> None:
        raise NotImplementedError

    def frame(self, scene: Scene, is_shaded: bool) -> Frame:
        raise NotImplementedError

    def square_at(self, drawing: Drawing, x: float, y: float) -> int | None:
        raise NotImplementedError

    def key(self, drawing: Drawing) -> str:
        """What its marks mean."""
        raise NotImplementedError


def paints_of(values: Sequence[str]) -> list[str]:
    """A value that names a colour has it. The others have those that are left, in turn."""
    names = [value.lower().replace("gray", "grey") for value in values]
    spare = [paint for paint in PAINTS if paint not in names] or PAINTS
    others = iter(spare * len(values))
    return [name if name in PAINTS else next(others) for name in names]


def tints(share: float) -> dict[str, str]:
    return {paint: mix(HUES[paint], CARD, share) for paint in PAINTS}


def segments(x: Array, y: Array, pairs: Array) -> dict[str, Any]:
    one, other = pairs[:MAX_LINES].T
    return columns(x0=x[one], y0=y[one], x1=x[other], y1=y[other])


def attack_lines(x: Array, y: Array, scene: Scene, most: int = MAX_LINES) -> dict[str, Any]:
    lines = segments(x, y, scene.attacks[:most])["data"]
    return columns(**lines, fault=np.where(scene.is_attack_soft[:most], "wish", "rule"))


def faults_key(drawing: Drawing) -> str:
    has_soft = drawing.original.objective.has_soft
    return "Pink: broken wish. Red: broken rule" if has_soft else "Red: broken"


def as_columns(source: ColumnDataSource, rows: Sequence[tuple[Any, ...]]) -> dict[str, Any]:
    """A source's part of a frame, from rows whose values are in the order of its columns."""
    return columns(**{name: [row[at] for row in rows] for at, name in enumerate(source.data)})
