"""Uniform random k-SAT."""

import numpy as np
import param

from sls.generators.base import Generator, Random
from sls.model import limits
from sls.model.arrays import Array, offsets_of
from sls.model.complete_solver import decide
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import checkpoint
from sls.model.parameters import probability

LITERALS = 6_000_000

# The search for a satisfiable formula. Draws and conflicts take longer as the formula grows, so
# each is limited twice: by count, and by count × size.
SIZE = 100_000
DRAWS, DRAW_EFFORT = 100, 1_000_000
CONFLICTS, CONFLICT_EFFORT = 500_000, 1_600_000_000


class Uniform(Generator):
    """Each clause takes distinct variables at random, and negates each with probability 1/2."""

    key = "random"
    title = "Random k-SAT"

    variables = param.Integer(100, bounds=(1, limits.VARIABLES), doc="How many variables.")
    ratio = param.Number(
        4.26, bounds=(0, 1000), doc="Clauses per variable. 3-SAT is hardest near 4.26."
    )
    length = param.Integer(3, bounds=(1, 20), doc="Literals per clause: the k of k-SAT.")
    shorter = probability(0, "The share of the clauses that have one literal fewer.")
    satisfiable = param.Boolean(
        False, doc="Draw until a complete solver finds a solution. For a few hundred variables."
    )
    planted = param.Boolean(
        False, doc="Draw a solution first, and only clauses that it satisfies. These are easier."
    )

    @property
    def clause_count(self) -> int:
        return round(self.variables * self.ratio)

    def build(self, random: Random) -> Formula:
        if self.length > self.variables:
            raise InputError(
                f"{self.key}: a clause of length {self.length} needs as many variables, "
                f"but there are {self.variables}."
            )
        if self.shorter and self.length == 1:
            raise InputError(f"{self.key}: shorter needs a length of 2 or more.")
        limits.check(self.clause_count * self.length, LITERALS, "literals", self.key)
        return self._draw_satisfiable(random) if self.satisfiable else self._draw(random)

    def _draw(self, random: Random) -> Formula:
        checkpoint(24 * self.clause_count * self.length)
        lengths = np.full(self.clause_count, self.length)
        lengths[: round(self.shorter * self.clause_count)] -= 1
        literals = _distinct_variables(random, self.variables, self.clause_count, self.length)
        literals *= random.choice(np.array([-1, 1], np.int8), literals.shape)
        kept = np.arange(self.length) < lengths[:, None]
        if self.planted:
            _plant(random, literals, kept, self.variables)
        return Formula.from_arrays(literals[kept], offsets_of(lengths), self.variables)

    def _draw_satisfiable(self, random: Random) -> Formula:
        size = self.variables + self.clause_count * self.length
        limits.check(size, SIZE, "variables and literals", f"{self.key}, with satisfiable on")
        draws = min(DRAWS, DRAW_EFFORT // size)
        budget = min(CONFLICTS, CONFLICT_EFFORT // size)
        spent = 0
        for _ in range(draws):
            formula = self._draw(random)
            answer = decide(formula.clauses, budget - spent)
            if answer.satisfiable:
                return formula
            spent += answer.conflicts
            if spent >= budget:
                raise InputError(
                    f"{self.key}: the complete solver used its {budget:,} conflicts and found no "
                    "satisfiable formula. Try fewer variables, a lower ratio or another seed, "
                    "or turn satisfiable off."
                )
        raise InputError(
            f"{self.key}: {draws} formulas in a row were unsatisfiable. "
            "Lower the ratio, or turn satisfiable off."
        )


def _plant(random: Random, literals: Array, kept: Array, variables: int) -> None:
    """Draw the signs of each clause again until a hidden cell satisfies it."""
    hidden, false = random.choice([-1, 1], variables + 1), np.arange(len(literals))
    while len(false):
        rows = literals[false]
        false = false[~(kept[false] & (rows * hidden[np.abs(rows)] > 0)).any(axis=1)]
        literals[false] *= random.choice(np.array([-1, 1], np.int8), literals[false].shape)


def _distinct_variables(random: Random, variables: int, rows: int, length: int) -> Array:
    """Rows of distinct variables in random order: Floyd's sampling, on all rows at once."""
    chosen = np.empty((rows, length), np.int32)
    for column, highest in enumerate(range(variables - length + 1, variables + 1)):
        drawn = random.integers(1, highest, rows, np.int32, endpoint=True)
        taken = (chosen[:, :column] == drawn[:, None]).any(axis=1)
        chosen[:, column] = np.where(taken, highest, drawn)
    return random.permuted(chosen, axis=1, out=chosen)
