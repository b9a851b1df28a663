"""Making a survey: the complete solver, then the runs, on all cores."""

from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np

from sls.algorithms import Algorithm, default_for
from sls.experiments.batch import Batch, Task
from sls.experiments.row import StopCheck
from sls.experiments.threads import in_threads
from sls.maps.optima import OptimumFinder
from sls.maps.packed_cells import packed_for, unpacked
from sls.maps.solutions import SolutionFinder
from sls.maps.survey import Survey
from sls.maps.symmetry import renamings
from sls.maps.tracks import Track, growing_stretches, track_of, track_of_new_run
from sls.model import limits
from sls.model.arrays import Array
from sls.model.complete_solver import CompleteSolver
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import Job
from sls.runs.run import CoreRun

RUNS = 10
MIN_STEPS, STEPS_PER_VARIABLE, MAX_STEPS = 20_000, 100, 1_000_000
MIN_SAMPLES, MAX_SAMPLES, SAMPLED_BITS = 16, 256, 2**29  # the bits are for all runs together
PROPAGATIONS = 1_000_000  # for the complete solver, plus one for every few steps of the runs
STEPS_PER_PROPAGATION = 4
CELLS_MOVED_NEARER = 100
MAX_VARIABLES_MOVED_NEARER = 2000  # above it, a cell's share of the budget would move nothing


def default_algorithms(formula: Formula) -> tuple[str, ...]:
    return "walksat", default_for(formula)


def default_steps(formula: Formula) -> int:
    return min(max(STEPS_PER_VARIABLE * formula.variables, MIN_STEPS), MAX_STEPS)


def survey(
    formula: Formula,
    algorithms: Iterable[str | Algorithm] | None = None,
    runs: int = RUNS,
    steps: int | None = None,
    *,
    seed: int = 1,
    current: CoreRun | None = None,
    job: Job | None = None,
    on_update: Callable[[Survey], object] | None = None,
    jobs: int | None = None,
) -> Survey | None:
    """Run each algorithm so many times, and map where the runs and the `current` one go.

    `on_update` gets the survey so far after each run. A job that is cancelled gives the runs that
    have finished, or None if there are none.
    """
    job = job or Job()
    steps = default_steps(formula) if steps is None else steps
    algorithms = default_algorithms(formula) if algorithms is None else algorithms
    batch = Batch.of([formula], algorithms, runs, seed, steps)
    limits.check(len(batch.algorithms), limits.MAPPED_ALGORITHMS, "algorithms", "A map")
    limits.check(len(batch), limits.MAPPED_RUNS, "runs", "A map")
    if current and not _is_same(current.trace.formula, formula):
        raise InputError(f"The current run searches another formula than {formula.name}.")
    budget = PROPAGATIONS + len(batch) * batch.options.max_steps // STEPS_PER_PROPAGATION
    finished: dict[int, Track] = {}

    def so_far() -> Survey:
        tracks = [finished[place] for place in sorted(finished)]
        solutions = np.array(finder.found, np.uint8).reshape(-1, formula.variables + 1)
        known = packed_for(formula, solutions)
        has_all, optimum = finder.has_all, finder.optimum
        return Survey(formula, tracks, len(work), known, has_all, bool(symmetries), optimum)

    def tracked(place: int, check_stop: StopCheck) -> tuple[int, Track]:
        return place, work[place](check_stop)

    with CompleteSolver(job.check) as solver:
        job.report(0, "Asking the complete solver")
        is_soft, symmetries = formula.objective.has_soft, renamings(formula)
        finder = OptimumFinder(formula, solver, job) if is_soft else SolutionFinder(formula, solver)
        finder.list_all(budget)
        work = _work_of(formula, batch, current, finder.optimum)
        with closing(in_threads(tracked, range(len(work)), jobs, job.stop)) as finishing:
            for place, track in finishing:
                finished[place] = track
                job.report(len(finished) / len(work), f"Run {len(finished)} of {len(work)}")
                if on_update:
                    on_update(so_far())
        if not finished:
            return None
        if (last := so_far()).is_bound:
            job.report(1, "Looking for nearer solutions")
            _tighten(last, finder, symmetries, 2 * budget)
    return so_far()


def _tighten(
    found: Survey, finder: SolutionFinder, symmetries: list[Array], propagations: int
) -> None:
    """Seek solutions afresh near the runs' ends. Then move them towards cells from all along."""
    variables = found.formula.variables
    finder.found += [unpacked(track.cells[-1], variables) for track in found.tracks if track.solved]
    ends = [track.cells[-1] for track in found.tracks if not track.solved]
    for cell in ends:
        finder.solve_near(unpacked(cell, variables), propagations // len(ends))
    if finder.found and variables <= MAX_VARIABLES_MOVED_NEARER:
        low, share = found.low_cells.cells, 2 * propagations // CELLS_MOVED_NEARER
        for cell in [*low[:: -(-len(low) // CELLS_MOVED_NEARER)], *ends]:
            finder.move_nearer(unpacked(cell, variables), share, symmetries)


def with_current(found: Survey, run: CoreRun, job: Job) -> Survey:
    """The same survey, with this run as the current one."""
    made = [track for track in found.tracks if not track.is_current]
    ends = growing_stretches(run.trace.steps, _samples(found.formula, len(made)))
    return replace(found, tracks=[track_of(run, 0, ends, job.check, found.optimum), *made])


def _samples(formula: Formula, runs: int) -> int:
    affordable = SAMPLED_BITS // (runs + 1) // (formula.variables + 1)
    return min(max(affordable, MIN_SAMPLES), MAX_SAMPLES)


def _work_of(
    formula: Formula, batch: Batch, current: CoreRun | None, optimum: int | None
) -> list[Callable[[StopCheck], Track]]:
    samples = _samples(formula, len(batch))

    def new_run(task: Task) -> Callable[[StopCheck], Track]:
        return partial(track_of_new_run, formula, task, batch.options.max_steps, samples, optimum)

    work = list(map(new_run, batch))
    if current:
        ends = growing_stretches(current.trace.steps, samples)
        work.insert(0, partial(track_of, current, 0, ends, optimum=optimum))
    return work


def _is_same(one: Formula, other: Formula) -> bool:
    return (
        one.variables == other.variables
        and np.array_equal(one.offsets, other.offsets)
        and np.array_equal(one.literals, other.literals)
        and np.array_equal(one.objective.as_array(), other.objective.as_array())
    )
