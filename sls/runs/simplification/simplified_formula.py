"""A simplified formula, and how its solutions map back to the original."""

from functools import cached_property

import numpy as np

from sls.model.arrays import Array, Cell
from sls.model.complete_solver import CompleteSolver
from sls.model.errors import InputError
from sls.model.formula import Formula, assignment_of
from sls.model.groups import Grouping
from sls.model.wording import counted

MISMATCH = "The simplified formula does not belong to its original."
COMPLETION_PROPAGATIONS = 20_000_000  # a few seconds


class SimplifiedFormula(Formula):
    """It is equisatisfiable with its original, and has the same optimum. Clauses are renumbered."""

    _original: Formula

    @classmethod
    def of(
        cls,
        original: Formula,
        level: str,
        literals: Array,
        offsets: Array,
        fixed: Array,
        grouping: Grouping | None = None,
        costs: Array | None = None,
    ) -> "SimplifiedFormula":
        formula = cls([], name=original.name)
        formula._set_clauses(literals, offsets, original.variables, grouping, costs)
        formula.comments, formula.warnings = original.comments, original.warnings
        if not np.isin(np.abs(fixed), np.arange(1, original.variables + 1)).all():
            raise InputError(MISMATCH)
        formula._original, formula.simplify, formula.fixed = original, level, fixed
        return formula

    @property
    def original(self) -> Formula:
        return self._original

    @cached_property
    def removed(self) -> Array:
        return self.unused

    @property
    def summary(self) -> str:
        """Such as "leaves 273 of 512 variables and 3,000 of 10,469 clauses"."""
        return (
            f"leaves {self.used_count:,} of {counted(self.variables, 'variable')} and "
            f"{self.clause_count:,} of {counted(self.original.clause_count, 'clause')}"
        )

    def completed(self, cell: Cell) -> Cell:
        cell = cell.copy()
        cell[np.abs(self.fixed)] = self.fixed > 0
        if not self.score(cell).is_feasible or self.original.score(cell).is_feasible:
            return cell
        return self._extended(cell)

    def best_completion(self, cell: Cell) -> Cell:
        """The clauses that the other variables leave false are given up, one for each conflict."""
        cell, is_free = self.completed(cell), self.removed.copy()
        is_free[np.abs(self.fixed)] = False
        open_clauses = [
            free
            for clause in self.original.hard_part.each_clause()
            if (free := [each for each in clause if is_free[abs(each)]])
            and not any(cell[abs(e)] == (e > 0) for e in clause if not is_free[abs(e)])
        ]
        selectors = dict(enumerate(open_clauses, self.variables + 1))
        with CompleteSolver() as solver:
            solver.add_clauses([*clause, -selector] for selector, clause in selectors.items())
            while (left := COMPLETION_PROPAGATIONS - solver.propagations) > 0:
                if answer := solver.solve([*selectors], propagations=left):
                    model = solver.model()[: self.variables]
                    np.putmask(cell, is_free, self.cell(model.tolist()))
                    break
                if answer is False:
                    del selectors[solver.core()[0]]
        return cell

    def _extended(self, solution: Cell) -> Cell:
        """The preprocessor could do this, but it cannot be saved. A complete solver needs only
        the original, and has little to search once the surviving variables are given."""
        surviving = np.array(assignment_of(solution))[~self.removed[1:]].tolist()
        with CompleteSolver() as solver:
            solver.add_clauses(self.original.hard_part.each_clause())
            if not solver.solve(surviving):
                raise InputError(MISMATCH)
            model = solver.model()
        solution[np.abs(model)] = model > 0
        return solution
