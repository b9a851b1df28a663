"""Downsampling of a trace to one bin per pixel, which keeps spikes and isolated events."""

from dataclasses import dataclass

import numpy as np

from sls.model.arrays import Array

SAMPLES_PER_BIN = 64


@dataclass(frozen=True)
class Bins:
    edges: Array  # bin i holds the steps from edges[i] up to, but not, edges[i + 1]

    @classmethod
    def over(cls, first: int, last: int, most: int) -> "Bins":
        count = max(1, min(last - first + 1, most))
        return cls(first + np.arange(count + 1) * (last - first + 1) // count)

    @property
    def stairs(self) -> Array:
        """Where each bin begins and ends on an axis of steps."""
        return np.repeat(self.edges - 0.5, 2)[1:-1]

    def outline(self, lows: Array, highs: Array) -> tuple[Array, Array]:
        """The steps and the values of a line around a band: along its top, and back below."""
        steps = np.append(self.stairs, self.stairs[::-1])
        return steps, np.repeat(np.append(highs, lows[::-1]), 2)

    def lows(self, column: Array) -> Array:
        return self._reduced(np.minimum, column)

    def highs(self, column: Array) -> Array:
        return self._reduced(np.maximum, column)

    def best_so_far(self, column: Array, lows: Array) -> Array:
        return np.minimum.accumulate(np.minimum(lows, column[: self.edges[0] + 1].min()))

    def sample(self, column: Array) -> Array:
        """A row of values per bin: all of them, if the bins are small."""
        sizes = np.diff(self.edges)
        count = min(int(sizes.max()), SAMPLES_PER_BIN)
        return column[self.edges[:-1, None] + np.arange(count) * sizes[:, None] // count]

    def shares(self, column: Array, bits: list[int]) -> list[Array]:
        """Per bit: about what share of each bin's steps have it. It is 0 only if none has."""
        present, sample = self._reduced(np.bitwise_or, column), self.sample(column)
        return [
            np.maximum((sample & bit != 0).mean(axis=1), (present & bit != 0) / 1e3) for bit in bits
        ]

    def _reduced(self, operation: np.ufunc, column: Array) -> Array:
        return operation.reduceat(column[: self.edges[-1]], self.edges[:-1])
