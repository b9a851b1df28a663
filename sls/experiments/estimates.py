"""Estimates with 95% confidence intervals."""

import math
import warnings
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import scipy  # loads its statistics on first use, which takes a second

from sls.model.arrays import Array
from sls.model.wording import number

CONFIDENCE = 0.95
SIGNIFICANCE = 0.05
RESAMPLES = 2000


class Estimate(NamedTuple):
    """A value and its confidence interval. A bound that censoring hides is infinite, and
    both are if the sample is too small."""

    value: float
    low: float
    high: float

    def text(self, formatter: Callable[[float], str] = number) -> str:
        if math.isfinite(self.value):
            return formatter(self.value)
        if self.low > 0:
            return f"over {formatter(self.low)}"
        return f"under {formatter(self.high)}" if math.isfinite(self.high) else "unknown"

    def interval(self, formatter: Callable[[float], str] = number) -> str:
        if math.isfinite(self.high):
            return f"{formatter(self.low)} to {formatter(self.high)}"
        return f"{formatter(self.low)} or more" if self.low >= 0 else "too few runs"


def percent(share: float) -> str:
    return f"{number(100 * share)}%"


def p_text(p_value: float) -> str:
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.2g}"


def proportion(count: int, total: int) -> Estimate:
    """With the exact interval of Clopper and Pearson."""
    low, high = scipy.stats.binomtest(count, total).proportion_ci(CONFIDENCE)
    return Estimate(count / total, float(low), float(high))


def bootstrapped(statistic: Callable[..., Array], *samples: Sequence[float] | Array) -> Estimate:
    """A statistic of independent samples, which must take an `axis`, with a percentile interval."""
    arrays = [np.asarray(sample) for sample in samples]
    with np.errstate(divide="ignore", invalid="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a resample may hold no solved run
        value = float(statistic(*arrays, axis=-1))
        if min(map(len, arrays)) < 2:
            return Estimate(value, -math.inf, math.inf)
        resampled = scipy.stats.bootstrap(
            arrays,
            statistic,
            n_resamples=RESAMPLES,
            batch=100,
            method="percentile",
            random_state=np.random.default_rng(0),
        ).bootstrap_distribution
    # An undefined resample counts against both bounds.
    tail, undefined = (1 - CONFIDENCE) / 2, np.isnan(resampled)
    low = np.quantile(np.where(undefined, 0, resampled), tail, method="lower")
    high = np.quantile(np.where(undefined, math.inf, resampled), 1 - tail, method="higher")
    return Estimate(value, float(low), float(high))


def mean(sample: Sequence[float] | Array) -> Estimate:
    return bootstrapped(np.mean, sample)


def ratio_of_means(above: Sequence[float] | Array, below: Sequence[float] | Array) -> Estimate:
    return bootstrapped(lambda a, b, axis: a.mean(axis) / b.mean(axis), above, below)
