"""What many runs showed, as plain data. `views.figures` has a figure for each kind."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from sls.experiments.best_costs import BestCosts
from sls.experiments.estimates import Estimate
from sls.experiments.lengths import Lengths
from sls.experiments.transition import Transition
from sls.model.arrays import Array

BINS = 30


class Distributions(NamedTuple):
    """The share of runs solved within each length."""

    series: dict[str, Lengths]
    measure: str


class Spread(NamedTuple):
    label: str
    lengths: Lengths
    algorithm: int  # spreads of one algorithm have the same number


class Spreads(NamedTuple):
    """The length of every run, set by set."""

    sets: list[Spread]
    measure: str
    tips: Sequence[str] = ()  # about each run, set after set


class Medians(NamedTuple):
    """Median length against the values of a parameter."""

    values: list[str]
    series: dict[str, dict[str, Estimate]]  # per algorithm, by value
    best: dict[str, str]  # per algorithm: its best value
    parameter: str
    measure: str


class Curves(NamedTuple):
    """Each series has a value for 0, 1, 2 and so on."""

    series: dict[str, Array]
    argument: str
    quantity: str


class Histograms(NamedTuple):
    """Several histograms with the same bins."""

    edges: Array
    is_logarithmic: bool
    series: dict[str, tuple[Array, Array]]  # per bin: the exact values, and the censored ones
    quantity: str
    unit: str  # what is counted

    @classmethod
    def of_lengths(cls, series: Mapping[str, Lengths], measure: str) -> "Histograms":
        edges = np.geomspace(*log_bounds(lengths.spent for lengths in series.values()), BINS + 1)

        def count(values: Array) -> Array:
            return np.histogram(np.maximum(values, edges[0]), edges)[0]

        counts = {
            label: (count(lengths.spent[lengths.solved]), count(lengths.spent[~lengths.solved]))
            for label, lengths in series.items()
        }
        zeros = any((lengths.spent == 0).any() for lengths in series.values())
        return cls(edges, True, counts, measure + ", with 0 in the first bar" * zeros, "runs")

    @classmethod
    def of_try_ends(cls, series: Mapping[str, Counter[int]]) -> "Histograms":
        highest = max(4, *(max(tries) for tries in series.values()))
        width = highest // BINS + 1
        edges = np.arange(0, highest + width + 1, width) - 0.5
        counts = {}
        for label, tries in series.items():
            exact = np.histogram(list(tries), edges, weights=list(tries.values()))[0]
            counts[label] = exact, np.zeros_like(exact)
        return cls(edges, False, counts, "false clauses at the end of a try", "tries")


Evidence = Distributions | Spreads | Medians | Curves | Histograms | Transition | BestCosts


def log_bounds(samples: Iterable[Array]) -> tuple[float, float]:
    """A little below and above all the values that have a logarithm."""
    values = np.concatenate([np.asarray(sample, float) for sample in samples])
    values = values[(values > 0) & np.isfinite(values)]
    return (float(values.min()) / 1.3, float(values.max()) * 1.3) if len(values) else (1, 10)
