"""Solutions from the complete solver: all of them if they are few, else some near given cells."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from sls.model.arrays import Array, Cell
from sls.model.complete_solver import CompleteSolver
from sls.model.formula import Formula, assignment_of
from sls.model.job import Cancelled

MIN_PROPAGATIONS = 100_000  # a call that has begun may spend this many, even past the budget
MAX_SOLUTIONS, LISTED_LITERALS = 1000, 100_000


class SolutionFinder:
    """Its budget counts propagations, not seconds, so that every machine draws the same map."""

    optimum: int | None = None  # the cost of those found, if there are soft clauses

    def __init__(self, formula: Formula, solver: CompleteSolver) -> None:
        self.formula, self.solver = formula, solver
        self.found: list[Cell] = []
        self.has_all = bool((np.diff(formula.offsets) == 0).any())  # an empty clause allows none
        self._limit = self._assumed = 0
        with suppress(Cancelled):
            solver.add_clauses(formula.each_clause())

    def list_all(self, propagations: int) -> None:
        self._limit = self._spent() + propagations
        most = min(MAX_SOLUTIONS, LISTED_LITERALS // (self.formula.variables + 1) + 2)
        while len(self.found) < most and not self.has_all:
            if (answer := self._solve()) is None:
                return
            self.has_all = not answer
            if answer:
                self.found.append(self._model())
                literals = np.array(assignment_of(self.found[-1]), np.int64)
                self.solver.add_clause((-literals[~self.formula.unused[1:]]).tolist())

    def solve_near(self, cell: Cell, propagations: int) -> None:
        """Assume the cell's values, drop each unsatisfiable core, then restore what can be."""
        self._limit = self._spent() + propagations
        held = assignment_of(cell)
        self.solver.set_phases(held)
        if self._solve():  # a first try, in case the budget runs out
            self.found.append(self._model())
        while (answer := self._solve(held)) is False and held:
            conflicting = set(self.solver.core() or held)
            held = [literal for literal in held if literal not in conflicting]
        if answer:
            self._restore_values(cell, self._model())

    def move_nearer(self, cell: Cell, propagations: int, renamings: list[Array]) -> None:
        """Move the nearest solution that is known, or follows by renaming, towards a cell."""
        self._limit = self._spent() + propagations
        self.solver.set_phases(assignment_of(cell))
        known = np.array(self.found)
        known = np.concatenate([known, *(known[:, renaming] for renaming in renamings)])
        self._restore_values(cell, known[np.count_nonzero(known != cell, axis=1).argmin()].copy())

    def _restore_values(self, cell: Cell, solution: Cell) -> None:
        """Give a solution one more of the cell's values at a time, and keep those that it has."""
        wanted = np.array(assignment_of(cell))
        held = wanted[solution[1:] == cell[1:]].tolist()
        for literal in wanted[solution[1:] != cell[1:]].tolist():
            if solution[abs(literal)] != cell[abs(literal)]:
                if (answer := self._solve([*held, literal])) is None:
                    break
                if answer:
                    solution = self._model()
                    held = wanted[solution[1:] == cell[1:]].tolist()
        self.found.append(solution)

    def _solve(self, assumptions: Sequence[int] = ()) -> bool | None:
        """None if the budget is spent, or the job is cancelled."""
        left = self._limit - self._spent()
        if left <= 0:
            return None
        self._assumed += len(assumptions)
        budget = max(left, MIN_PROPAGATIONS) + len(assumptions)
        try:
            return self.solver.solve(assumptions, propagations=budget)
        except Cancelled:
            return None

    def _model(self) -> Cell:
        model = self.solver.model()
        cell = np.zeros(self.formula.variables + 1, np.uint8)
        cell[np.abs(model)] = model > 0
        return cell & ~self.formula.unused

    def _spent(self) -> int:
        return self.solver.propagations + self._assumed
