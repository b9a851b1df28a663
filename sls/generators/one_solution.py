"""3-SAT with exactly one solution, of the kind on which Cha and Iwama compare their methods.

A chain of implications forces a planted solution. Undoing resolutions then hides the chain:
whatever a clause implied, the two that replace it imply too, so no second solution appears.
"""

from typing import NamedTuple

import numpy as np
import param

from sls.generators.base import Generator, Random
from sls.model.arrays import Array
from sls.model.complete_solver import decide
from sls.model.errors import InputError
from sls.model.formula import Formula

RATIO = 2
LENGTH = 3
CONFLICTS = 200_000


class OneSolution(Generator):
    """3-SAT with two clauses per variable and exactly one solution, hard for local search."""

    key = "one-solution"
    title = "One solution"

    variables = param.Integer(100, bounds=(8, 2000), doc="How many variables.")

    def build(self, random: Random) -> Formula:
        chain = Chain(self.variables, random)
        chain.lengthen_head()
        chain.split_until(RATIO * self.variables)
        chain.pad()

        # In the chain, literal k is the k-th planted literal. Only now does it get its name.
        signs = random.choice([-1, 1], self.variables)
        planted = signs * (random.permutation(self.variables) + 1)
        places = np.array([link.literals for link in chain.links])
        literals = np.sign(places) * planted[np.abs(places) - 1]
        clauses = random.permuted(random.permutation(literals), axis=1).tolist()

        if decide([*clauses, (-planted).tolist()], CONFLICTS).satisfiable is not False:
            raise InputError(
                f"{self.key}: the complete solver could not confirm within {CONFLICTS:,} conflicts "
                "that there is no second solution. Try fewer variables or another seed."
            )
        return Formula(clauses, self.variables)


class Link(NamedTuple):
    """A clause, and the planted literal that it helps to force."""

    forces: int
    literals: tuple[int, ...]

    @property
    def short(self) -> bool:
        return len(self.literals) < LENGTH


class Chain:
    """The clauses (1), (¬1 ∨ 2), (¬2 ∨ 3), … as they are disguised. The solution is all true."""

    def __init__(self, variables: int, random: Random) -> None:
        self.random = random
        self.variables = variables
        self.links = [
            Link(1, (1,)),
            *(Link(k, (1 - k, k)) for k in range(2, variables + 1)),
        ]
        self.uses: Array = np.bincount(  # per variable: how many clauses hold it
            [abs(literal) for link in self.links for literal in link.literals]
        )

    def lengthen_head(self) -> None:
        """Split the short clauses of the first literals, which have too few before them to pad."""
        while head := [index for index in self._short() if self.links[index].forces <= LENGTH]:
            self._split(head[0])

    def split_until(self, clauses: int) -> None:
        """Split any clause half the time, and otherwise a short one."""
        while len(self.links) < clauses:
            short = self._short() if self.random.random() < 0.5 else []
            self._split(int(self.random.choice(short or len(self.links))))

    def pad(self) -> None:
        """Fill each short clause with a literal that the chain has made false by then."""
        for index in self._short():
            forces, literals = self.links[index]
            earlier = self._little_used(forces - 1, literals)
            self._replace(index, (*literals, -earlier))

    def _split(self, index: int) -> None:
        """Replace a clause by two whose resolvent it is, unless the solution falsifies one."""
        link = self.links[index]
        pivot = self._little_used(self.variables, link.literals)
        if link.short:
            halves = (*link.literals, pivot), (*link.literals, -pivot)
        else:
            shared, left, right = self.random.permutation(link.literals).tolist()
            halves = (shared, left, pivot), (shared, right, -pivot)
        if all(max(half) > 0 for half in halves):
            self._replace(index, *halves)

    def _replace(self, index: int, *clauses: tuple[int, ...]) -> None:
        old = self.links[index]
        self.links[index : index + 1] = [Link(old.forces, clause) for clause in clauses]
        self.uses[np.abs(old.literals)] -= 1
        for clause in clauses:
            self.uses[np.abs(clause)] += 1

    def _little_used(self, highest: int, clause: tuple[int, ...]) -> int:
        """One of the least used variables from 1 to `highest` that are not in the clause."""
        candidates = np.setdiff1d(np.arange(1, highest + 1), np.abs(clause), assume_unique=True)
        uses = self.uses[candidates]
        return int(self.random.choice(candidates[uses == uses.min()]))

    def _short(self) -> list[int]:
        return [index for index, link in enumerate(self.links) if link.short]
