"""The one question that generators put to a complete solver."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class SolverAnswer(NamedTuple):
    satisfiable: bool | None  # None if the budget ran out first
    conflicts: int  # how much of the budget was spent


def decide(clauses: Iterable[Sequence[int]], conflicts: int) -> SolverAnswer:
    """Is there a solution? Counting conflicts, not seconds, gives every machine one answer."""
    from pysat.solvers import Minisat22

    with Minisat22(bootstrap_with=clauses) as solver:
        solver.conf_budget(conflicts)
        # With this flag PySAT releases the interpreter's lock, so the page keeps serving.
        satisfiable = solver.solve_limited(expect_interrupt=True)
        return SolverAnswer(satisfiable, solver.accum_stats()["conflicts"])
