"""Moves that a user or a plugin can make."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real

import numpy as np

from sls.engine.clauses import critical_variable, true_count
from sls.engine.state import UNIT, State
from sls.engine.tape import Op, amount_words, word
from sls.model.arrays import Array
from sls.model.checks import whole_number
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.runs.names import clauses_name


@dataclass(frozen=True)
class Flip:
    """Flip one variable."""

    variable: int
    why: str = "It flips $variable, which $effect."

    def words(self, state: State, formula: Formula) -> list[int]:
        variable = whole_number(self.variable, "The variable", int(state.tally.variables), 1)
        return [word(Op.FLIP, variable)]


@dataclass(frozen=True)
class Bump:
    """Add weight to some clauses, given by number: by default, to all that are false."""

    clauses: Iterable[int] | None = None
    amount: float = 1
    why: str = "It adds weight: $bump."

    def words(self, state: State, formula: Formula) -> list[int]:
        if not isinstance(self.amount, Real) or not 0.001 <= float(self.amount) <= 1000:
            raise InputError(f'A bump must be a number from 0.001 to 1,000, not "{self.amount}".')
        amount = amount_words(round(float(self.amount) * UNIT))
        if self.clauses is None:
            return [*amount, word(Op.BUMP_FALSE, 0)]
        if not isinstance(self.clauses, Iterable):
            raise InputError(f"A bump takes a list of clauses, such as [{self.clauses}].")
        numbers = dict.fromkeys(_clause_number(state, clause) for clause in self.clauses)
        if not numbers:
            raise InputError("A bump needs at least one clause.")
        return [part for number in numbers for part in (*amount, word(Op.BUMP, number))]


@dataclass(frozen=True)
class Resolve:
    """Add the resolvent of a false clause and a partner that one of its variables keeps true."""

    clause: int
    partner: int
    why: str = "It resolves two clauses: $additions."

    def words(self, state: State, formula: Formula) -> list[int]:
        clause, partner = _clause_number(state, self.clause), _clause_number(state, self.partner)

        def name(number: int) -> str:
            return clauses_name(formula, [number])

        if true_count(state, clause):
            raise InputError(f"Resolve a false clause: {name(clause)} is true here.")
        variables = np.abs(state.literals[state.offsets[clause] : state.offsets[clause + 1]])
        if true_count(state, partner) != 1 or critical_variable(state, partner) not in variables:
            raise InputError(
                f"The resolvent of {name(clause)} and {name(partner)} would not be false here. "
                "A partner's only true literal is on a variable of the false clause."
            )
        return [word(Op.DRAFT, clause), word(Op.RESOLVE, partner), word(Op.ADD_RESOLVENT, 0)]


Move = Flip | Bump | Resolve


def as_step(words: Iterable[int]) -> Array:
    """Words as the tape of one step."""
    tape = np.array([*words] or [word(Op.NOTHING, 0)], np.uint32)
    tape[-1] |= 1
    return tape


def words_to_set(variables: Array) -> list[int]:
    """The words that change these variables without counting flips."""
    return word(Op.SET, variables.astype(np.int64)).tolist()


def _clause_number(state: State, clause: int) -> int:
    return whole_number(clause, "A clause's number", int(state.tally.clauses), 1)
