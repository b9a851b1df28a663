"""A run downsampled to a fixed number of cells: the lowest in each interval of steps."""

from dataclasses import dataclass

import numpy as np

from sls.engine.engine import Chunk
from sls.engine.jit.compiler import entry
from sls.engine.tape import Op, operation_of, value_of
from sls.experiments.batch import Task, algorithm_of, label_of
from sls.experiments.row import StopCheck
from sls.maps.packed_cells import packed_for
from sls.model.arrays import Array, Cell
from sls.model.formula import Formula
from sls.model.objective import Score, Scores
from sls.runs.run import CoreRun
from sls.runs.trace import STEPS_PER_REPLAY


@dataclass(frozen=True)
class Track:
    algorithm: str  # with its settings, as in "walksat:noise=0.3"
    title: str
    seed: int
    is_current: bool  # a run that was given, rather than made for the map
    last_step: int
    steps: Array  # per sample, ascending
    unsat: Array
    scores: Scores
    cells: Array  # packed
    solved: bool  # whether it ends at a solution, or with soft clauses at a proved optimum

    @property
    def name(self) -> str:
        """Such as "WalkSAT", or "WalkSAT (noise=0.3)"."""
        settings = self.algorithm.partition(":")[2]
        return f"{self.title} ({settings})" if settings else self.title

    @property
    def best_cell(self) -> Array:
        """The last that has its best score."""
        return self.cells[_last_lowest(self.scores)]


def track_of_new_run(
    formula: Formula,
    task: Task,
    steps: int,
    samples: int,
    optimum: int | None,
    check_stop: StopCheck,
) -> Track:
    algorithm = algorithm_of(task.algorithm)
    run = CoreRun(formula, algorithm, task.seed, record=False)
    sampler = _Sampler(
        formula, run.cell, 0, run.best_unsat, run.score, growing_stretches(steps, samples)
    )

    def watch(chunk: Chunk) -> None:
        check_stop()
        sampler.feed(chunk.tape, chunk.ends, chunk.unsat, chunk.scores)

    run.advance(steps, target=optimum, _watch=watch)
    kept = sampler.samples(optimum)
    return Track(task.algorithm, algorithm.title, task.seed, False, run.steps, *kept)


def track_of(
    run: CoreRun, first: int, ends: Array, check_stop: StopCheck, optimum: int | None = None
) -> Track:
    """A recorded run's cell at `first`, and its lowest in each stretch up to one of `ends`."""
    trace, last = run.trace, int(ends.max(initial=first))
    unsat, scores = trace.unsat, trace.scores
    sampler = _Sampler(run.formula, run.at(first).cell, first, unsat[first], scores[first], ends)
    for start in range(first + 1, last + 1, STEPS_PER_REPLAY):
        check_stop()
        stop = min(start + STEPS_PER_REPLAY - 1, last)
        tape = trace.words(start, stop).astype(np.uint32)
        steps = slice(start, stop + 1)
        sampler.feed(tape, np.flatnonzero(tape & 1) + 1, unsat[steps], scores[steps])
    leg = trace.leg_at(last)
    is_own = run.algorithm is not None and run.algorithm.key == leg.algorithm
    label = label_of(run.algorithm) if run.algorithm and is_own else leg.algorithm
    return Track(label, leg.title, leg.seed, True, last, *sampler.samples(optimum))


def growing_stretches(steps: int, count: int) -> Array:
    """Where so many stretches end. They grow, so a run that is soon solved still has many."""
    ends: list[int] = []
    while len(ends) < count and (done := ends[-1] if ends else 0) < steps:
        ratio = (steps / max(done, 1)) ** (1 / (count - len(ends)))
        ends.append(max(done + 1, round(done * ratio)))
    return np.array([*ends[:-1], steps] if ends else [], np.int64)


class _Sampler:
    """Keeps the last lowest cell of each interval. Feed it a run's steps in pieces of any size."""

    def __init__(
        self, formula: Formula, cell: Cell, step: int, unsat: int, score: Score, ends: Array
    ) -> None:
        self.formula, self.cell, self.step, self.ends = formula, cell.copy(), step, ends
        self.kept = {-1: (step, int(unsat), score, packed_for(formula, cell))}  # by stretch

    def feed(self, tape: Array, step_ends: Array, unsat: Array, scores: Scores) -> None:
        done = applied = 0  # steps, and words of the tape
        while done < len(unsat):
            stretch = int(self.ends.searchsorted(self.step + done + 1))
            stop = min(int(self.ends[stretch]) - self.step, len(unsat))
            lowest = done + _last_lowest(scores[done:stop])
            if stretch not in self.kept or scores[lowest] <= self.kept[stretch][2]:
                _apply(self.cell, tape[applied : step_ends[lowest]])
                applied = step_ends[lowest]
                cell = packed_for(self.formula, self.cell)
                step = self.step + lowest + 1
                self.kept[stretch] = step, int(unsat[lowest]), scores[lowest], cell
            done = stop
        _apply(self.cell, tape[applied:])
        self.step += done

    def samples(self, optimum: int | None) -> tuple[Array, Array, Scores, Array, bool]:
        steps, unsat, pairs, cells = map(np.array, zip(*self.kept.values(), strict=True))
        scores = Scores(*pairs.T)
        solved = steps[-1] == self.step and self.formula.objective.is_goal(scores[-1], optimum)
        return steps, unsat, scores, cells, bool(solved)


def _last_lowest(scores: Scores) -> int:
    return len(scores) - 1 - scores[::-1].argmin()


@entry
def _apply(cell: Cell, tape: Array) -> None:
    for word in tape:
        if operation_of(word) == Op.FLIP or operation_of(word) == Op.SET:
            cell[value_of(word)] ^= 1
