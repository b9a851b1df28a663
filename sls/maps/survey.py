"""What many runs show of a formula's search space. Each picture is computed when asked for."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sls.experiments.batch import algorithm_of
from sls.maps.low_cells import LowCells, low_cells
from sls.maps.packed_cells import hamming, packed_for
from sls.maps.projection import Projection, projected
from sls.maps.tracks import Track, growing_stretches, track_of
from sls.maps.valleys import ValleyMap, valley_map
from sls.model.arrays import Array, Cell
from sls.model.formula import Formula
from sls.model.objective import Score
from sls.runs.run import AnyRun, CoreRun

RANDOM_CELLS, MAX_GOALS_DRAWN, OVERLAY_POINTS, BAND_POINTS = 100, 50, 400, 50


class Band(NamedTuple):
    """The quartiles of one algorithm's distances over time. A run that is over stays put."""

    steps: Array
    lower: Array
    median: Array
    upper: Array


@dataclass(frozen=True, eq=False)
class Survey:
    """With soft clauses, its solutions are the optima, and only once their cost is proved."""

    formula: Formula
    tracks: list[Track]  # of the runs that have finished, the current one first; at least one
    planned: int  # runs
    solver_solutions: Array  # packed
    has_all_solutions: bool  # whether the complete solver proved that there are no others
    is_symmetric: bool
    optimum: int | None  # if there are soft clauses, and the complete solver proved it

    @cached_property
    def solutions(self) -> Array:
        """Every known one, packed."""
        is_goal = self.formula.objective.is_goal
        reached = [t.best_cell for t in self.tracks if is_goal(t.scores.min(), self.optimum)]
        return _distinct(np.vstack([*reached, self.solver_solutions]))

    @property
    def has_solutions(self) -> bool:
        return len(self.solutions) > 0

    @property
    def satisfiable(self) -> bool | None:
        """Of the hard clauses."""
        return True if self.goal_score.is_feasible else False if self.has_all_solutions else None

    @cached_property
    def goal_score(self) -> Score:
        """That of the goals."""
        if self.has_solutions:
            return max(self.formula.objective.goal, Score(0, self.optimum or 0))
        return min(track.scores.min() for track in self.tracks)

    @property
    def best_unsat(self) -> int:
        """Of any run."""
        return min(int(track.unsat.min()) for track in self.tracks)

    @cached_property
    def goals(self) -> Array:
        """What distances are measured to: the known solutions, or else the best found."""
        if self.has_solutions:
            return self.solutions
        best = [track for track in self.tracks if track.scores.min() == self.goal_score]
        if self.satisfiable:  # each of these may be an optimum
            return _distinct(np.array([track.best_cell for track in best]))
        return best[0].cells[[best[0].scores.argmin()]]

    @property
    def is_bound(self) -> bool:
        """Whether an unknown solution may be nearer than the distances say."""
        return self.has_solutions and not self.has_all_solutions

    @property
    def goal(self) -> str:
        nearest = "nearest " * (len(self.goals) > 1)
        if not self.has_solutions:
            return f"the {nearest}best assignment found"
        return f"the {'nearest known ' if self.is_bound else nearest}{self.noun}"

    @property
    def noun(self) -> str:
        return self.formula.objective.goal_nouns[0]

    @cached_property
    def distances(self) -> list[Array]:
        """Per track and sample: the distance to the nearest goal."""
        all_at_once = self._to_goal(np.concatenate([track.cells for track in self.tracks]))
        return np.split(all_at_once, np.cumsum([len(track.steps) for track in self.tracks])[:-1])

    @cached_property
    def places(self) -> dict[str, list[int]]:
        """By algorithm: where its runs are in `tracks`. The current run counts only if alone."""
        made = [place for place, track in enumerate(self.tracks) if not track.is_current] or [0]
        labels = [self.tracks[place].algorithm for place in made]
        return {one: [p for p in made if self.tracks[p].algorithm == one] for one in labels}

    def band(self, algorithm: str) -> Band:
        return self.band_of(self.places[algorithm])

    def band_of(self, places: list[int]) -> Band:
        runs = [(self.tracks[place], self.distances[place]) for place in places]
        last = max(track.last_step for track, _ in runs)
        steps = np.append(0, growing_stretches(last, BAND_POINTS))
        rows = [_by_stretch(track, far, steps) for track, far in runs]
        return Band(steps, *np.quantile(rows, [0.25, 0.5, 0.75], axis=0))

    @cached_property
    def random_distance(self) -> float:
        """The same for a random cell, on average."""
        if len(self.goals) == 1:
            return self.formula.used_count / 2
        shape = (RANDOM_CELLS, self.formula.variables + 1)
        cells = np.random.default_rng(0).integers(2, size=shape, dtype=np.uint8)
        cells[:, 0] = 0
        return float(self._to_goal(packed_for(self.formula, cells)).mean())

    def distance_of(self, cell: Cell) -> int:
        return int(self._to_goal(packed_for(self.formula, cell[None]))[0])

    def overlay(self, run: CoreRun, first: int = 0, last: int | None = None) -> tuple[Array, Array]:
        """Steps spread evenly over part of any recorded run, and their distances to the goal."""
        last = run.steps if last is None else last
        ends = np.unique(np.linspace(first, last, OVERLAY_POINTS).round().astype(np.int64))[1:]
        track = track_of(run, first, ends, lambda: None)
        return track.steps, self._to_goal(track.cells)

    @cached_property
    def low_cells(self) -> LowCells:
        return low_cells(self.tracks)

    @cached_property
    def low_distances(self) -> Array:
        return self._to_goal(self.low_cells.cells)

    @cached_property
    def valleys(self) -> ValleyMap:
        low = self.low_cells
        return valley_map(self.formula, self.tracks, low, self._between, self.low_distances)

    @cached_property
    def projection(self) -> Projection:
        cells = self.low_cells.cells
        to_goals = hamming(cells, self.goals)
        uses = np.bincount(to_goals.argmin(axis=1))
        drawn = np.argsort(-uses, kind="stable")[: min(np.count_nonzero(uses), MAX_GOALS_DRAWN)]
        across, goals = to_goals[:, drawn], self.goals[drawn]
        distances = np.block([[self._between, across], [across.T, hamming(goals, goals)]])
        return projected(distances, len(goals))

    def replayed(self, track: Track, run_class: type[AnyRun]) -> AnyRun:
        """A run made for the map, at step 0 and now recording. It takes the same steps again."""
        return run_class(self.formula, algorithm_of(track.algorithm), track.seed)

    @cached_property
    def _between(self) -> Array:
        return hamming(self.low_cells.cells, self.low_cells.cells)

    def _to_goal(self, cells: Array) -> Array:
        return hamming(cells, self.goals).min(axis=1)


def _distinct(cells: Array) -> Array:
    return cells[list({cell.tobytes(): row for row, cell in enumerate(cells)}.values())]


def _by_stretch(track: Track, distances: Array, ends: Array) -> Array:
    """A run's mean distance in each stretch up to one of `ends`; its last, once it is solved."""
    stops = track.steps.searchsorted(ends, "right")
    starts, sums = np.minimum(np.append(0, stops[:-1]), stops - 1), np.append(0, distances.cumsum())
    means = (sums[stops] - sums[starts]) / (stops - starts)
    return np.where(track.solved & (ends >= track.last_step), 0, means)
