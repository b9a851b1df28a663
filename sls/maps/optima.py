"""With soft clauses, a map's solutions are the optima."""

import numpy as np

from sls.maps.landscape import landscape
from sls.maps.solutions import MAX_SOLUTIONS, SolutionFinder
from sls.model import limits
from sls.model.arrays import Cell
from sls.model.complete_solver import CompleteSolver
from sls.model.formula import Formula
from sls.model.job import Job
from sls.model.optimum import optimum

PROOF_SECONDS = 2


class OptimumFinder(SolutionFinder):
    """A solution of the hard clauses need not be an optimum. One that also keeps the soft clauses
    that some optimum keeps is one, so the solver gets those. It cannot tell that it has them all.
    """

    def __init__(self, formula: Formula, solver: CompleteSolver, job: Job) -> None:
        is_small = formula.variables <= limits.MAPPED_VARIABLES
        cells, has_all = _counted(formula) if is_small else _proved(formula, job)
        empty = np.flatnonzero(np.diff(formula.offsets) == 0) + 1
        given_up = formula.false_clauses(cells[0]) if cells else empty
        super().__init__(formula.without(given_up), solver)
        self.found, self.has_all = cells, has_all
        self.optimum = formula.score(cells[0]).cost if cells else None

    def list_all(self, propagations: int) -> None:
        if self.found and not self.has_all:
            super().list_all(propagations)
            self.has_all = False


def _counted(formula: Formula) -> tuple[list[Cell], bool]:
    """Some optima, and whether those are all."""
    space = landscape(formula)
    best = space.goals[(space.goals & space.index_of(formula.unused)) == 0]
    cells = [formula.cell(space.assignment_at(index)) for index in best[:MAX_SOLUTIONS]]
    return cells, len(best) <= MAX_SOLUTIONS


def _proved(formula: Formula, job: Job) -> tuple[list[Cell], bool]:
    proof = optimum(formula, PROOF_SECONDS, job)
    return ([], proof.is_feasible is False) if proof.cell is None else ([proof.cell], False)
