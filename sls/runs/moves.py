"""Moves that a user or a plugin can make."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from numbers import Real

import numpy as np

from sls.engine.clauses import critical_variable, is_soft, true_count
from sls.engine.state import UNIT, State
from sls.engine.tape import Op, amount_words, word
from sls.engine.weights import Forget
from sls.model.arrays import Array
from sls.model.checks import whole_number
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.runs.names import clauses_name


@dataclass(frozen=True)
class AnyMove:
    """One step. `lines` are those of a plugin's pseudocode that it takes, counted from 1."""

    lines: int | Iterable[int] = field(default=(), kw_only=True, repr=False)


@dataclass(frozen=True)
class Flip(AnyMove):
    """Flip one variable, or several in one step."""

    variable: int | Iterable[int]
    why: str = "It flips $variable, which $effect."

    def words(self, state: State, formula: Formula) -> list[int]:
        one = self.variable
        given = one if isinstance(one, Iterable) and not isinstance(one, str) else [one]
        variables = [whole_number(v, "The variable", formula.variables, 1) for v in given]
        if not variables or len(set(variables)) < len(variables):
            raise InputError("A flip needs at least one variable, and takes each only once.")
        return [word(Op.FLIP, variable) for variable in variables]


@dataclass(frozen=True)
class Restart(AnyMove):
    """Start again, from a list of literals or at random. Weights and added clauses are dropped."""

    start: Iterable[int] | None = None
    why: str = "It starts again, with $unsat_after."

    def words(self, state: State, formula: Formula) -> list[int]:
        if self.start is None:
            random = np.random.default_rng([int(state.tally.random), int(state.tally.step)])
            changed = np.flatnonzero(random.integers(2, size=formula.variables)) + 1
        else:
            changed = np.flatnonzero(formula.cell(self.start) != state.cell)
        forgetting = word(Op.FORGET, Forget.WEIGHTS | Forget.ADDED)
        return [word(Op.RESTART, 0), forgetting, *words_to_set(changed)]


@dataclass(frozen=True)
class Bump(AnyMove):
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
class Resolve(AnyMove):
    """Add the resolvent of a false clause and a partner that one of its variables keeps true."""

    clause: int
    partner: int
    why: str = "It resolves two clauses: $additions."

    def words(self, state: State, formula: Formula) -> list[int]:
        clause, partner = _clause_number(state, self.clause), _clause_number(state, self.partner)

        def name(number: int) -> str:
            return clauses_name(formula, [number])

        for each in (clause, partner):
            if is_soft(state, each):
                raise InputError(f"Resolve hard clauses only: {name(each)} is soft.")
        if true_count(state, clause):
            raise InputError(f"Resolve a false clause: {name(clause)} is true here.")
        variables = np.abs(state.literals[state.offsets[clause] : state.offsets[clause + 1]])
        if true_count(state, partner) != 1 or critical_variable(state, partner) not in variables:
            raise InputError(
                f"The resolvent of {name(clause)} and {name(partner)} would not be false here. "
                "A partner's only true literal is on a variable of the false clause."
            )
        return [word(Op.DRAFT, clause), word(Op.RESOLVE, partner), word(Op.ADD_RESOLVENT, 0)]


Move = Flip | Bump | Resolve | Restart
MOVES_IN_WORDS = "a Flip, a Bump, a Resolve or a Restart"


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
