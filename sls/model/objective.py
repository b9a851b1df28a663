"""What a search minimizes: first the false hard clauses, then the cost of the false soft ones.

SAT is the case where every clause is hard. Costs are exact, and are no weights: those belong to
the search, which may change them.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np

from sls.model import limits
from sls.model.arrays import Array
from sls.model.checks import whole_number
from sls.model.errors import InputError
from sls.model.wording import counted

HARD = -1  # in an array, in place of a cost


class Score(NamedTuple):
    """How good an assignment is. The lower tuple is the better one."""

    hard: int  # how many hard clauses are false
    cost: int = 0  # of the soft clauses that are false

    @property
    def is_feasible(self) -> bool:
        return self.hard == 0


@dataclass(frozen=True, eq=False)
class Scores:
    """The scores of many steps or assignments. It is indexed as an array is.

    >>> scores = Scores(np.array([1, 0, 0]), np.array([2, 9, 7]))
    >>> scores.argmin(), scores[2], len(scores[:2])
    (2, Score(hard=0, cost=7), 2)
    """

    hard: Array
    cost: Array

    @classmethod
    def without_costs(cls, hard: Array) -> "Scores":
        return cls(hard, np.broadcast_to(np.int32(0), hard.shape))

    def __len__(self) -> int:
        return len(self.hard)

    @overload
    def __getitem__(self, index: int | np.integer[Any]) -> Score: ...
    @overload
    def __getitem__(self, index: slice | Array | list[int]) -> "Scores": ...
    def __getitem__(self, index: Any) -> "Score | Scores":
        hard, cost = self.hard[index], self.cost[index]
        return Scores(hard, cost) if np.ndim(hard) else Score(int(hard), int(cost))

    def argmin(self) -> int:
        """The first with the best score."""
        first = int(self.hard.argmin())
        if not self.cost.strides[0]:  # one value, broadcast
            return first
        tied = np.flatnonzero(self.hard == self.hard[first])
        return int(tied[self.cost[tied].argmin()])

    def min(self) -> Score:
        return self[self.argmin()]


class Objective:
    """Arrays are indexed by the clause's number.

    >>> objective = Objective(np.array([HARD, 3, 4]), lengths=np.array([2, 1, 0]))
    >>> objective.goal, objective.describe(objective.score([1, 3]))
    (Score(hard=0, cost=4), '1 false hard clause and a cost of 4')
    """

    def __init__(self, costs: Array | None, lengths: Array, where: str = "formula") -> None:
        """`costs` and `lengths` begin with those of clause 1."""
        self.is_soft: Array = np.broadcast_to(False, len(lengths) + 1)
        self.costs: Array = np.broadcast_to(np.int64(0), len(lengths) + 1)  # 0 if it is hard
        if costs is not None and (len(costs) != len(lengths) or costs.min(initial=0) < HARD):
            raise InputError(f"{where}: the costs do not fit the clauses.")
        self.has_soft = costs is not None and bool((costs != HARD).any())
        self.total, self.goal = 0, Score(0)  # no assignment is better than the goal
        if costs is not None and self.has_soft:
            self.is_soft = np.append(False, costs != HARD)
            self.costs = np.append(0, costs.astype(np.int64).clip(0))
            self.total = _exact_sum(self.costs)
            if self.total > limits.COST:
                raise InputError(
                    f"{where}: the costs add up to {self.total:,}, which is past the limit of "
                    f"{limits.COST:,}. Flipscope never rounds a cost."
                )
            self.goal = Score(0, int(self.costs[1:][lengths == 0].sum()))

    @cached_property
    def soft_clauses(self) -> Array:
        return np.flatnonzero(self.is_soft).astype(np.int32)

    @property
    def hard_count(self) -> int:
        return len(self.is_soft) - 1 - len(self.soft_clauses)

    @property
    def is_partial(self) -> bool:
        """Whether there are clauses of both kinds, so that a score has two numbers."""
        return self.has_soft and self.hard_count > 0

    @property
    def is_all_soft(self) -> bool:
        """If so, every assignment is feasible."""
        return self.has_soft and not self.hard_count

    def as_array(self) -> Array:
        """Each clause's cost or HARD, from clause 1."""
        return np.where(self.is_soft, self.costs, HARD)[1:]

    def cost_of(self, clause: int) -> int | None:
        """None if it is hard, as any is that the search added."""
        is_soft = clause < len(self.is_soft) and self.is_soft[clause]
        return int(self.costs[clause]) if is_soft else None

    def score(self, false_clauses: Array | Sequence[int]) -> Score:
        """The score where just these of the formula's own clauses are false."""
        clauses = np.asarray(false_clauses, np.int64)
        return Score(int((~self.is_soft[clauses]).sum()), int(self.costs[clauses].sum()))

    def is_goal(self, score: Score, target: int | None = None) -> bool:
        """Whether nothing can be better, or it is feasible and costs no more than a target."""
        return score <= max(self.goal, Score(0, target or 0))

    def heights(self, scores: Scores) -> Array:
        """One number for each score, in their order, for drawing. A feasible one's is its cost."""
        if not self.has_soft:
            return scores.hard
        return scores.hard * float(self.total + 1) + scores.cost

    @property
    def label(self) -> str:
        """What a height is called on an axis."""
        return "cost" if self.has_soft else "false clauses"

    @property
    def hard_noun(self) -> str:
        return "hard clause" if self.has_soft else "clause"

    @property
    def goal_nouns(self) -> tuple[str, str]:
        """What one of the assignments that runs look for is called, and many."""
        return ("optimum", "optima") if self.has_soft else ("solution", "solutions")

    def describe(self, score: Score) -> str:
        """For a sentence, as in "it ends with …"."""
        false = counted(score.hard, f"false {self.hard_noun}")
        if not self.has_soft:
            return false
        return f"{false} and " * (not score.is_feasible) + f"a cost of {score.cost:,}"

    def brief(self, score: Score) -> str:
        """In a few characters."""
        if not self.has_soft:
            return f"{score.hard:,} false"
        return f"{score.hard:,} hard, " * (not score.is_feasible) + f"cost {score.cost:,}"


def checked_costs(costs: Iterable[object], clause_count: int, where: str) -> Array:
    """From a program's `costs=`, in which None means hard."""
    if isinstance(costs, str | dict) or not isinstance(costs, Iterable):
        raise InputError(f"{where}: costs are one for each clause, such as [None, 3].")
    given = [
        HARD if cost is None else checked_cost(cost, f"{where}: the cost of clause {clause:,}")
        for clause, cost in enumerate(costs, 1)
    ]
    if len(given) != clause_count:
        raise InputError(
            f"{where}: there are {clause_count:,} clauses, but costs for {len(given):,}. "
            "Give one for each clause, or None if it is hard."
        )
    return np.array(given, np.int64)


def checked_cost(cost: object, name: str) -> int:
    return whole_number(cost, name, limits.COST)


def _exact_sum(costs: Array) -> int:
    """In halves, since NumPy's sum would overflow in silence."""
    return (int((costs >> 32).sum()) << 32) + int((costs & 0xFFFFFFFF).sum())
