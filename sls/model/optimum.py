"""The lowest cost that a formula allows, as RC2 proves it."""

import math
import time
from contextlib import suppress
from dataclasses import dataclass

from sls.model.arrays import Cell
from sls.model.complete_solver import CompleteSolver
from sls.model.formula import Formula
from sls.model.job import Cancelled, Job, checkpoint
from sls.model.objective import Score


@dataclass(frozen=True, eq=False)
class Optimum:
    """What was proved. The cost and the cell are None unless `is_feasible` is True."""

    is_feasible: bool | None  # whether the hard clauses have a solution; None if RC2 was stopped
    cost: int | None = None
    cell: Cell | None = None  # one that has this cost


def optimum(formula: Formula, seconds: float = math.inf, job: Job | None = None) -> Optimum:
    """RC2 stops when the time is up, or the job is cancelled.

    >>> found = optimum(Formula([[1, 2], [-1], [-2], []], costs=[None, 5, 3, 1]))
    >>> found.cost, found.cell[1:].tolist()
    (4, [0, 1])
    """
    job, began = job or Job(), time.perf_counter()

    def check() -> None:
        checkpoint()
        spent = time.perf_counter() - began
        if job.cancelled or spent >= seconds:
            raise Cancelled
        job.report(spent / seconds, "Looking for the optimum")

    costs = formula.costs or [None] * formula.clause_count
    with suppress(Cancelled), CompleteSolver(check) as solver:
        answer = solver.cheapest(zip(formula.each_clause(), costs, strict=True))
        if answer is None:
            return Optimum(False)
        cell = formula.cell(answer.literals)
        if formula.score(cell) != Score(0, answer.cost):
            raise RuntimeError("RC2 gave an assignment that does not have the cost that it proved.")
        return Optimum(True, answer.cost, cell)
    return Optimum(None)
