"""An axis of scores: costs by how far they lie above the lowest, and infeasible scores on top."""

import math
from collections.abc import Iterable

import numpy as np
from bokeh.models import BoxAnnotation, FixedTicker
from bokeh.plotting import figure

from sls.model.arrays import Array
from sls.model.objective import Scores
from views.figures.palette import PAGE

MAX_TICKS = 5
LONGEST_LABEL = 10**10  # a higher lowest cost is left to the caption
SMALL_COST = 1000  # below it, a tick has the cost itself
GAP, STRIP = 0.14, 0.3  # below the infeasible scores, and their height, where the costs take 1


class ScoreScale:
    """Costs are subtracted before they become floats, so those near 2**63 stay apart.

    >>> scale = ScoreScale([Scores(np.array([0, 0, 0, 2]), np.array([4000, 4300, 9000, 0]))])
    >>> list(scale.ticks.values())
    ['4,000', '+100', '+1,000', 'infeasible']
    >>> list(ScoreScale([Scores(np.array([0, 0]), np.array([1, 2]))]).ticks.values())
    ['1', '2']
    """

    def __init__(self, shown: Iterable[Scores]) -> None:
        hard, costs = map(np.concatenate, zip(*((s.hard, s.cost) for s in shown), strict=True))
        costs, hard = costs[hard == 0], hard[hard > 0]
        self.lowest = int(costs.min()) if len(costs) else None
        above = costs[costs != self.lowest] - (self.lowest or 0)
        self._span = int(above.max(initial=1))
        self._first_power = len(str(above.min(initial=self._span))) - 1  # no cost lies below it
        self._hard = range(hard.min(), hard.max() + 1) if len(hard) else range(0)
        self._strip = (1 + GAP, STRIP) if len(costs) else (0, 1)  # its bottom and height
        self.top = float(self._hard_at(self._hard[-1])) if self._hard else 1

    def places(self, scores: Scores) -> Array:
        above = np.maximum(scores.cost - (self.lowest or 0), 0)
        return np.where(scores.hard > 0, self._hard_at(scores.hard), self._cost_at(above))

    @property
    def ticks(self) -> dict[float, str]:
        ticks: dict[float, str] = {}
        if self.lowest is not None:
            ticks[0] = f"{self.lowest:,}" if self.lowest < LONGEST_LABEL else "lowest"
            powers = range(self._first_power, len(str(self._span)))
            is_small = self.lowest + self._span < SMALL_COST
            for power in powers[:: math.ceil(len(powers) / MAX_TICKS)]:
                if (place := float(self._cost_at(10.0**power))) > 0.1:
                    excess = f"+{10**power:,}" if power < 7 else f"+1e{power}"
                    ticks[place] = str(self.lowest + 10**power) if is_small else excess
        for hard in (*self._hard[:1], *self._hard[-1:]):
            label = f"{hard:,} hard" if len(self._hard) > 1 else "infeasible"
            ticks[float(self._hard_at(hard))] = label
        return ticks

    @property
    def border(self) -> float | None:
        """Between the feasible and the infeasible, if any is."""
        return self._strip[0] - GAP / 2 if self._hard else None

    def _cost_at(self, above: Array | float) -> Array:
        unit = 10.0**self._first_power
        return np.log1p(above / unit) / math.log1p(self._span / unit)

    def _hard_at(self, hard: Array | int) -> Array:
        more = np.maximum(hard - self._hard.start, 0)
        share = np.log1p(more) / math.log(max(len(self._hard), 2))
        return self._strip[0] + self._strip[1] * share


class ScoreAxis:
    """It turns a plot's y axis into one of scores, and back."""

    def __init__(self, plot: figure) -> None:
        self._axis, self._grid = plot.yaxis[0], plot.ygrid[0]
        self._usual, self._fixed = self._axis.ticker, FixedTicker()
        self._strip = BoxAnnotation(
            fill_color=PAGE, fill_alpha=1, line_color=None, level="image", visible=False
        )
        plot.add_layout(self._strip)

    def show(self, scale: ScoreScale | None, label: str) -> None:
        ticks, border = (scale.ticks, scale.border) if scale else ({}, None)
        self._fixed.ticks = list(ticks)
        self._axis.ticker = self._grid.ticker = self._fixed if scale else self._usual
        self._axis.update(major_label_overrides=ticks, axis_label=label)
        self._strip.update(bottom=border or 0, visible=border is not None)
