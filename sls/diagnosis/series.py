"""Scores as plain numbers, for statistics. Large costs do not go through floats."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sls.model.arrays import Array
from sls.model.objective import Objective, Score, Scores

EXACT_IN_FLOATS = 2**48  # with a decimal place to spare


class Series(NamedTuple):
    """What some steps are trying to lower: the false hard clauses, or once feasible the cost."""

    values: Array
    name: str  # as in "the mean …"
    is_cost: bool

    @classmethod
    def of(cls, objective: Objective, scores: Scores) -> "Series":
        if objective.has_soft and not scores.hard.all():
            return cls(scores.cost, "cost", True)
        return cls(scores.hard, f"number of false {objective.hard_noun}s", False)


class MeanScore(NamedTuple):
    hard: float
    cost: float

    @classmethod
    def of(cls, scores: Sequence[Score]) -> "MeanScore":
        return cls(*map(mean, zip(*scores, strict=True)))

    def describe(self, objective: Objective) -> str:
        if objective.has_soft and not self.hard:
            return f"a cost of {mean_text(self.cost)}"
        return f"{mean_text(self.hard)} false {objective.hard_noun}s"

    def brief(self, objective: Objective) -> str:
        if objective.has_soft and self.hard:
            return f"{mean_text(self.hard)} hard"
        return mean_text(self.hard or self.cost)


def mean(values: Sequence[int] | Array) -> float:
    """Where a float would lose digits, it is the nearest whole number.

    >>> mean([1, 2]), mean([2**62 + 1, 2**62 + 5]) - 2**62
    (1.5, 3)
    """
    if np.max(values) < EXACT_IN_FLOATS:
        return float(np.mean(values))
    return (sum(map(int, values)) + len(values) // 2) // len(values)


def mean_text(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:,.1f}"


def in_order(objective: Objective, scores: Scores) -> Array:
    """Small whole numbers that compare exactly as the scores do."""
    if not objective.has_soft:
        return scores.hard
    _, places = np.unique(scores.cost, return_inverse=True)
    return np.unique(scores.hard.astype(np.int64) * len(places) + places, return_inverse=True)[1]
