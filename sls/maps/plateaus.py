"""The plateaus of a small formula: the largest connected sets of cells of equal height."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from sls.maps import hypercube
from sls.maps.levels import Levels
from sls.model.arrays import Array
from sls.model.objective import Scores


@dataclass(frozen=True)
class Plateau:
    number: int  # its place among all plateaus, lowest first
    height: float  # its cells' score, as one exact number; under a step's weights, their overlap
    unsat: int  # the least among its cells
    cells: int
    exits: int  # how many of its cells have a lower neighbour
    climb: float | None  # how far the lowest path to a lower cell rises, if there is such a cell
    distance: int  # from its nearest cell to a solution, or to a best cell if there is none
    mean_distance: float
    index: int  # of one of its cells, to start a run from
    hard: int  # the false hard clauses of that cell
    cost: int  # and its cost

    @property
    def closed(self) -> bool:
        """Whether no cell of it has a lower neighbour. A cluster of solutions is closed."""
        return self.exits == 0


class WayDown(NamedTuple):
    upper: int  # the plateaus' numbers
    lower: int
    flips: int  # how many pairs of neighbours join them


class Plateaus(Sequence[Plateau]):
    """Lowest first, then closed, then largest. There can be millions, so each is made on demand."""

    def __init__(
        self, heights: Array, levels: Levels, unsat: Array, scores: Scores, distances: Array
    ) -> None:
        variables = len(heights).bit_length() - 1
        self._variables, self._levels, self._scores = variables, levels, scores
        cells = np.arange(len(heights), dtype=np.int32)
        firsts, is_exit = cells.copy(), np.zeros(len(heights), np.bool_)
        hypercube.join_level_cells(heights, variables, firsts, is_exit)
        found = np.flatnonzero(firsts == cells)
        sizes = np.bincount(firsts)[found]
        exits = np.bincount(firsts, is_exit)[found].astype(np.int32)
        order = np.lexsort((-sizes, exits > 0, heights[found]))
        self._indices, self._cells, self._exits = found[order], sizes[order], exits[order]
        cells[self._indices] = np.arange(len(found))
        self.numbers: Array = cells[firsts]  # per cell: its plateau's

        self._heights = heights[self._indices]
        self._mean_distances = np.bincount(self.numbers, distances) / self._cells
        self._unsat, self._distances = unsat[self._indices], distances[self._indices]
        np.minimum.at(self._unsat, self.numbers, unsat)
        np.minimum.at(self._distances, self.numbers, distances)

    def __len__(self) -> int:
        return len(self._heights)

    def __getitem__(self, number: Any) -> Any:
        if isinstance(number, slice):
            return [self[each] for each in range(len(self))[number]]
        number = range(len(self))[number]
        height, score = self._levels.height, self._scores[self._indices[number]]
        own = self._heights[number]
        escape = own if self._exits[number] else self._escapes[number]
        return Plateau(
            number=number,
            height=height(own),
            unsat=int(self._unsat[number]),
            cells=int(self._cells[number]),
            exits=int(self._exits[number]),
            climb=None if escape == hypercube.NO_ESCAPE else height(escape) - height(own),
            distance=int(self._distances[number]),
            mean_distance=float(self._mean_distances[number]),
            index=int(self._indices[number]),
            hard=score.hard,
            cost=score.cost,
        )

    def count_up_to(self, height: float) -> int:
        return int(np.searchsorted(self._heights, self._levels.kept(height), "right"))

    def count_below(self, height: float) -> int:
        return int(np.searchsorted(self._heights, self._levels.kept(height), "left"))

    @property
    def local_minima(self) -> Array:
        """The numbers of the closed plateaus that are not the lowest."""
        return np.flatnonzero((self._exits == 0) & (self._heights > self._heights[0]))

    def ways_down(self, count: int) -> list[WayDown]:
        """Every way down from the lowest so many plateaus."""
        cells = np.flatnonzero(self.numbers < count)
        upper, pairs = self.numbers[cells].astype(np.int64), [np.zeros(0, np.int64)]
        for place in range(self._variables):
            lower = self.numbers[cells ^ 1 << place]
            pairs.append((upper * count + lower)[lower < upper])
        joined, flips = np.unique(np.concatenate(pairs), return_counts=True)
        return [
            WayDown(pair // count, pair % count, flip_count)
            for pair, flip_count in zip(joined.tolist(), flips.tolist(), strict=True)
        ]

    @cached_property
    def _escapes(self) -> Array:
        """Per closed plateau: the height of its lowest pass. Most cells lie above every pass."""
        escapes = np.full(len(self), hypercube.NO_ESCAPE, np.int64)
        count, is_one_lake = int(self.local_minima.max(initial=0)) + 1, not len(self.local_minima)
        while not is_one_lake:
            count *= 2
            cells = np.flatnonzero(self.numbers < count)
            cells = cells[np.argsort(self.numbers[cells], kind="stable")]
            is_one_lake = hypercube.flood(
                cells, self.numbers, self._heights, self._variables, escapes
            )
        return escapes
