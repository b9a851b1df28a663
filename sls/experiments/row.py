"""One run of a batch, and the row that is kept of it in place of a trace."""

import time
from collections import Counter
from collections.abc import Callable
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from sls.analysis.revisits import VisitedCells
from sls.engine.engine import Chunk
from sls.experiments.batch import Instance, RunOptions, Task, algorithm_of
from sls.experiments.improvements import ImprovementLog, latest_first
from sls.model.events import Kind
from sls.model.formula import Formula
from sls.model.objective import Score
from sls.runs.run import CoreRun
from sls.runs.simplification import simplified

MEASURES = ("steps", "flips", "seconds", "evaluations")  # of a run's length
FRESH_FIELDS = ("complete_status", "conflicts")  # of a row, which are None unless it has a recipe
COST_FIELDS = ("best_hard", "best_cost", "improvements")  # of a row with soft clauses
STATUSES = {True: "satisfiable", False: "unsatisfiable", None: "unknown"}

StopCheck = Callable[[], None]  # long work calls it often; it raises Cancelled to end that work


class Row(NamedTuple):
    instance: str
    algorithm: str
    seed: int
    status: str
    steps: int
    flips: int
    seconds: float
    evaluations: int | None
    best_unsat: int
    revisits: int | None
    try_ends: str  # "0=1 3=12": one try ended with unsat 0, and twelve with unsat 3
    complete_status: str | None = None  # what the complete solver made of a fresh formula
    conflicts: int | None = None  # and what that took
    best_hard: int | None = None  # the fewest false hard clauses, if there are soft ones
    improvements: str = ""  # when the best cost fell

    @property
    def task(self) -> Task:
        return Task(self.instance, self.algorithm, self.seed)

    @property
    def solved(self) -> bool:
        """Whether the run has its answer: a solution, or a proof that there is none.

        With soft clauses, ask the row that `up_to` gives.
        """
        return self.status != "unknown"

    @property
    def has_costs(self) -> bool:
        return self.best_hard is not None

    @property
    def best_cost(self) -> int | None:
        """None if the run was never feasible, or has no soft clauses."""
        return int(self.improvements.rpartition("=")[2]) if self.improvements else None

    @property
    def best_score(self) -> Score:
        """A row keeps no cost of an infeasible assignment."""
        hard = self.best_unsat if self.best_hard is None else self.best_hard
        return Score(hard, self.best_cost or 0)

    def up_to(self, target: int | None) -> "Row":
        """With its length to a target, or censored. Seconds and evaluations go by the steps."""
        found = latest_first(self.improvements)
        reached = [] if target is None else list(takewhile(lambda at: at.cost <= target, found))
        if not reached:
            return self if self.status == "unsatisfiable" else self._replace(status="unknown")
        step, flips, _ = reached[-1]
        share = step / self.steps if self.steps else 1
        evaluations = self.evaluations and round(self.evaluations * share)
        return self._replace(
            steps=step, flips=flips, seconds=self.seconds * share, evaluations=evaluations
        )

    @property
    def has_length(self) -> bool:
        """A fresh formula with no solution says nothing about how long finding one takes."""
        return not (self.complete_status and self.status == "unsatisfiable")

    @property
    def tries_by_unsat(self) -> Counter[int]:
        pairs = (pair.split("=") for pair in self.try_ends.split())
        return Counter({int(unsat): int(tries) for unsat, tries in pairs})


def measure(
    instance: Instance,
    task: Task,
    options: RunOptions,
    check_stop: StopCheck,
    in_cpu_time: bool = False,
) -> Row:
    """A fresh formula goes to the complete solver first, and is not searched if that refutes it."""
    if isinstance(instance, Formula):
        return _search(instance, task, options, check_stop, in_cpu_time)
    formula = instance.formula(task.seed)
    answer = instance.decide(formula, check_stop)
    status = STATUSES[answer.satisfiable]
    if status == "unsatisfiable":
        row = _search(formula, task, options._replace(max_steps=0), check_stop, in_cpu_time)
        row = row._replace(status=status)
    else:
        formula = simplified(formula, instance.simplify)
        row = _search(formula, task, options, check_stop, in_cpu_time)
    return row._replace(complete_status=status, conflicts=answer.conflicts)


def _search(
    formula: Formula, task: Task, options: RunOptions, check_stop: StopCheck, in_cpu_time: bool
) -> Row:
    run = CoreRun(formula, algorithm_of(task.algorithm), task.seed, record=False)
    memory = VisitedCells(formula.variables) if options.revisits else None
    revisits, unsat, ends = 0, run.best_unsat, Counter[int]()
    log = ImprovementLog(run.score) if formula.original.objective.has_soft else None

    def watch(chunk: Chunk) -> None:
        nonlocal revisits, unsat
        check_stop()
        if log:
            log.feed(chunk, run.flips)
        restarts = np.flatnonzero(chunk.events & Kind.RESTART.bit)
        if len(restarts):
            ends.update(np.append(unsat, chunk.unsat)[restarts].tolist())
        if len(chunk.unsat):
            unsat = int(chunk.unsat[-1])
            revisits += int(memory.feed(chunk.tape).sum()) if memory else 0

    in_cpu_time = in_cpu_time and _has_fine_cpu_clock()
    began = time.thread_time()
    run.advance(options.max_steps, timeout=options.timeout, target=options.target, _watch=watch)
    seconds = time.thread_time() - began if in_cpu_time else run.seconds
    ends[unsat] += 1
    return Row(
        instance=task.instance,
        algorithm=task.algorithm,
        seed=task.seed,
        status=run.status,
        steps=run.steps,
        flips=run.flips,
        seconds=round(seconds, 6),
        evaluations=run.evaluations,
        best_unsat=run.best_unsat,
        revisits=revisits if memory else None,
        try_ends=" ".join(f"{unsat}={tries}" for unsat, tries in sorted(ends.items())),
        best_hard=run.best_score.hard if log else None,
        improvements=str(log or ""),
    )


def _has_fine_cpu_clock() -> bool:
    """On Windows it ticks only 64 times a second, whatever resolution it claims."""
    began = time.thread_time()
    sum(range(1000))  # some microseconds
    return 0 < time.thread_time() - began < 0.001
