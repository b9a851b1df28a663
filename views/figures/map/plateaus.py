"""The low plateaus of a small formula, and the ways down between them."""

from typing import Any

import numpy as np
from bokeh.models import FixedTicker, HStrip, Range1d, Scatter, Segment

from sls.maps.endings import Endings
from sls.maps.landscape import Landscape
from sls.maps.levels import ScoreLevels
from sls.maps.plateaus import Plateau
from sls.model.arrays import Array
from views.figures.map.space_figure import SpaceFigure
from views.figures.map.targets import STAR, ClickTargets, dodged, legend_star, show_from_zero
from views.figures.palette import CARD, GREY, ORANGE, PAGE, SKY, SOFT, mix
from views.figures.plots import add_legend, fill, legend_marker, new_plot, new_source, whole_numbers

SMALLEST, LARGEST = 7, 46  # widths in pixels
EMPHASIS = {"infeasible": 4, "closed minimum": 4, "solutions": 13}  # pixels more
ROOM = 680, 440  # the frame's usual size in pixels
HIGHER = 0.17  # the height of the strip for cells above the graph, as a share of the graph's
OPEN = mix(SKY, CARD, 0.55)


class PlateauNetwork(SpaceFigure):
    """Plateaus of one height are moved a little up or down, so as not to hide each other."""

    name, title = "plateaus", "Plateaus"
    description = "The low plateaus by height and distance from a solution, with the ways down"

    def __init__(self) -> None:
        self.plot = plot = new_plot(
            self,
            x_range=Range1d(0, 1),
            y_range=Range1d(0, 1),
            min_border_right=14,
            width=720,
            height=480,
        )
        whole_numbers(plot.xaxis)
        plot.yaxis[0].ticker = plot.ygrid[0].ticker = FixedTicker()
        self.higher, self.ways = new_source("y0", "y1"), new_source("x0", "y0", "x1", "y1", "width")
        plot.add_glyph(self.higher, HStrip(fill_color=PAGE, line_color=None))
        ways = plot.add_glyph(
            self.ways, Segment(line_color=GREY, line_alpha=0.4, line_width="width"), name="ways"
        )
        markers: dict[str, dict[str, Any]] = {
            "has a way down": {"fill_color": OPEN, "line_color": SOFT, "line_width": 0.75},
            "infeasible": {"fill_color": PAGE, "line_color": SOFT, "marker": "diamond"},
            "closed minimum": {"fill_color": ORANGE, "line_color": SOFT, "marker": "square"},
            "solutions": STAR,
        }
        self.nodes = {kind: new_source("x", "y", "size") for kind in markers}
        key = {
            kind: plot.add_glyph(self.nodes[kind], Scatter(size="size", **marker), name=kind)
            for kind, marker in markers.items()
        }
        key["closed minimum"] = legend_marker(plot, size=10, **markers["closed minimum"])
        key |= {"solutions": legend_star(plot), "way down": ways, "this run": self.add_run_glyphs()}
        self._key = dict(zip(key, add_legend(plot, key).items, strict=True))
        self.targets: ClickTargets[Plateau] = ClickTargets(plot)

    def draw_space(self, space: Landscape, endings: Endings | None) -> str:
        self.space, graph = space, space.graph()
        plateaus = graph.plateaus
        x, cells = np.array([(p.mean_distance, p.cells) for p in plateaus]).T
        heights = space.heights_at(np.array([plateau.index for plateau in plateaus]))
        kinds = np.array([_kind(space, plateau) for plateau in plateaus])
        self._key["infeasible"].visible = "infeasible" in kinds
        self._key["has a way down"].visible = "has a way down" in kinds or "infeasible" not in kinds
        self._key["solutions"].label = {"value": space.formula.objective.goal_nouns[1]}
        sizes = SMALLEST + (LARGEST - SMALLEST) * np.sqrt((cells - 1) / max(cells.max(), 200))
        sizes += [EMPHASIS.get(kind, 0) for kind in kinds]
        levels, right = np.unique(heights), max(int(space.distances.max()), 1)
        span = max(levels[-1] - levels[0], 1)
        gap, up = np.diff(levels).min(initial=span), ROOM[1] / span / (1.25 + HIGHER)
        y = heights + dodged(x * ROOM[0] / right, heights * up, sizes, min(0.3 * gap * up, 34)) / up
        self._x, self._y, self._highest = x, y, levels[-1]
        for kind, source in self.nodes.items():
            own = kinds == kind
            source.data = {"x": x[own], "y": y[own], "size": sizes[own]}
        ways = [
            (x[upper], y[upper], x[lower], y[lower], min(0.6 + 0.35 * np.log2(flips), 4))
            for upper, lower, flips in graph.ways_down
        ]
        fill(self.ways, ways)
        tips = [describe_plateau(space, plateau, endings) for plateau in plateaus]
        self.targets.show(plateaus, x, y, sizes, tip=tips)
        self._show_axes(space, levels, span, has_more=len(plateaus) < len(space.plateaus))
        show_from_zero(self.plot.x_range, right, 0.04, 0.03)
        more = f" There is no room for {graph.left_out:,} more plateaus as low as these."
        return space.plateau_sentence + more * bool(graph.left_out)

    def _show_axes(self, space: Landscape, levels: Array, span: float, has_more: bool) -> None:
        plot, ceiling = self.plot, levels[-1] + 0.12 * span
        top = ceiling + HIGHER * span * has_more
        self._strip = ceiling, top
        fill(self.higher, [self._strip] * has_more)
        whole = range(int(np.ceil(levels[0])), int(levels[-1]) + 1, int(span // 10) + 1)
        ticks = whole if len(whole) > 1 else levels[[0, -1]]
        labels = {float(tick): space.levels.tick(tick) for tick in ticks}
        labels |= {(ceiling + top) / 2: "higher"} if has_more else {}
        plot.yaxis[0].ticker.ticks = list(labels)
        plot.yaxis[0].update(major_label_overrides=labels, axis_label=space.levels.label)
        plot.xaxis.axis_label = f"flips from {space.goal}, on average"
        plot.y_range.update(start=levels[0] - 0.12 * span, end=top)

    def places_of(self, cells: Array) -> tuple[Array, Array]:
        """A cell above the graph is in the strip at the top, and the higher the nearer its edge."""
        assert self.space
        numbers, (ceiling, top) = self.space.plateaus.numbers[cells], self._strip
        is_drawn, nodes = numbers < len(self._x), np.minimum(numbers, len(self._x) - 1)
        excess = self.space.heights_at(cells) - self._highest
        above = ceiling + (top - ceiling) * (0.1 + 0.85 * excess / (excess.clip(0) + 4))
        return (
            np.where(is_drawn, self._x[nodes], self.space.distances[cells]),
            np.where(is_drawn, self._y[nodes], above),
        )


def describe_plateau(space: Landscape, plateau: Plateau, endings: Endings | None) -> str:
    return space.describe(plateau) + (f" {endings.describe(space, plateau)}" if endings else "")


def _kind(space: Landscape, plateau: Plateau) -> str:
    if space.has_goal(plateau):
        return "solutions"
    if plateau.closed:
        return "closed minimum"
    is_infeasible = plateau.hard and isinstance(space.levels, ScoreLevels)
    return "infeasible" if is_infeasible else "has a way down"
