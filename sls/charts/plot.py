"""A chart's frame, and data as SVG paths inside it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from markupsafe import Markup

from sls.charts.scales import Scale


@dataclass(frozen=True)
class Plot:
    width: float
    height: float
    x_scale: Scale
    y_scale: Scale
    margins: tuple[float, float, float, float] = (10, 14, 38, 56)  # top, right, bottom, left

    @property
    def top(self) -> float:
        return self.margins[0]

    @property
    def right(self) -> float:
        return self.width - self.margins[1]

    @property
    def bottom(self) -> float:
        return self.height - self.margins[2]

    @property
    def left(self) -> float:
        return self.margins[3]

    def x(self, values: Any) -> Any:
        return self.left + (self.right - self.left) * self.x_scale.share(values)

    def y(self, values: Any) -> Any:
        return self.bottom - (self.bottom - self.top) * self.y_scale.share(values)

    def x_ticks(self) -> list[tuple[float, str]]:
        widest = len(self.x_scale.label(round(self.x_scale.high)))
        ticks = self.x_scale.ticks(int((self.right - self.left) // (36 + 7 * widest)))
        return [(self.x(tick), self.x_scale.label(tick)) for tick in ticks]

    def y_ticks(self) -> list[tuple[float, str]]:
        ticks = self.y_scale.ticks(min(max(int((self.bottom - self.top) // 17), 2), 7))
        return [(self.y(tick), self.y_scale.label(tick)) for tick in ticks]

    def line(self, xs: Any, ys: Any) -> Markup:
        """Path data through these points."""
        return path(self.x(xs), self.y(ys))

    def stairs(self, xs: Any, ys: Any) -> Markup:
        """Path data that holds each y until the next x. One more x than y closes the last stair."""
        across, up = np.repeat(self.x(xs), 2)[1:], np.repeat(self.y(ys), 2)
        count = min(len(across), len(up))
        return path(across[:count], up[:count])

    def band(self, edges: Any, lows: Any, highs: Any) -> Markup:
        """A closed path over bins, from each one's low to its high. It has one edge more."""
        across = np.repeat(self.x(edges), 2)[1:-1]
        up = np.repeat(self.y(np.append(highs, lows[::-1])), 2)
        return path(np.append(across, across[::-1]), up) + Markup("Z")


def path(xs: Any, ys: Any) -> Markup:
    """Path data through points in pixels, less those in the middle of a level stretch."""
    xs, ys = np.round(xs, 1), np.round(ys, 1)
    kept = np.ones(len(xs), np.bool_)
    kept[1:-1] = (ys[1:-1] != ys[:-2]) | (ys[1:-1] != ys[2:])
    kept |= xs == xs.max(initial=0)  # a band turns back there, even in a level stretch
    numbers = np.column_stack((xs[kept], ys[kept])).ravel().tolist()
    return Markup("M" + " ".join(map(str, numbers)) if numbers else "")
