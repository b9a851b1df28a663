"""The field's standard measures of a run, by UBCSAT's definitions. Weights play no part."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sls.diagnosis.recurrence import distances_from
from sls.diagnosis.series import Series, in_order
from sls.engine.engine import EVERYTHING, Engine
from sls.engine.tape import Op, operation_of
from sls.model.arrays import Array, Cell
from sls.model.events import Kind
from sls.runs.moves import as_step, words_to_set
from sls.runs.run import CoreRun

CUTOFF = 1 / math.e


@dataclass(frozen=True)
class Measures:
    """A measure is None where the steps are too few, or too alike, to define it."""

    up: float  # shares of the steps; one without a flip is sideways
    down: float
    sideways: float
    mobility: dict[int, float]  # by window; the widest is n steps, if the range allows
    autocorrelation: Array  # of the series, by lag from 1 to n
    autocorrelation_length: int | None  # the last lag if it never falls far enough, as in UBCSAT
    series: str  # what is correlated, as in "the cost"

    @property
    def stays_correlated(self) -> bool:
        return len(self.autocorrelation) > 0 and bool(self.autocorrelation.min() >= CUTOFF)


def measures(run: CoreRun, first: int, last: int) -> Measures:
    objective, scores = run.formula.objective, run.trace.scores[first : last + 1]
    heights, series = in_order(objective, scores), Series.of(objective, scores)
    down, sideways, up = np.bincount(np.sign(np.diff(heights)) + 1, minlength=3).tolist()
    steps = max(last - first, 1)
    widest = min(run.formula.variables, last - first)
    windows = np.unique(np.geomspace(1, widest, 8).round().astype(int)).tolist() if widest else []
    correlations = autocorrelation(series.values - series.values.min(), run.formula.variables)
    below = np.flatnonzero(correlations < CUTOFF)
    return Measures(
        up / steps,
        down / steps,
        sideways / steps,
        mobility(run, first, last, windows),
        correlations,
        int(below[0]) + 1 if len(below) else len(correlations) or None,
        series.name,
    )


def mobility(run: CoreRun, first: int, last: int, windows: Sequence[int]) -> dict[int, float]:
    """Per window: the mean Hamming distance that the flips of so many steps cover."""
    steps, _, variables = run.trace.operations(first + 1, last).only(Op.FLIP)
    keys, means = variables.astype(np.int64) << 32 | steps - first, {}
    for window in windows:
        # A flip toggles its variable's part in the distance as it enters the window and as it
        # leaves, so a variable's toggles pair up into the periods in which it counts.
        toggles = np.sort(np.append(keys, keys + window)) & 0xFFFFFFFF
        periods = toggles.clip(window, last - first + 1).reshape(-1, 2)
        means[window] = float(np.diff(periods).sum() / (last - first + 1 - window))
    return means


def autocorrelation(series: Array, most_lag: int) -> Array:
    """Per lag from 1: Pearson's correlation of a series with itself. Empty if it is constant."""
    if series.min() == series.max():
        return np.empty(0)
    values, size = series - np.median(series), len(series)
    lags = np.arange(1, min(most_lag, size - 2) + 1)
    padded = 1 << (size + len(lags)).bit_length()
    products = np.fft.irfft(np.abs(np.fft.rfft(values, padded)) ** 2)[lags]
    sums, squares = np.append(0, values.cumsum()), np.append(0, (values**2).cumsum())
    pairs = size - lags
    early, late = sums[pairs], sums[-1] - sums[lags]
    spread = (pairs * squares[pairs] - early**2) * (pairs * (squares[-1] - squares[lags]) - late**2)
    covariance = pairs * products - early * late
    return np.divide(covariance, np.sqrt(spread), out=np.zeros(len(lags)), where=spread > 0)


def fitness_distance(
    run: CoreRun, first: int, last: int, solutions: Sequence[Cell]
) -> float | None:
    """Over the local minima: the correlation of unsat with distance to the nearest of these.

    It is not defined for costs.
    """
    if run.formula.objective.has_soft:
        return None
    minima = unweighted_minima(run, first, last)
    heights = run.trace.unsat[first : last + 1][minima]
    if not len(solutions) or not len(heights):
        return None
    distances = np.min([distances_from(cell, run, first, last)[minima] for cell in solutions], 0)
    if not np.ptp(heights) or not np.ptp(distances):
        return None
    return float(np.corrcoef(heights, distances)[0, 1])


def unweighted_minima(run: CoreRun, first: int, last: int) -> Array:
    """Per step: whether no flip lowers its cell's unsat. That holds of a solution too."""
    words = run.trace.words(first + 1, last)
    moves = np.where(np.isin(operation_of(words), (Op.FLIP, Op.SET)), words, words & 1)
    arrival = as_step(words_to_set(np.flatnonzero(run.at(first).cell)))
    replay = Engine(run.formula, EVERYTHING).replay(np.concatenate((arrival, moves, as_step([]))))
    began_in_one = np.concatenate([chunk.events & Kind.LOCAL_MINIMUM.bit for chunk in replay])
    return (began_in_one[1:] != 0) | (run.trace.unsat[first : last + 1] == 0)
