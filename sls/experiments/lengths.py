"""The distribution of run lengths. A run that met its cutoff is censored: it would be longer."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import scipy  # loads its statistics on first use, which takes a second

from sls.experiments.estimates import (
    CONFIDENCE,
    SIGNIFICANCE,
    Estimate,
    bootstrapped,
    p_text,
    proportion,
)
from sls.experiments.row import Row
from sls.model.arrays import Array


@dataclass(frozen=True, eq=False)
class Lengths:
    spent: Array  # per run: steps, flips, seconds or evaluations
    solved: Array  # per run: whether that was enough

    @classmethod
    def of(cls, rows: Sequence[Row], measure: str = "steps") -> "Lengths":
        spent = np.array([getattr(row, measure) for row in rows], float)
        return cls(spent, np.array([row.solved for row in rows], bool))

    def __len__(self) -> int:
        return len(self.spent)

    def __getitem__(self, runs: slice) -> "Lengths":
        return Lengths(self.spent[runs], self.solved[runs])

    @property
    def successes(self) -> int:
        return int(self.solved.sum())

    @property
    def success_rate(self) -> Estimate:
        return proportion(self.successes, len(self))

    @property
    def censored(self) -> Any:
        return scipy.stats.CensoredData.right_censored(self.spent, ~self.solved)

    def cut(self, cutoff: float) -> "Lengths":
        """The same runs, had they been stopped sooner."""
        return Lengths(np.minimum(self.spent, cutoff), self.solved & (self.spent <= cutoff))

    @cached_property
    def distribution(self) -> tuple[Array, Array]:
        """Lengths in order, and the share of runs solved within each: the Kaplan-Meier estimate."""
        curve = scipy.stats.ecdf(self.censored).cdf
        return curve.quantiles, curve.probabilities

    def quantile(self, share: float) -> float:
        """The least length within which this share is solved. Infinite, if it never was."""
        lengths, shares = self.distribution
        reached = np.flatnonzero(shares >= share - 1e-9)
        return float(lengths[reached[0]]) if len(reached) else math.inf

    @cached_property
    def median(self) -> Estimate:
        """The interval is of order statistics, and assumes nothing about the distribution.

        For its lower end a censored run was about to finish; for its upper end it never would.
        """
        low = scipy.stats.quantile_test(self.spent).confidence_interval(CONFIDENCE).low
        at_worst = np.where(self.solved, self.spent, math.inf)
        high = scipy.stats.quantile_test(at_worst).confidence_interval(CONFIDENCE).high
        bounds = (-math.inf, math.inf) if math.isnan(low) else (float(low), float(high))
        return Estimate(self.quantile(0.5), *bounds)

    @property
    def per_solution(self) -> float:
        """All that was spent, over the runs solved.

        It is the mean if none is censored, the expected length of restarting at the cutoff
        otherwise, and either way the maximum-likelihood mean of an exponential distribution.
        """
        return float(self.spent.sum()) / self.successes if self.successes else math.inf

    @cached_property
    def mean(self) -> Estimate:
        """The length per solution, with its interval."""
        if not self.successes:  # a lower mean would almost surely have given a success
            bound = float(self.spent.sum()) / -math.log((1 - CONFIDENCE) / 2)
            return Estimate(math.inf, bound, math.inf)
        return bootstrapped(self._per_solution_of, np.arange(len(self)))

    def fitted(self, lengths: Array) -> Array:
        """The share solved within each length, by the fitted exponential distribution."""
        return scipy.stats.expon(scale=max(self.per_solution, 1e-12)).cdf(lengths)

    def over(self, other: "Lengths") -> Estimate:
        """How many times the other's length per solution this one's is."""
        if not other.successes:
            bound = self.mean.high / other.mean.low if other.mean.low else math.inf
            return Estimate(math.nan, 0.0, bound)
        if not self.successes:
            return Estimate(math.inf, self.mean.low / max(other.mean.high, 1e-12), math.inf)

        def ratio(mine: Array, theirs: Array, axis: int) -> Array:
            return self._per_solution_of(mine, axis) / other._per_solution_of(theirs, axis)

        return bootstrapped(ratio, np.arange(len(self)), np.arange(len(other)))

    def _per_solution_of(self, runs: Array, axis: int) -> Array:
        chosen = runs.astype(np.intp)
        return self.spent[chosen].sum(axis) / self.solved[chosen].sum(axis)


class Difference(NamedTuple):
    first_is_faster: bool
    p_value: float

    def among(self, rivals: int) -> "Difference":
        """Allowing for all the pairs that so many rivals make (Bonferroni)."""
        return self._replace(p_value=min(1.0, self.p_value * math.comb(rivals, 2)))

    @property
    def lead(self) -> float:
        """For sorting: from -1, where the second is surely faster, to 1, where the first is."""
        return 1 - self.p_value if self.first_is_faster else self.p_value - 1

    @property
    def is_significant(self) -> bool:
        return self.p_value < SIGNIFICANCE

    @property
    def evidence(self) -> str:
        return f"(log-rank test, {p_text(self.p_value)})"


def difference(first: Lengths, second: Lengths) -> Difference:
    """The log-rank test of whether two distributions are the same."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # with nothing solved there is nothing to test
        test = scipy.stats.logrank(first.censored, second.censored)
    if math.isnan(test.pvalue):
        return Difference(False, 1.0)
    # The test is an approximation. A few runs fall into two separate groups by luck this often.
    least = 2 / scipy.special.comb(len(first) + len(second), len(first))
    return Difference(bool(test.statistic > 0), float(max(test.pvalue, least)))
