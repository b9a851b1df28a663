"""PySAT's complete solver and its RC2, behind an interface that can be stopped."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from itertools import chain, islice
from typing import NamedTuple, Self, TypeVar

import numpy as np

from sls.model.arrays import Array
from sls.model.job import checkpoint

POLL_SECONDS = 0.02
CLAUSES_PER_CHECK = 20_000
QUICK_PROPAGATIONS = 100_000  # about a hundredth of a second
UNLIMITED = 2**60
MAX_STRATA = 1_000  # different costs; RC2 orders them in quadratic time
MAX_ADAPTED_UNITS = 2_000  # soft ones, among which RC2 looks for those that exclude each other
MAX_ADAPTED_PROPAGATIONS = 20_000_000

Item = TypeVar("Item")
Result = TypeVar("Result")


class Cheapest(NamedTuple):
    cost: int
    literals: list[int]  # of an assignment that has it


class CompleteSolver:
    """An incremental MiniSat. It calls `check` often, which may raise to stop the current call.

    Budgets count conflicts or propagations, not seconds, so that every machine gives one answer.

    >>> with CompleteSolver() as solver:
    ...     solver.add_clauses([[1, 2], [-1]])
    ...     solver.solve(), solver.model().tolist(), solver.solve([-2]), solver.core()
    (True, [-1, 2], False, [-2])
    """

    def __init__(self, check: Callable[[], object] = checkpoint) -> None:
        from pysat.solvers import Minisat22  # slow to import

        self._solver, self._check = Minisat22(), check
        self._thread = ThreadPoolExecutor(1)  # it searches, while the caller polls `check`

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self._solver.interrupt()  # Ctrl-C may have come just as a search began
        self._thread.shutdown()
        self._solver.delete()

    def add_clause(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def add_clauses(self, clauses: Iterable[Sequence[int]]) -> None:
        for block in self._blocks(clauses):
            self._solver.append_formula(block)

    def _blocks(self, clauses: Iterable[Item]) -> Iterator[list[Item]]:
        remaining = iter(clauses)
        while block := list(islice(remaining, CLAUSES_PER_CHECK)):
            self._check()
            yield block

    def set_phases(self, literals: Sequence[int]) -> None:
        """Have the search try these values first."""
        self._solver.set_phases(literals)

    def solve(
        self,
        assumptions: Sequence[int] = (),
        *,
        conflicts: int = UNLIMITED,
        propagations: int = UNLIMITED,
    ) -> bool | None:
        """Whether some solution has the assumed literals. None if a budget ran out first."""
        self._check()
        solver = self._solver
        conflicts, propagations = max(conflicts, 1), max(propagations, 1)  # 0 would lift a budget
        last_conflict = self.conflicts + conflicts
        last_propagation = self.propagations + propagations
        # With `expect_interrupt`, PySAT releases the GIL.
        search = partial(solver.solve_limited, assumptions, expect_interrupt=True)

        # Most calls end sooner than a thread could take them over.
        solver.clear_interrupt()
        solver.conf_budget(conflicts)
        solver.prop_budget(min(propagations, QUICK_PROPAGATIONS))
        answer = search()
        if answer is not None or self.propagations >= last_propagation:
            return answer
        solver.prop_budget(last_propagation - self.propagations)
        return self._in_thread(search, solver.interrupt) if self.conflicts < last_conflict else None

    def cheapest(self, clauses: Iterable[tuple[Sequence[int], int | None]]) -> Cheapest | None:
        """The optimum of clauses with their costs, or None if the hard ones have no solution.

        RC2 has a solver of its own, so the clauses that were added here do not count.
        """
        from pysat.examples.rc2 import RC2, RC2Stratified
        from pysat.formula import WCNF

        soft, hard, unavoidable = WCNF(), [], 0
        for clause, cost in chain.from_iterable(self._blocks(clauses)):
            soft.nv = max(soft.nv, max(map(abs, clause), default=0))
            if cost is None:
                hard.append(clause)
            elif not clause:
                unavoidable += cost
            elif cost:
                soft.append(list(clause), weight=cost)
        # What cannot be interrupted is left out where it could take long, and `exhaust` always.
        is_stratified = 1 < len(set(soft.wght)) <= MAX_STRATA
        units = sum(len(clause) == 1 for clause in soft.soft)
        adapt = units <= MAX_ADAPTED_UNITS and len(soft.soft) * soft.nv <= MAX_ADAPTED_PROPAGATIONS
        variant = RC2Stratified if is_stratified else RC2
        with variant(soft, solver="g4", adapt=adapt, minz=is_stratified) as rc2:
            for clause in chain.from_iterable(self._blocks(hard)):
                rc2.add_clause(clause)
            model = self._in_thread(partial(rc2.compute, expect_interrupt=True), rc2.interrupt)
            return None if model is None else Cheapest(rc2.cost + unavoidable, model)

    def _in_thread(self, search: Callable[[], Result], interrupt: Callable[[], None]) -> Result:
        future = self._thread.submit(search)
        try:
            while not wait([future], POLL_SECONDS).done:
                self._check()
        except BaseException:
            while not future.done():  # RC2 forgets an interrupt that comes before it has begun
                interrupt()
                wait([future], POLL_SECONDS)
            raise
        return future.result()

    def model(self) -> Array:
        """The last solution, as literals. Variables above all that it has seen are left out."""
        return np.array(self._solver.get_model(), np.int64)

    def core(self) -> list[int]:
        """Some of the last assumptions, which no solution has together."""
        return self._solver.get_core() or []

    @property
    def conflicts(self) -> int:
        return self._solver.accum_stats()["conflicts"]

    @property
    def propagations(self) -> int:
        return self._solver.accum_stats()["propagations"]


class Answer(NamedTuple):
    satisfiable: bool | None  # None if the budget ran out first
    conflicts: int  # how much of the budget was spent


def decide(clauses: Iterable[Sequence[int]], conflicts: int) -> Answer:
    """Whether some clauses have a solution, within a budget of conflicts."""
    with CompleteSolver() as solver:
        solver.add_clauses(clauses)
        return Answer(solver.solve(conflicts=conflicts), solver.conflicts)
