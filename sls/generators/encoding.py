"""A formula under construction."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from sls.model.formula import Formula


class Encoding:
    """Variables that mean something, and the constraints among them in the order stated.

    >>> lamp = Encoding()
    >>> lamp.exactly_one([lamp.variable("the lamp is on"), lamp.variable("the lamp is off")])
    >>> lamp.formula().clauses
    [[1, 2], [-1, -2]]
    """

    def __init__(self, *notes: str) -> None:
        self.notes = list(notes)
        self.meanings: list[str] = []
        self.clauses: list[Sequence[int]] = []

    def variable(self, meaning: str) -> int:
        """A new variable. Its meaning is a statement that holds when it is true."""
        self.meanings.append(meaning)
        return len(self.meanings)

    def clause(self, *literals: int) -> None:
        self.clauses.append(literals)

    def at_most_one(self, literals: Iterable[int]) -> None:
        self.clauses.extend(combinations([-literal for literal in literals], 2))

    def exactly_one(self, literals: Sequence[int]) -> None:
        self.clause(*literals)
        self.at_most_one(literals)

    def formula(self) -> Formula:
        meanings = [f"var {number} {text}" for number, text in enumerate(self.meanings, 1)]
        return Formula(self.clauses, len(self.meanings), comments=self.notes + meanings)
