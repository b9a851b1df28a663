"""A formula under construction."""

from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np

from sls.model.formula import Formula
from sls.model.job import checkpoint


class Encoding:
    """Variables that mean something, and the named constraints among them in the order stated.

    >>> lamp = Encoding()
    >>> lamp.constraint("on or off")
    >>> lamp.exactly_one([lamp.variable("the lamp is on"), lamp.variable("the lamp is off")])
    >>> lamp.formula().clauses, lamp.formula().groups
    ([[1, 2], [-1, -2]], {'on or off': [1, 2]})
    """

    def __init__(self, *notes: str) -> None:
        self.notes = list(notes)
        self.variables = 0
        self.meanings: dict[int, str] = {}
        self.clauses: list[Sequence[int]] = []
        self._groups: list[str | None] = []  # per clause
        self._group: str | None = None
        self._costs: dict[str, int] = {}  # of the soft constraints

    def variable(self, meaning: str) -> int:
        """A new variable. Its meaning is a statement that holds when it is true."""
        self.variables += 1
        self.meanings[self.variables] = meaning
        return self.variables

    def constraint(self, name: str, cost: int | None = None) -> None:
        """Name the clauses that follow. The words before the first index say the kind of rule."""
        checkpoint()
        self._group = name
        if cost is not None:
            self._costs[name] = cost

    def clause(self, *literals: int) -> None:
        self.clauses.append(literals)
        self._groups.append(self._group)

    def at_most_one(self, literals: Iterable[int]) -> None:
        for pair in combinations([-literal for literal in literals], 2):
            self.clause(*pair)

    def exactly_one(self, literals: Sequence[int]) -> None:
        self.clause(*literals)
        self.at_most_one(literals)

    def formula(self) -> Formula:
        formula = Formula(
            self.clauses,
            self.variables,
            comments=self.notes,
            names=self.meanings,
            groups=self._groups,
        )
        if not self._costs:
            return formula
        # A copy, so that it has the costs as its own and not as a change to another formula.
        return formula.softened(self._costs).without(np.zeros(0, np.int32))
