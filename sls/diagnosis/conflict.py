"""Why a formula has no solution: constraints that cannot all hold, and the fewest to give up."""

import random
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain

import numpy as np

from sls.model.arrays import Array
from sls.model.complete_solver import CompleteSolver
from sls.model.formula import Formula
from sls.model.groups import NO_GROUP
from sls.model.job import Cancelled, Job
from sls.model.labels import clause_name
from sls.model.wording import quoted

ATTEMPTS = 8  # minimal conflicts differ in size, and a small one is easier to read
QUICK_PROPAGATIONS = 5_000_000  # there is no further attempt after so many
MAX_ALTERNATIVES = 60  # of a larger conflict, the members are not tried one by one
MAX_FAMILIES = 4  # of a conflict, that are tried


class Conflict:
    """It is filled in while the solver runs, and everything in it is proved.

    A constraint is a group, by its index. In a formula without groups it is a clause, by its
    number. Otherwise, the clauses that have no group always hold. Soft clauses play no part.

    >>> formula = Formula([[1, 2], [-1], [-2], [3]], groups=[None, "a", "b", "c"])
    >>> conflict = Conflict(formula).find()
    >>> conflict.names(conflict.members), conflict.names(conflict.to_give_up)
    (['a', 'b'], ['a'])
    """

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.members: list[int] | None = None  # they cannot all hold
        self.is_minimal = False  # without any one member, the others can
        self.to_give_up: list[int] | None = None  # without these, the formula has a solution
        self.is_fewest = False
        self.alternatives: list[int] = []  # each of which is enough to give up by itself
        self.enough_families: list[str] = []  # the same, of the members' families
        self.is_finished = False
        self._of_clause = formula.grouping.of_clause
        if not formula.grouping:
            self._of_clause = np.append(NO_GROUP, np.arange(1, formula.clause_count + 1))
        self._of_clause = np.where(formula.objective.is_soft, NO_GROUP, self._of_clause)
        grouped = self._of_clause[self._of_clause != NO_GROUP]
        self._sizes = np.bincount(grouped, minlength=len(formula.grouping.names))  # in clauses
        self._family_sizes = self._sizes.copy()
        for family in formula.families.values():
            self._family_sizes[family] = self._sizes[family].sum()
        self._first_selector = formula.variables + 1

    def names(self, constraints: Iterable[int]) -> list[str]:
        names = self.formula.grouping.names
        return [names[each] if names else f"clause {each}" for each in constraints]

    def labels(self, constraints: list[int]) -> list[str]:
        """For a sentence."""
        if self.formula.grouping:
            return [*map(quoted, self.names(constraints))]
        return [clause_name(self.formula, clause) for clause in constraints]

    @property
    def is_complete(self) -> bool:
        return self.is_minimal and (self.is_fewest or not self.members)

    @property
    def clauses(self) -> Array:
        """Those of the members."""
        return np.flatnonzero(np.isin(self._of_clause, self.members or []))

    def families_of(self, constraints: Iterable[int]) -> list[str]:
        """The smallest first."""
        family_of = {group: name for name, own in self.formula.families.items() for group in own}
        groups = self._smallest_first(constraints) if family_of else []
        return list(dict.fromkeys(family_of[group] for group in groups))

    def consider(self, assignment: Iterable[int]) -> None:
        """Give up what an assignment breaks, unless a better answer is known."""
        false = self.formula.false_clauses(self.formula.cell(assignment))
        broken = np.unique(self._of_clause[false[~self.formula.objective.is_soft[false]]]).tolist()
        if NO_GROUP not in broken and len(broken) < len(self.to_give_up or self._of_clause):
            self.to_give_up, self.is_fewest = broken, len(broken) == 1

    def find(self, seconds: float = 10, job: Job | None = None) -> "Conflict":
        """The conflict may take half of the time, and what to give up has the rest."""
        job, began = job or Job(), time.perf_counter()

        def check() -> None:
            spent = time.perf_counter() - began
            job.report(spent / seconds, "Looking for a conflict")
            if job.cancelled or spent > allowed:
                raise Cancelled

        allowed = seconds
        with suppress(Cancelled), CompleteSolver(check) as solver:
            solver.add_clauses(self._switchable_clauses())
            if core := self._core(solver, self._every()):
                self.members, allowed = core, (time.perf_counter() - began + seconds) / 2
                with suppress(Cancelled):
                    self._find_small_conflict(solver, core)
                allowed = seconds
                self._find_fewest(solver)
                self._find_enough_families(solver)
            elif core is not None:
                self.members, self.is_minimal = [], True
        self.is_finished = True
        return self

    def _every(self) -> list[int]:
        return np.flatnonzero(self._sizes).tolist()

    def _selectors(self, constraints: Iterable[int]) -> list[int]:
        return [self._first_selector + each for each in constraints]

    def _switchable_clauses(self) -> Iterator[list[int]]:
        """A constraint's clauses hold only while its selector, a new variable, is true."""
        owners = self._of_clause[~self.formula.objective.is_soft][1:].tolist()
        for clause, owner in zip(self.formula.hard_part.each_clause(), owners, strict=True):
            yield clause if owner == NO_GROUP else [*clause, -self._first_selector - owner]

    def _core(self, solver: CompleteSolver, constraints: Iterable[int]) -> list[int] | None:
        """Some of them that cannot hold together, or None if all can."""
        if solver.solve(self._selectors(constraints)):
            return None
        return sorted(selector - self._first_selector for selector in solver.core())

    def _smallest_first(self, constraints: Iterable[int]) -> list[int]:
        """A fact, such as one day of leave, is easier to give up than a rule of many clauses."""
        return sorted(constraints, key=lambda each: (self._family_sizes[each], self._sizes[each]))

    def _find_small_conflict(self, solver: CompleteSolver, first: list[int]) -> None:
        for smaller in self._ever_smaller(solver, first):
            self.members = smaller
        self.is_minimal, order, shuffle = True, self._every(), random.Random(0).shuffle
        for _ in range(ATTEMPTS - 1):
            if solver.propagations > QUICK_PROPAGATIONS:
                break
            shuffle(order)
            *_, other = self._ever_smaller(solver, self._core(solver, order) or [])
            self.members = min(self.members or other, other, key=len)

    def _ever_smaller(self, solver: CompleteSolver, core: list[int]) -> Iterator[list[int]]:
        """Drop each member that the others conflict without. The last conflict is minimal."""
        yield core
        members = set(core)
        for member in reversed(self._smallest_first(core)):
            if member in members and (rest := self._core(solver, sorted(members - {member}))):
                members = set(rest)
                yield rest

    def _find_fewest(self, solver: CompleteSolver) -> None:
        """One is the fewest if it is enough. Otherwise the best so far stands until RC2 ends."""
        every, members = set(self._every()), self._smallest_first(self.members or [])
        for member in members if len(members) <= MAX_ALTERNATIVES else []:
            if self._core(solver, sorted(every - {member})) is None:
                self.alternatives = [*self.alternatives, member]
                self.to_give_up, self.is_fewest = self.alternatives[:1], True
        if self.is_fewest:
            return
        given_up = {members[0]}
        while core := self._core(solver, sorted(every - given_up)):
            given_up.add(self._smallest_first(core)[0])
        self.consider(solver.model()[: self.formula.variables].tolist())
        if not self.is_fewest:
            hard = ((clause, None) for clause in self._switchable_clauses())
            soft = (([selector], 1) for selector in self._selectors(every))
            if fewest := solver.cheapest(chain(hard, soft)):
                self.consider(each for each in fewest.literals if abs(each) < self._first_selector)
        self.is_fewest = True

    def _find_enough_families(self, solver: CompleteSolver) -> None:
        every = set(self._every())
        for name in self.families_of(self.members or [])[:MAX_FAMILIES]:
            own = self.formula.families[name]
            is_known = not set(own).isdisjoint(self.alternatives)
            if is_known or self._core(solver, sorted(every.difference(own))) is None:
                self.enough_families = [*self.enough_families, name]
