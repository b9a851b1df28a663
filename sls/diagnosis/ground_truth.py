"""What a complete solver can say about a cell, within a budget."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sls.model.arrays import Array, Cell
from sls.model.complete_solver import CompleteSolver
from sls.model.formula import Formula, assignment_of
from sls.model.job import Job
from sls.model.labels import literal_name
from sls.model.optimum import optimum
from sls.model.wording import counted, listed

SECONDS = 10.0
LARGEST_COUNTER = 600_000  # variables times distance: about the clauses that bound a distance


@dataclass
class Truth:
    """Updated while the solver runs. Everything in it is proved."""

    satisfiable: bool | None = None  # None if that was not decided
    seconds: float = 0  # that it spent on deciding
    nearest: Cell | None = None  # the nearest solution found
    distance: int | None = None  # to that solution
    exact: bool = False  # whether none is nearer; if not, `distance` is an upper bound
    backbone: list[int] = field(default_factory=list)  # literals true in every solution
    wrong: list[int] = field(default_factory=list)  # their variables that the cell has otherwise
    wrong_names: list[str] = field(default_factory=list)
    backbone_complete: bool = False
    frozen_fit: bool | None = None  # whether some solution has the frozen values, if any are
    has_costs: bool = False  # if so, all the above is of the hard clauses
    optimum: int | None = None  # the lowest cost
    optimal_cell: Cell | None = None  # one that has it
    stopped: str | None = None  # why the answers are not complete, in words

    @property
    def sentences(self) -> list[str]:
        return [*self._answers(), *filter(None, [self.stopped])]

    @property
    def is_complete(self) -> bool:
        is_known = self.optimum is not None or (self.exact and self.backbone_complete)
        return self.satisfiable is False or is_known

    @property
    def decision(self) -> str:
        if self.has_costs:
            return " ".join(self._cost_answers())
        answers = {True: "finds a solution", False: "refutes it", None: "does not decide it"}
        took = "under 0.1" if self.seconds < 0.1 else f"{self.seconds:.1f}"
        return f"A complete solver {answers[self.satisfiable]} in {took} seconds."

    def _answers(self) -> Iterator[str]:
        if self.has_costs:
            yield from self._cost_answers()
        elif self.satisfiable is None:
            yield "The complete solver has not decided the formula."
        elif self.distance is None:
            yield "The formula is unsatisfiable: no assignment is a solution."
        else:
            yield "The formula is satisfiable."
            if self.frozen_fit is not None:
                yield f"{'Some' if self.frozen_fit else 'No'} solution has the frozen values."
            flips = counted(self.distance, "flip")
            how_far = f"exactly {flips} away" if self.exact else f"at most {flips} away (a bound)"
            yield f"The nearest solution is {how_far}." if self.distance else "This is a solution."
            yield self._backbone_answer()

    def _cost_answers(self) -> Iterator[str]:
        if self.satisfiable is None:
            yield "The complete solver has not decided the hard clauses."
        elif self.optimum is not None:
            yield f"RC2 proves that the optimum is a cost of {self.optimum:,}."
        elif self.satisfiable:
            yield "The hard clauses have a solution, but the optimum is not proved."
        else:
            yield "The hard clauses are unsatisfiable: no assignment is feasible."

    def _backbone_answer(self) -> str:
        size, complete = counted(len(self.backbone), "variable"), self.backbone_complete
        if not self.backbone:
            return "It has no backbone." if complete else "No backbone variable is proved so far."
        names = listed(self.wrong_names, 5)
        wrong = f"{len(self.wrong):,} wrong here: {names}" if self.wrong else "none wrong here"
        return f"The backbone{'' if complete else ' proved so far'} has {size}, {wrong}."

    def summary(self) -> dict[str, Any]:
        cells = {"nearest": self.nearest, "optimal_cell": self.optimal_cell}
        return vars(self) | {k: None if c is None else assignment_of(c) for k, c in cells.items()}


class _OutOfTime(Exception):
    pass


def ground_truth(
    formula: Formula,
    cell: Cell,
    seconds: float = SECONDS,
    job: Job | None = None,
    truth: Truth | None = None,
    frozen: Sequence[int] = (),
) -> Truth:
    """Decide the formula, then find its backbone and the solution nearest to a cell.

    With soft clauses, decide the hard ones and then find the optimum.
    `frozen` literals are checked too. Pass a `truth` of your own to poll it meanwhile.
    """
    truth, job = truth or Truth(), job or Job()
    truth.has_costs = formula.objective.has_soft
    search = _TruthSearch(formula, cell, truth, seconds, job)
    with search.solver, suppress(_OutOfTime):
        search.run(frozen)
    if not truth.is_complete:
        ran_out = f"The budget of {counted(seconds, 'second')} ran out."
        truth.stopped = "It was cancelled." if job.cancelled else truth.stopped or ran_out
    return truth


class _TruthSearch:
    def __init__(
        self, formula: Formula, cell: Cell, truth: Truth, seconds: float, job: Job
    ) -> None:
        self.formula, self.cell, self.literals = formula, cell, assignment_of(cell)
        self.truth, self.seconds, self.job = truth, seconds, job
        self.solver = CompleteSolver(self._check_time)
        self.began, self.allowed = time.perf_counter(), 1.0  # the share of the budget to use
        self.doing = "Deciding the formula"
        self.varies = formula.unused.copy()  # per variable: whether solutions differ in it

    def run(self, frozen: Sequence[int]) -> None:
        try:
            self.solver.add_clauses(self.formula.hard_part.each_clause())
            self.truth.satisfiable = self._solve()
        finally:
            self.truth.seconds = time.perf_counter() - self.began
        if self.truth.satisfiable and self.truth.has_costs:
            self._find_optimum()
        elif self.truth.satisfiable:
            self.truth.frozen_fit = self._solve(frozen) if frozen else None
            self.allowed = (1 + self._spent()) / 2  # leave half of the rest for the distance
            with suppress(_OutOfTime):
                self._find_backbone()
            self.allowed = 1.0
            self._find_nearest()

    def _find_optimum(self) -> None:
        job = Job(lambda _, doing: self.job.report(self._spent(), doing), self.job.stop)
        found = optimum(self.formula, (1 - self._spent()) * self.seconds, job)
        self.truth.optimal_cell, self.truth.optimum = found.cell, found.cost

    def _find_backbone(self) -> None:
        self.doing, truth = "Finding the backbone", self.truth
        assert truth.nearest is not None
        here = set(self.literals)
        for literal in sorted(assignment_of(truth.nearest), key=here.__contains__):  # wrong first
            if not self.varies[abs(literal)] and not self._solve([-literal]):
                self.solver.add_clause([literal])
                truth.backbone.append(literal)
                if literal not in here:
                    truth.wrong_names.append(literal_name(abs(literal), self.formula))
                    truth.wrong.append(abs(literal))
        truth.backbone, truth.backbone_complete = sorted(truth.backbone, key=abs), True

    def _find_nearest(self) -> None:
        """Ask for an ever nearer solution. The wrong backbone variables must flip in any case."""
        from pysat.card import ITotalizer

        self.doing, truth = "Finding the nearest solution", self.truth
        assert truth.distance is not None
        fixed = {*map(abs, truth.backbone), *np.flatnonzero(self.formula.unused).tolist()}
        flips = [-literal for literal in self.literals if abs(literal) not in fixed]
        if spare := truth.distance - len(truth.wrong):
            if spare * len(flips) > LARGEST_COUNTER:
                truth.stopped = "The formula is too large for an exact distance."
                return
            with ITotalizer(flips, spare, self.formula.variables) as counter:
                self.solver.add_clauses(counter.cnf.clauses)
                while spare and self._solve([-counter.rhs[spare - 1]]):
                    spare = truth.distance - len(truth.wrong)
        truth.exact = True

    def _solve(self, assumptions: Sequence[int] = ()) -> bool:
        self.solver.set_phases(self.literals)
        if answer := self.solver.solve(assumptions):
            self._note(self.solver.model()[: self.formula.variables])
        return bool(answer)

    def _note(self, model: Array) -> None:
        solution, truth = self.cell.copy(), self.truth
        model = model[~self.formula.unused[np.abs(model)]]
        solution[np.abs(model)] = model > 0
        if truth.nearest is not None:
            self.varies |= solution != truth.nearest
        distance = int(np.count_nonzero(solution != self.cell))
        if truth.distance is None or distance < truth.distance:
            if not self.formula.score(solution).is_feasible:
                raise RuntimeError("The complete solver gave an assignment that is no solution.")
            truth.nearest, truth.distance = solution, distance

    def _spent(self) -> float:
        return (time.perf_counter() - self.began) / self.seconds if self.seconds > 0 else 1

    def _check_time(self) -> None:
        self.job.report(self._spent(), self.doing)
        if self.job.cancelled or self._spent() >= self.allowed:
            raise _OutOfTime
