import pytest

from sls.generators import generate
from sls.model.complete_solver import CompleteSolver, decide
from sls.model.job import Cancelled, Job

HARD = generate("pigeonhole", holes=14).clauses  # hours of work


class Impatient(Job):
    """Lets the clauses in and the search begin, then ends the work."""

    checks = 0

    def checkpoint(self, needed_bytes=0):
        self.checks += 1
        if self.checks > 3:
            raise Cancelled


def test_a_search_can_be_stopped_and_the_solver_used_again():
    job = Impatient()
    with CompleteSolver(job.checkpoint) as solver:
        solver.add_clauses(HARD)
        with pytest.raises(Cancelled):
            solver.solve(conflicts=10**6)
        assert solver.conflicts < 10**6
        job.checks = -(10**9)
        assert solver.solve([1, 15], conflicts=100) is False  # two pigeons in one hole


def test_by_default_the_current_job_stops_it():
    with pytest.raises(Cancelled):
        Impatient().run(lambda: decide(HARD, 10**6))


@pytest.mark.parametrize("budget", ["conflicts", "propagations"])
def test_a_budget_holds_for_one_call(budget):
    with CompleteSolver() as solver:
        solver.add_clauses(generate("pigeonhole", holes=6).clauses)
        assert solver.solve(**{budget: 50}) is None
        assert 50 <= getattr(solver, budget) < 200
        assert solver.solve() is False
