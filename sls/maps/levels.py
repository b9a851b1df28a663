"""What a landscape's heights stand for. They are kept as fixed-point numbers, as weights are."""

from bisect import bisect_left, bisect_right

import numpy as np

from sls.engine.state import UNIT
from sls.model.arrays import Array
from sls.model.objective import Objective, Score, Scores
from sls.model.wording import counted, number
from sls.runs.height import Height
from sls.runs.state_copy import from_fixed_point


def exact_height(objective: Objective, score: Score) -> int:
    """As `Objective.heights`, without rounding."""
    return score.hard * (objective.total + 1) + score.cost


def ranked(scores: Scores) -> tuple[Array, Scores]:
    """Each score's place among the different ones, and those in order.

    >>> ranked(Scores(np.array([1, 0, 0, 1]), np.array([2, 9, 7, 2])))[0].tolist()
    [2, 1, 0, 2]
    """
    costs, cost_ranks = np.unique(scores.cost, return_inverse=True)
    keys = scores.hard.astype(np.int64) * len(costs) + cost_ranks
    keys, ranks = np.unique(keys, return_inverse=True)
    return ranks, Scores(keys // len(costs), costs[keys % len(costs)])


class SumLevels:
    """A height is the number of false clauses, or their weighted sum."""

    def __init__(self, kind: Height) -> None:
        self.label, self._noun, self.of = kind.label, kind.noun, kind.of

    def height(self, kept: int) -> float:
        return from_fixed_point(kept)

    def kept(self, height: float) -> float:
        return height * UNIT

    def tick(self, level: float) -> str:
        return number(level)

    def way_out(self, height: float, climb: float) -> str:
        return f"a climb of {number(climb)}"

    def spread(self, kept: Array) -> str:
        low, high, mean = (number(each / UNIT) for each in (kept.min(), kept.max(), kept.mean()))
        return f"The {self._noun} runs from {low} to {high}, with a mean of {mean}"


class ScoreLevels:
    """A height is a score. Only its rank is kept and drawn, so that no cost is rounded."""

    label = "score, in order"

    def __init__(self, objective: Objective, scores: Scores) -> None:
        self.objective, self.scores = objective, scores  # all that occur, in order
        self.feasible = int(np.count_nonzero(scores.hard == 0))  # how many of them

    def height(self, kept: int) -> float:
        return exact_height(self.objective, self.scores[kept // UNIT])

    def kept(self, height: float) -> float:
        """Between two ranks, if no cell has this height."""
        every = range(0, len(self.scores) * UNIT, UNIT)
        first = bisect_left(every, height, key=self.height)
        return (first + bisect_right(every, height, key=self.height) - 1) / 2 * UNIT

    def of(self, height: float) -> str:
        return self.objective.describe(self._score(height))

    def tick(self, level: float) -> str:
        return self.objective.brief(self.scores[int(level)])

    def way_out(self, height: float, climb: float) -> str:
        hard = self._score(height + climb).hard
        if hard == self._score(height).hard:
            return f"a climb of {climb:,} in cost"
        return f"a climb to {counted(hard, 'false hard clause')}"

    def spread(self, kept: Array) -> str:
        if not self.feasible:
            return (
                f"The false hard clauses run from {self.scores[0].hard} to {self.scores[-1].hard}"
            )
        low, high = self.scores[0].cost, self.scores[self.feasible - 1].cost
        return f"Feasible costs run from {low:,} to {high:,}"

    def _score(self, height: float) -> Score:
        return Score(*divmod(int(height), self.objective.total + 1))


Levels = SumLevels | ScoreLevels
