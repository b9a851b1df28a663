"""The upper part of a trajectory with soft clauses: the cost, and the best so far."""

import numpy as np
from bokeh.models import HSpan, Line, LinearInterpolator, Patch, Quad
from bokeh.plotting import figure
from bokeh.transform import transform

from sls import Kind
from sls.analysis.thinning import Bins
from sls.model.arrays import Array
from sls.runs.trace import Trace
from views.figures.palette import BLUE, EDGE, INK, RED
from views.figures.plots import fill, new_source

BAND = {"fill_color": BLUE, "fill_alpha": 0.45, "line_color": BLUE, "line_alpha": 0.75}
KNOTS = 4  # always, since the browser refuses a change in their number
SQUEEZED_SHARE = 0.27  # of its height, for costs far above the usual ones, or far below
LABEL_GAP = 0.27  # of its height, between two labels


class CostBand:
    def __init__(self, plot: figure) -> None:
        self.scale = LinearInterpolator(x=[*range(KNOTS)], y=[*range(KNOTS)], clip=False)
        self.band, self.best = new_source("step", "cost"), new_source("step", "cost")
        self.infeasible, self.kink = new_source("left", "right", "bottom", "top"), new_source("y")
        tint = Quad(fill_color=RED, fill_alpha=0.13, line_color=None)
        plot.add_glyph(self.infeasible, tint, name="infeasible")
        plot.add_glyph(self.kink, HSpan(line_color=EDGE, line_dash="dashed"))
        place = {"x": "step", "y": transform("cost", self.scale)}
        plot.add_glyph(self.band, Patch(**place, **BAND), name="cost")
        plot.add_glyph(self.best, Line(**place, line_color=INK, line_width=2), name="best cost")

    def clear(self) -> None:
        for source in (self.band, self.best, self.infeasible, self.kink):
            fill(source, [])

    def show(self, trace: Trace, bins: Bins, bottom: float, top: float) -> dict[float, str]:
        """Draw between two heights of the plot. Returns the labels of its axis, by height."""
        scores = trace.scores
        lows, highs, bests = bins.lows(scores.cost), bins.highs(scores.cost), _bests(trace, bins)
        self.band.data = corners(*bins.outline(lows, highs), "cost", np.float64)
        steps = bins.stairs[2 * (len(lows) - len(bests)) :]
        self.best.data = corners(steps, np.repeat(bests, 2), "cost", np.float64)
        is_infeasible = bins.lows(scores.hard) > 0
        ends = bins.edges[np.flatnonzero(np.diff(is_infeasible, prepend=False, append=False))]
        fill(self.infeasible, [(*pair, bottom, top) for pair in (ends - 0.5).reshape(-1, 2)])

        sampled = np.quantile(bins.sample(scores.cost), [0.2, 0.9], method="nearest")
        knots = _knots(np.append(sampled, bests[-1:]), np.concatenate([lows, highs, bests]))
        heights = [bottom + share * (top - bottom) for share in knots.values()]
        places = sorted([*range(len(knots)), 0.3, 0.6][:KNOTS])
        x, y = (np.interp(places, range(len(knots)), each) for each in ([*knots], heights))
        self.scale.update(x=x.tolist(), y=y.tolist())
        fill(self.kink, [(height,) for height in heights[1:-1]])
        labels = _labels(knots, bests[-1:].tolist())
        return {bottom + share * (top - bottom): text for share, text in labels.items()}


def _knots(usual: Array, shown: Array) -> dict[int, float]:
    """Some costs, each with its share of the height. The scale is linear between them."""
    lowest, highest = int(shown.min()), int(shown.max())
    least_span = 1 + (highest >> 40)  # which floats can still tell apart
    margin = max(int(np.ptp(usual)) // 4, least_span)
    low, high = int(usual.min()) - margin, int(usual.max()) + margin
    if highest - lowest < least_span:
        lowest = max(highest - least_span, 0)
        return {lowest: 0.0, lowest + least_span: 1.0}
    knots = {lowest: 0.0}
    if low - lowest > high - low:
        knots[low] = SQUEEZED_SHARE
    if highest - high > high - low:
        knots[high] = 1 - SQUEEZED_SHARE
    return knots | {highest: 1.0}


def _labels(knots: dict[int, float], best: list[int]) -> dict[float, str]:
    """By share of the height: the best cost, and as many knots as have room, the outer first."""
    lowest, *inner, highest = knots
    labels: dict[float, str] = {}
    for cost in (*best, highest, lowest, *inner):
        share = float(np.interp(cost, [*map(float, knots)], [*knots.values()]))
        if all(abs(share - other) >= LABEL_GAP for other in labels):
            labels[share] = "best  " * (cost in best) + f"{cost:,}"
    *word, number = labels[max(labels)].split()
    return labels | {max(labels): " ".join([*word, f"cost  {number}"])}


def _bests(trace: Trace, bins: Bins) -> Array:
    """The best cost by the end of each bin, from the first bin that has one."""
    steps = np.flatnonzero(trace.recorded_events[: bins.edges[-1]] & Kind.NEW_BEST.bit)
    counts = np.searchsorted(steps, bins.edges[1:])
    return trace.scores.cost[steps[counts[counts > 0] - 1]]


def corners(steps: Array, values: Array, name: str, dtype: type = np.float32) -> dict[str, Array]:
    """A staircase without the points in the middle of its level stretches."""
    is_corner = np.diff(values, prepend=np.nan) != 0
    is_corner |= np.diff(values, append=np.nan) != 0
    is_corner[len(steps) // 2 - 1 : len(steps) // 2 + 1] = True  # where an outline turns back
    return {"step": steps[is_corner], name: values[is_corner].astype(dtype)}
