"""The places on a map that can be pointed at and clicked, and keeping them apart."""

from collections.abc import Sequence
from typing import Any, Generic, TypeVar

import numpy as np
from bokeh.models import GlyphRenderer, HoverTool, LogScale, Range1d, Scatter
from bokeh.plotting import figure

from sls.model.arrays import Array
from views.figures.palette import CARD, GREEN, INK
from views.figures.plots import add_tooltips, legend_marker, new_source

Item = TypeVar("Item")

REACH = 14  # pixels: the least width of a target
STAR = {"marker": "star", "fill_color": GREEN, "line_color": CARD, "line_width": 0.75}


class ClickTargets(Generic[Item]):
    """Points that each stand for an item, and have a tooltip. The one pointed at gets a ring."""

    def __init__(self, plot: figure, tips: str = "@tip") -> None:
        self.plot, self.source = plot, new_source("x", "y", "size", "tip")
        self.items: Sequence[Item] = []
        drawn = plot.add_glyph(
            self.source, Scatter(size="size", fill_color=None, line_color=None), name="targets"
        )
        add_tooltips(plot, drawn, tips=f'<div style="max-width: 24em">{tips}</div>')
        plot.select_one(HoverTool).limit = 1
        drawn.hover_glyph = drawn.glyph.clone(line_color=INK, line_width=1.5)

    def show(self, items: Sequence[Item], x: Any, y: Any, size: Any = 0, **more: Any) -> None:
        self.items = items
        sizes = np.maximum(np.broadcast_to(size, len(items)), REACH)
        places = {"x": x, "y": y, "size": sizes}
        self.source.data = {name: np.asarray(v, np.float32) for name, v in places.items()} | more

    def at(self, x: float, y: float) -> Item | None:
        """What a click in the browser has hit."""
        plot, data = self.plot, self.source.data
        if not self.items:
            return None
        scale = np.log if isinstance(plot.x_scale, LogScale) else np.asarray
        width = scale(plot.x_range.end) - scale(plot.x_range.start)
        across = (scale(data["x"]) - scale(x)) / width * plot.inner_width
        down = (data["y"] - y) / (plot.y_range.end - plot.y_range.start) * plot.inner_height
        apart = np.hypot(across, down)
        hit = np.flatnonzero(apart <= data["size"] / 2 + 1)
        return self.items[hit[apart[hit].argmin()]] if len(hit) else None


def legend_star(plot: figure) -> GlyphRenderer:
    """A legend draws its markers small, so this one has a thick outline."""
    return legend_marker(plot, marker="star", fill_color=GREEN, line_color=GREEN, line_width=2.2)


def show_from_zero(axis: Range1d, most: float, below: float = 0.05, above: float = 0.05) -> None:
    most = max(most, 1)
    axis.update(start=-below * most, end=(1 + above) * most)


def dodged(x: Array, y: Array, sizes: Array, farthest: float, floor: float = -np.inf) -> Array:
    """How far to move each disc up or down, so that few overlap. All is in pixels.

    The largest stay put, and each of the others takes the nearest of the emptiest places. None
    is moved below the floor.
    """
    offsets = np.linspace(0, farthest, 12)[1:]
    tries, moves = np.append(0, np.column_stack([offsets, -offsets])), np.zeros(len(x))
    order = np.argsort(-sizes, kind="stable")
    for count, disc in enumerate(order):
        placed = order[:count]
        apart = np.hypot(x[placed] - x[disc], (y + moves)[placed] - y[disc] - tries[:, None])
        overlaps = np.maximum((sizes[placed] + sizes[disc]) / 2 + 1 - apart, 0)
        is_allowed = (tries >= 0) | (y[disc] + tries >= floor)
        moves[disc] = tries[np.where(is_allowed, (overlaps**2).sum(axis=1), np.inf).argmin()]
    return moves
