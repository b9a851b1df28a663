"""What an algorithm in ordinary Python can see."""

import random
from typing import Any

from sls.engine.added_index import added_occurrences_of
from sls.engine.clauses import is_soft, true_count, true_literal, weight_of
from sls.engine.false_clauses import false_hard_count
from sls.engine.state import State
from sls.model.checks import whole_number
from sls.model.formula import Formula
from sls.runs.state_copy import from_fixed_point


class Position:
    """The current cell, and the landscape around it. Variables and clauses are numbered from 1."""

    _state: State

    def __init__(self, formula: Formula, seed: int) -> None:
        self.formula = formula
        self.variables = range(1, formula.variables + 1)
        self.random = random.Random(seed)  # use this one, and the seed fixes the run
        self.memory: dict[Any, Any] = {}  # yours, from step to step

    def _attach(self, state: State) -> None:
        self._state = state

    @property
    def step(self) -> int:
        """The number of the step being decided."""
        return int(self._state.tally.step)

    @property
    def unsat(self) -> int:
        return int(self._state.tally.unsat)

    @property
    def overlap(self) -> float:
        return from_fixed_point(self._state.tally.overlap)

    @property
    def false_clauses(self) -> list[int]:
        """Hard and soft, but without the empty ones, which no flip can make true."""
        false, offsets = (
            self._state.false_clauses[: self._state.tally.false_count],
            self._state.offsets,
        )
        return sorted(false[offsets[false] < offsets[false + 1]].tolist())

    @property
    def false_hard_clauses(self) -> list[int]:
        return sorted(self._state.false_clauses[: false_hard_count(self._state)].tolist())

    @property
    def cost(self) -> int:
        """That of the false soft clauses."""
        return int(self._state.tally.cost)

    def cost_of(self, clause: int) -> int | None:
        """None if it is hard."""
        return self.formula.objective.cost_of(self._clause(clause))

    def value(self, variable: int) -> bool:
        return bool(self._state.cell[self._variable(variable)])

    def change(self, variable: int) -> float:
        """What a flip would add to the overlap. Below 0 is downhill."""
        return from_fixed_point(self._state.change[self._variable(variable)])

    def makes(self, variable: int) -> int:
        """How many false clauses a flip would make true."""
        return int(self._state.makes[self._variable(variable)])

    def breaks(self, variable: int) -> int:
        """How many true clauses a flip would make false."""
        return int(self._state.breaks[self._variable(variable)])

    def literals(self, clause: int) -> list[int]:
        offsets, number = self._state.offsets, self._clause(clause)
        return self._state.literals[offsets[number] : offsets[number + 1]].tolist()

    def variables_of(self, clause: int) -> list[int]:
        return [abs(literal) for literal in self.literals(clause) if literal]

    def weight(self, clause: int) -> float:
        return from_fixed_point(weight_of(self._state, self._clause(clause)))

    def partners(self, clause: int) -> list[int]:
        """The clauses that a false clause can be resolved with. Both must be hard."""
        variables = self.variables_of(clause) if self.cost_of(clause) is None else []
        broken = (each for variable in variables for each in self._broken_by(variable))
        return [each for each in broken if not is_soft(self._state, each)]

    def _broken_by(self, variable: int) -> list[int]:
        state, literal = self._state, true_literal(self._state, variable)
        added = state.added_occurrences[added_occurrences_of(state, literal)]
        clauses = [*self.formula.table.clauses_with(literal).tolist(), *added.tolist()]
        return [clause for clause in clauses if true_count(state, clause) == 1]

    def _variable(self, variable: int) -> int:
        return whole_number(variable, "A variable", self.formula.variables, 1)

    def _clause(self, clause: int) -> int:
        return whole_number(clause, "A clause's number", int(self._state.tally.clauses), 1)
