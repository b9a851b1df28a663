"""False clauses by step, at any zoom, with any cost above them and the events beneath."""

import math
from typing import Any

import numpy as np
from bokeh.core.property.vectorization import Field
from bokeh.models import (
    BoxAnnotation,
    ColumnDataSource,
    CustomJS,
    CustomJSTickFormatter,
    CustomJSTransform,
    FixedTicker,
    HSpan,
    HStrip,
    Line,
    LinearAxis,
    LinearInterpolator,
    Patch,
    Quad,
    Range1d,
    Scatter,
    Text,
    VSpan,
    VStrip,
)
from bokeh.transform import transform

from sls import Snapshot
from sls.analysis.circles import WINDOW, window_start
from sls.analysis.thinning import Bins
from sls.model.arrays import Array
from sls.model.wording import number
from sls.runs.trace import Trace
from views.figures import overlays
from views.figures.cost_band import BAND, CostBand, corners
from views.figures.figure import Figure, Focus
from views.figures.frames import Frame, columns
from views.figures.lanes import Lane, lanes
from views.figures.overlays import Overlay
from views.figures.palette import CARD, EDGE, GREEN, GREY, HUES, INK, PAGE, RED, SKY
from views.figures.plots import (
    CENTRED,
    SMALL_FONT,
    coloured_by,
    fill,
    fitted_font_size,
    new_source,
    style_axis,
)
from views.figures.step_axis import add_cursor, step_plot

BINS = 1200  # about one to a pixel
GLYPH_STEPS = 130  # in view, up to which events are drawn as their shapes
LINEAR_SHARE = 0.75  # of the unsat axis, when the rest is squeezed
KNOTS = 8  # of the squeezed part, which is logarithmic between them
LANE_SHARE = 0.094  # of the plot's height
SOFT_LINEAR_SHARE, SOFT_LANE_SHARE = 0.5, 0.076  # with soft clauses, when room is scarce
COST_HEIGHTS = 1.5, 3.5  # the bottom and top of the cost, if the false hard clauses reach up to 1
STEP_LABEL = 'return (index ? "" : "step ") + tick.toLocaleString("en")'  # it spares a title's room


