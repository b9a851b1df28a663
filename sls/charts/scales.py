"""From data to a share of an axis, and the round numbers to mark on it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from sls.wording import number


@dataclass(frozen=True)
class Scale:
    low: float
    high: float

    def share(self, values: Any) -> Any:
        """0 at `low`, 1 at `high`."""
        raise NotImplementedError

    def ticks(self, most: int) -> list[float]:
        raise NotImplementedError

    def label(self, value: float) -> str:
        return number(value)


@dataclass(frozen=True)
class Linear(Scale):
    whole: bool = False  # ticks only at whole numbers
    percent: bool = False

    def share(self, values: Any) -> Any:
        return (np.asarray(values, float) - self.low) / (self.high - self.low or 1)

    def ticks(self, most: int) -> list[float]:
        least = max((self.high - self.low) / max(most, 1), 1 if self.whole else 1e-12)
        power = 10 ** math.floor(math.log10(least))
        gap = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
        first, last = math.ceil(self.low / gap - 1e-9), math.floor(self.high / gap + 1e-9)
        return [index * gap for index in range(first, last + 1)]

    def label(self, value: float) -> str:
        return f"{value:.0%}" if self.percent else number(value)


@dataclass(frozen=True)
class Log(Scale):
    """`low` must be above 0. Smaller values are drawn at `low`."""

    def share(self, values: Any) -> Any:
        return np.log(np.maximum(values, self.low) / self.low) / (
            math.log(self.high / self.low) or 1
        )

    def ticks(self, most: int) -> list[float]:
        powers = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        for factors in ((1, 2, 5), (1, 3), (1,)):
            rounds = (factor * 10.0**power for power in powers for factor in factors)
            ticks = [tick for tick in rounds if self.low <= tick <= self.high]
            if len(ticks) <= most:
                return ticks or [self.low]
        return ticks[:: math.ceil(len(ticks) / max(most, 1))]

    def label(self, value: float) -> str:
        for size, suffix in ((1e9, "G"), (1e6, "M"), (1e4, "k")):
            if value >= size:
                return number(value / (1e3 if suffix == "k" else size)) + suffix
        return number(value)


@dataclass(frozen=True)
class Squeezed(Scale):
    """Linear to the knee, and logarithmic in a thin band above, so peaks flatten nothing."""

    knee: float
    LINEAR_SHARE = 0.75

    def share(self, values: Any) -> Any:
        below = Linear(self.low, self.knee).share(np.minimum(values, self.knee))
        above = Log(self.knee, self.high).share(values)
        return self.LINEAR_SHARE * below + (1 - self.LINEAR_SHARE) * above

    def ticks(self, most: int) -> list[float]:
        return [*Linear(self.low, self.knee, whole=True).ticks(most), self.high]
