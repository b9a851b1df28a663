"""Unsat by step, at any zoom, with the events beneath it."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from sls.analysis.circles import window_start
from sls.analysis.thinning import Bins
from sls.arrays import Array
from sls.charts import Linear, Plot, Scale, Squeezed
from sls.declared import whole_number
from views.explore import overlays
from views.explore.lanes import GLYPH_ROOM, lanes
from views.store import Store
from views.view import Size, View, action, steering

LANE_HEIGHT, AXIS_HEIGHT, LABEL_WIDTH = 11, 20, 112
FEWEST_STEPS = 12  # in view, at the closest zoom


class Trajectory(View):
    name, title = "trajectory", "Trajectory"
    size = Size(1316, 165)

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.shows_overlap = False
        self.cursor = Cursor(self)
        self.plot = Plot(*self.size, Linear(0, 1), Linear(0, 1))  # as last drawn

    def children(self) -> list[View]:
        return [self.cursor]

    def inputs(self) -> tuple[Any, ...]:
        return self.store.run, self.store.visible_steps

    def context(self) -> dict[str, Any]:
        trace, (first, last) = self.store.run.trace, self.store.visible_steps
        ready = min(self.store.steps, trace.steps)  # in a race, the axis is the slower run's
        end = min(last, ready)
        bins = Bins.over(min(first, end), end, self.size.width - LABEL_WIDTH)
        lows, highs = bins.lows(trace.unsat), bins.highs(trace.unsat)
        strips = lanes(trace, ready, bins)
        wants_overlap = self.shows_overlap and trace.is_weighted
        overlay = (overlays.overlap if wants_overlap else overlays.temperatures)(trace, bins)
        margins = (
            7,
            52 if overlay else 10,
            AXIS_HEIGHT + 7 + LANE_HEIGHT * len(strips),
            LABEL_WIDTH,
        )
        steps = Linear(first - 0.5, last + 0.5, whole=True)
        self.plot = Plot(*self.size, steps, unsat_scale(bins.sample(trace.unsat), highs), margins)
        edges = bins.edges - 0.5
        return {
            "plot": self.plot,
            "unsat": self.plot.band(edges, lows, highs),
            "best": self.plot.stairs(edges, bins.best_so_far(trace.unsat, lows)),
            "overlay": overlay,
            "overlay_plot": overlay and replace(self.plot, y_scale=Linear(0, overlay.values.max())),
            "edges": edges,
            "xs": self.plot.x(edges),
            "lanes": strips,
            "lane_height": LANE_HEIGHT,
            "as_glyphs": self.size.width - LABEL_WIDTH >= GLYPH_ROOM * (last - first + 1),
            "forks": [leg for leg in trace.legs[1:] if first < leg.first_step <= last],
            "is_solved": first <= end and trace.unsat[end] == 0,
        }

    @steering
    def point(self, step: str) -> None:
        self.store.playing = False
        self.store.seek(whole_number(step.lstrip("-"), "The step"))

    @steering
    def select(self, ends: dict[str, int]) -> None:
        first, last = sorted(min(max(int(end), 0), self.store.steps) for end in ends.values())
        self.store.selection = (first, last) if first < last else None

    @action
    def zoom(self, wheel: dict[str, float]) -> None:
        self._zoom(wheel["at"], wheel["factor"], wheel["pan"])

    @action
    def zoom_on_cursor(self, way: str) -> None:
        self._zoom(self.store.cursor, {"in": 1 / 4, "out": 4}.get(way, math.inf), 0)

    @action
    def show_overlap(self, wanted: str) -> None:
        self.shows_overlap = wanted == "true"

    def _zoom(self, fixed_step: float, factor: float, pan: float) -> None:
        first, last = self.store.visible_steps
        old = max(last - first, 1)
        length = round(min(max(old * factor, FEWEST_STEPS), self.store.steps))
        share = (fixed_step - first) / old if first - 1 <= fixed_step <= last + 1 else 0.5
        self.store.look_at(round(fixed_step + (pan - share) * length), length)


class Cursor(View):
    """Drawn over the trajectory, so that a step does not redraw the whole run."""

    template = "views/explore/cursor.jinja"

    def __init__(self, trajectory: Trajectory) -> None:
        super().__init__(trajectory.store)
        self.name, self.trajectory = f"{trajectory.name}-cursor", trajectory

    def inputs(self) -> tuple[Any, ...]:
        store = self.store
        return store.run, store.cursor, store.window, store.selection, self.trajectory.plot

    def context(self) -> dict[str, Any]:
        store, plot = self.store, self.trajectory.plot
        window = window_start(store.run.trace, store.cursor, store.window), store.cursor

        def span(steps: tuple[int, int]) -> Array:
            return np.clip(plot.x(steps), plot.left, plot.right)

        return {
            "plot": plot,
            "floor": plot.height - AXIS_HEIGHT,
            "window": span(window),
            "selection": span(store.selection) if store.selection else None,
            "unsat": store.run.trace.unsat[store.cursor],
        }


def unsat_scale(sample: Array, highs: Array) -> Scale:
    """Room for the plateau, where the run spends its time, however high it started."""
    usual, most = np.quantile(sample, [0.6, 0.9])  # a long descent lifts only the second
    highest, knee = int(highs.max()), math.ceil(1.4 * min(most, 3 * usual + 5)) + 1
    return Squeezed(0, highest, knee) if highest > 1.6 * knee else Linear(0, max(highest, 1), True)