class Trajectory(Figure[Focus]):
    """`show` draws a range of steps, and a frame moves only the cursor."""

    name, title = "trajectory", "Trajectory"
    description = "False clauses by step, above a lane for each kind of event"
    footnote = (
        "On the trajectory, the bold line is the best so far, the upright line is this step, "
        "and the blue band is its last flips."
    )

    def __init__(self, steps: Range1d | None = None) -> None:
        self.window = WINDOW
        self.overlay: str | overlays.SampledCurve | None = None
        self.plot = plot = step_plot(self, steps, y_range=Range1d(-1, 1), width=900, height=220)
        knots = list(range(KNOTS + 1))
        self.squeeze = LinearInterpolator(x=knots, y=knots, clip=False)
        plot.yaxis[0].update(ticker=FixedTicker(), major_label_text_font_size="10.5px")
        plot.ygrid.ticker = FixedTicker()
        plot.xaxis.formatter = CustomJSTickFormatter(code=STEP_LABEL)
        self._draw_unsat()
        self.costs = CostBand(plot)
        self._draw_events()
        self._draw_overlay()
        self._draw_cursor()
        self._draw_forks()

    def _draw_unsat(self) -> None:
        plot = self.plot
        self.kink, self.solution = new_source("knee", "top"), new_source("step")
        plot.add_glyph(
            self.kink, HStrip(y0="knee", y1="top", fill_color=PAGE, line_color=None), level="image"
        )
        plot.add_glyph(self.kink, HSpan(y="knee", line_color=EDGE, line_dash="dashed"))
        self.band, self.best = new_source("step", "unsat"), new_source("step", "unsat")
        place = {"x": "step", "y": transform("unsat", self.squeeze)}
        plot.add_glyph(self.band, Patch(**place, **BAND), name="unsat")
        plot.add_glyph(self.best, Line(**place, line_color=INK, line_width=1.6), name="best")
        plot.add_glyph(
            self.solution,
            Text(
                x="step",
                y=0,
                text={"value": "★"},
                text_color=GREEN,
                text_font_size="14px",
                **CENTRED | {"text_align": "right"},
            ),
        )

    def _draw_events(self) -> None:
        plot, hue = self.plot, coloured_by("hue", HUES)
        self.strips = new_source("left", "right", "top", "bottom", "opacity", "hue")
        self.glyphs = new_source("step", "y", "glyph", "hue", "room_x", "room_y")
        plot.add_glyph(
            self.strips, Quad(fill_color=hue, fill_alpha="opacity", line_color=None), name="lanes"
        )
        size = fitted_font_size(plot, self.glyphs, 12, 2)
        plot.add_glyph(
            self.glyphs,
            Text(x="step", text="glyph", text_color=hue, text_font_size=size, **CENTRED),
            name="events",
        )

    def _draw_forks(self) -> None:
        self.forks = new_source("step", "y", "title")
        self.plot.add_glyph(self.forks, VSpan(x="step", line_color=GREY, line_dash="dashed"))
        self.add_label(self.forks, text="title", x_offset=4)

    def add_label(self, source: ColumnDataSource, **options: Any) -> None:
        """At the columns `step` and `y`, and in front of the cursor."""
        style = SMALL_FONT | {"text_baseline": "top", "background_fill_color": CARD} | options
        self.plot.add_glyph(source, Text(x=self._step_in_view(source), **style), level="overlay")

    def _step_in_view(self, source: ColumnDataSource) -> Field:
        """Glyphs on the overlay are not clipped, so they hide themselves when out of view."""
        in_view = CustomJSTransform(
            args={"steps": self.plot.x_range},
            v_func="return Array.from(xs, (x) => (x > steps.start && x < steps.end ? x : NaN))",
        )
        redraw = CustomJS(args={"source": source}, code="source.change.emit()")
        self.plot.x_range.js_on_change("end", redraw)
        return transform("step", in_view)

    def _draw_overlay(self) -> None:
        plot, self.curve = self.plot, new_source("step", "value")
        plot.extra_y_ranges = {"overlay": Range1d(0, 1)}
        self.overlay_axis = LinearAxis(y_range_name="overlay", visible=False)
        style_axis(self.overlay_axis)
        self.overlay_axis.update(axis_label_text_color=RED, axis_line_color=RED)
        self.overlay_axis.ticker.desired_num_ticks = 4
        plot.add_layout(self.overlay_axis, "right")
        plot.add_glyph(
            self.curve,
            Line(x="step", y="value", line_color=RED, line_width=1),
            y_range_name="overlay",
            name="overlay",
        )

    def _draw_cursor(self) -> None:
        plot, self.dot = self.plot, new_source("step", "unsat")
        self.cost_dot = new_source("step", "cost")
        self.recent = BoxAnnotation(
            left=0, right=0, fill_color=SKY, fill_alpha=0.2, line_color=None, level="overlay"
        )
        plot.add_layout(self.recent)
        self.cursor, self.selection = add_cursor(plot), new_source("first", "last")
        for dot, height in (
            (self.dot, transform("unsat", self.squeeze)),
            (self.cost_dot, transform("cost", self.costs.scale)),
        ):
            mark = Scatter(
                x=self._step_in_view(dot), y=height, size=7, fill_color=RED, line_color=RED
            )
            plot.add_glyph(dot, mark, level="overlay")
        plot.add_glyph(
            self.selection,
            VStrip(
                x0="first",
                x1="last",
                fill_color=INK,
                fill_alpha=0.05,
                line_color=INK,
                line_dash="dashed",
            ),
        )

    def compute(self, focus: Focus) -> Focus:
        return focus

    def draw(self, data: Focus) -> str:
        self.show(data.run.trace, data.first, data.last)
        return (
            "The tint marks the steps that are not feasible."
            * data.run.formula.objective.is_partial
        )

    def show(self, trace: Trace, first: int, last: int, recorded: int | None = None) -> None:
        """Draw these steps, thinned to about a pixel each. None past `recorded` is read."""
        recorded = trace.steps if recorded is None else min(recorded, trace.steps)
        end = min(last, recorded)
        bins = Bins.over(min(first, end), end, BINS)
        objective, strips = trace.formula.objective, self.lanes(trace, recorded, bins)
        is_solved = first <= end and objective.is_goal(trace.score_at(end))
        self.solution.data = {"step": [end] * is_solved}
        top, labels = self._show_scores(trace, bins, 4 if len(strips) < 6 else 2)
        lane_share = SOFT_LANE_SHARE if objective.has_soft else LANE_SHARE
        lane_height = self._label_axis(top, labels, strips, lane_share)
        self._show_lanes(strips, bins, lane_height, as_glyphs=last - first < GLYPH_STEPS)
        self._show_overlay(overlays.over(trace, bins, self.overlay), bins.stairs, top)
        forks = [leg for leg in trace.legs[1:] if first < leg.first_step <= last]
        starts = np.array([leg.first_step - 0.5 for leg in forks])
        has_room = np.diff(starts, append=last) > (last - first) / 10
        titles = [leg.title * int(room) for leg, room in zip(forks, has_room, strict=True)]
        self.forks.data = {"step": starts, "y": [top * 0.74] * len(forks), "title": titles}

    def lanes(self, trace: Trace, recorded: int, bins: Bins) -> list[Lane]:
        return lanes(trace, recorded, bins)

    def select(self, steps: tuple[int, int] | None) -> None:
        fill(self.selection, [steps] if steps else [])

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        since = window_start(snapshot.trace, snapshot.step, self.window)
        objective, (hard, cost) = snapshot.formula.objective, snapshot.score
        hards, costs = [hard] * (not objective.is_all_soft), [float(cost)] * objective.has_soft
        return {
            self.cursor: {"location": snapshot.step},
            self.recent: {"left": since, "right": snapshot.step},
            self.dot: columns(step=[snapshot.step] * len(hards), unsat=hards),
            self.cost_dot: columns(step=[snapshot.step] * len(costs), cost=costs),
        }

    def _show_scores(
        self, trace: Trace, bins: Bins, most_levels: int
    ) -> tuple[float, dict[float, str]]:
        """Returns the height of the highest, and the labels of the axis by their heights."""
        objective, hard = trace.formula.objective, trace.scores.hard
        if objective.is_all_soft:
            for source in (self.band, self.best, self.kink):
                fill(source, [])
            return 1, self.costs.show(trace, bins, 0.06, 1)
        lows, highs = bins.lows(hard), bins.highs(hard)
        self.band.data = corners(*bins.outline(lows, highs), "unsat")
        self.best.data = corners(bins.stairs, np.repeat(bins.best_so_far(hard, lows), 2), "unsat")
        highest = max(int(highs.max()), 1)
        knee = knee_of(bins.sample(hard), highest)
        if objective.has_soft:
            top = self._squeeze(knee, highest, SOFT_LINEAR_SHARE)
            labels = {0: "0", knee or 0: number(knee or 0), top: f"false hard  {highest:,}"}
            bottom, top = (top * height for height in COST_HEIGHTS)
            return top, labels | self.costs.show(trace, bins, bottom, top)
        self.costs.clear()
        top = self._squeeze(knee, highest, LINEAR_SHARE)
        labels = {level: number(level) for level in _round_levels(knee or highest, most_levels)}
        if knee:
            labels = {level: text for level, text in labels.items() if level < 0.72 * knee}
            labels |= {knee: f"squeezed above {knee:,}", top: number(highest)}
        labels[max(labels)] = f"false clauses  {labels[max(labels)]}"
        return top, labels

    def _squeeze(self, knee: int | None, highest: int, linear_share: float) -> float:
        """Set the scale of the false clauses. Returns its top."""
        top = knee / linear_share if knee else highest
        knots = np.geomspace(knee, highest, KNOTS) if knee else np.linspace(top / KNOTS, top, KNOTS)
        self.squeeze.update(x=[0, *knots], y=[0, *np.linspace(knots[0], top, KNOTS)])
        fill(self.kink, [(knee, top * 1.07)] if knee else [])
        return top

    def _label_axis(
        self, top: float, labels: dict[float, str], strips: list[Lane], lane_share: float
    ) -> float:
        """With the lanes below 0. Returns a lane's height."""
        lanes_share = min(lane_share * (len(strips) + 0.6), 0.6)
        depth = 1.07 * top * lanes_share / (1 - lanes_share)
        lane_height = depth / (len(strips) + 0.6)
        self.plot.ygrid.ticker.ticks = list(labels)
        for index, lane in enumerate(strips):
            labels[-(index + 1.1) * lane_height] = f"{lane.mark.label} {lane.mark.glyph}"
        self.plot.yaxis[0].ticker.ticks = list(labels)
        self.plot.yaxis[0].major_label_overrides = labels
        self.plot.y_range.update(start=-depth, end=1.07 * top)
        return lane_height

    def _show_lanes(self, strips: list[Lane], bins: Bins, height: float, as_glyphs: bool) -> None:
        middles = -(np.arange(len(strips)) + 1.1) * height
        hues = np.array([lane.mark.colour for lane in strips])
        found = [lane.stretches(bins.edges - 0.5) for lane in strips]
        left, right, opacity = (np.concatenate(part) for part in zip(*found, strict=True))
        owners = np.repeat(np.arange(len(strips)), [len(part[0]) for part in found])
        bars = {"left": left, "right": right, "opacity": opacity, "hue": hues[owners].tolist()}
        bars |= {"top": middles[owners] + 0.38 * height, "bottom": middles[owners] - 0.38 * height}
        self.strips.data = {name: [] if as_glyphs else values for name, values in bars.items()}
        owners, places = np.nonzero([lane.shares * as_glyphs for lane in strips])
        glyphs = [
            (int(bins.edges[place]), middles[owner], strips[owner].mark.glyph, str(hues[owner]))
            for owner, place in zip(owners, places, strict=True)
        ]
        fill(self.glyphs, [(*glyph, 1.1, height) for glyph in glyphs])

    def _show_overlay(self, overlay: Overlay | None, steps: Array, top: float) -> None:
        self.overlay_axis.visible = overlay is not None
        if overlay is None:
            fill(self.curve, [])
            return
        self.curve.data = corners(steps, np.repeat(overlay.values, 2), "value")
        highest, heights = float(overlay.values.max()) or 1, self.plot.y_range
        self.overlay_axis.update(axis_label=overlay.label, bounds=(0, highest))
        self.plot.extra_y_ranges["overlay"].update(
            start=heights.start * highest / top, end=heights.end * highest / top
        )


def knee_of(sample: Array, highest: int) -> int | None:
    """Where to squeeze the axis, so that the plateau has room however high the run started."""
    usual, most = np.quantile(sample, [0.6, 0.9])  # a long descent lifts only the second
    knee = math.ceil(1.4 * min(most, 3 * usual + 5)) + 1
    return knee if highest > 1.6 * knee else None


def _round_levels(highest: int, most: int) -> range:
    gaps = (factor * 10**power for power in range(12) for factor in (1, 2, 5))
    return range(0, highest + 1, next(gap for gap in gaps if gap * most >= highest))
