"""Wandering in circles: the cells of a run's last flips, and the episodes in which they are few."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from sls.analysis.revisits import fingerprints
from sls.model.arrays import Array
from sls.model.events import Kind
from sls.runs.snapshot import Snapshot
from sls.runs.trace import Operations, Trace

WINDOW = 70  # flips, as in Cha and Iwama's Fig. 5
CIRCLING_SHARE = 0.4  # a window circles if its distinct cells are at most this share of its flips
CIRCLING_RADIUS = 0.1  # and if its radius is at most this share
WINDOWS_TRIED = 16  # of an episode, in search of the least radius
LOOK_BACK = 1 << 18  # steps searched for a window's flips
BLOCK = 1 << 16  # steps searched for episodes at a time


@dataclass(frozen=True)
class Walk:
    """The distinct cells of a window, in order of their first visit in it."""

    first_step: int
    flips: int
    first_visits: list[int]  # per cell: the step that first reached it
    identities: list[int]  # per cell: a number that stays the same from window to window
    minima: list[bool]  # per cell: whether it was a local minimum at some visit
    path: list[int]  # the cells in the order visited; the last is the current one
    distances: Array  # Hamming distance, cell by cell

    @cached_property
    def visits(self) -> Counter[int]:
        return Counter(self.path)

    @cached_property
    def moves(self) -> Counter[tuple[int, int]]:
        return Counter(pairwise(self.path))

    @property
    def radius(self) -> int:
        return int(self.distances.max(axis=1).min())

    def centre(self, preferred: int | None = None) -> int:
        """A cell that gives the least radius: the one with the preferred identity, if it does."""
        best = np.flatnonzero(self.distances.max(axis=1) == self.radius).tolist()
        kept = [cell for cell in best if self.identities[cell] == preferred]
        return kept[0] if kept else min(best, key=lambda cell: self.distances[cell].sum())


def walk_before(snapshot: Snapshot, flips: int = WINDOW) -> Walk:
    """The last flips up to a snapshot, but none from before a restart."""
    trace, last = snapshot.trace, snapshot.step
    first, changes = _window(trace, last, flips)
    steps, variables, cells = _cells(changes)
    prints = fingerprints(snapshot.formula.variables)
    here = np.bitwise_xor.reduce(prints[snapshot.cell == 1])
    identities = (np.bitwise_xor.reduce(cells * prints[variables], axis=1) ^ here).tolist()
    numbers: dict[int, int] = {}
    path = [numbers.setdefault(identity, len(numbers)) for identity in identities]
    firsts = np.unique(path, return_index=True)[1]

    arrivals = np.append(first, steps)
    began_in_minimum = trace.events[first + 1 : last + 1] & Kind.LOCAL_MINIMUM.bit != 0
    stays = np.append(began_in_minimum, snapshot.is_local_minimum)
    minima = np.bincount(path, np.logical_or.reduceat(stays, arrivals - first)) > 0
    return Walk(
        first_step=first,
        flips=len(changes.steps),
        first_visits=arrivals[firsts].tolist(),
        identities=list(numbers),
        minima=minima.tolist(),
        path=[cell for cell, before in zip(path, [-1, *path], strict=False) if cell != before],
        distances=_distances(cells[firsts]),
    )


def _cells(changes: Operations) -> tuple[Array, Array, Array]:
    """The steps that move, the variables they touch, and where each cell differs from the last."""
    steps, rows = np.unique(changes.steps, return_inverse=True)
    variables, columns = np.unique(changes.values, return_inverse=True)
    flipped = np.zeros((len(steps) + 1, len(variables)), np.int32)
    np.add.at(flipped, (rows + 1, columns), 1)
    return steps, variables, (flipped.cumsum(axis=0) - flipped.sum(axis=0)) & 1


def _distances(cells: Array) -> Array:
    apart = cells.astype(np.float32) @ (1 - cells).astype(np.float32).T
    return (apart + apart.T).astype(np.int64)


def window_start(trace: Trace, last: int, flips: int = WINDOW) -> int:
    return _window(trace, last, flips)[0]


def _window(trace: Trace, last: int, flips: int) -> tuple[int, Operations]:
    """The step whose cell begins the window, and the changes after it."""
    span = 4 * flips
    while True:
        first = max(last - span, 0)
        restarts = np.flatnonzero(trace.recorded_events[first : last + 1] & Kind.RESTART.bit)
        first += int(restarts[-1]) if len(restarts) else 0
        changes = trace.changes(first + 1, last)
        if len(changes.steps) > flips or first == 0 or len(restarts) or span >= LOOK_BACK:
            break
        span *= 4
    if len(changes.steps) > flips:
        first = int(changes.steps[-flips - 1])
    return first, Operations(*(column[changes.steps > first] for column in changes))


@dataclass(frozen=True)
class Episode:
    """A stretch of steps in which every window circles."""

    first_step: int
    last_step: int
    tightest_step: int  # where a window of it with the least radius, and few cells, ends
    cells: int  # in that window
    radius: int


def episodes(
    trace: Trace, flips: int = WINDOW, after: int = -1, is_cancelled: Callable[[], bool] = bool
) -> Iterator[Episode]:
    """The circling episodes whose tightest window ends after a step, in order."""
    for start in range(max(after, 0) // BLOCK * BLOCK, trace.steps + 1, BLOCK):
        steps, cells = cells_per_window(trace, start, min(start + BLOCK - 1, trace.steps), flips)
        circling = np.concatenate(([False], cells <= CIRCLING_SHARE * flips, [False]))
        for begin, end in np.flatnonzero(np.diff(circling)).reshape(-1, 2).tolist():
            if steps[end - 1] <= after or is_cancelled():
                continue
            tried = np.linspace(begin, end - 1, WINDOWS_TRIED).astype(int).tolist()
            radius, count, step = min(
                (_radius(trace, int(steps[index]), flips), int(cells[index]), int(steps[index]))
                for index in {begin + int(cells[begin:end].argmin()), *tried}
            )
            if step > after and radius <= max(2, CIRCLING_RADIUS * flips):
                first = int(steps[max(begin - flips, 0)])
                yield Episode(first, int(steps[end - 1]), step, count, radius)
        if is_cancelled():
            return


def _radius(trace: Trace, last: int, flips: int) -> int:
    _, _, cells = _cells(_window(trace, last, flips)[1])
    return int(_distances(cells).max(axis=1).min())


def cells_per_window(trace: Trace, first: int, last: int, moves: int) -> tuple[Array, Array]:
    """The steps in a range that move, and the distinct cells in the window that each one ends.

    A window that is cut short, by the start of the range or by a restart, counts as full of cells.
    """
    changes = trace.changes(max(first, 1), last)
    ends = np.flatnonzero(np.diff(changes.steps, append=-1))
    steps = changes.steps[ends]
    cells = np.bitwise_xor.accumulate(fingerprints(trace.formula.variables)[changes.values])[ends]
    order = np.argsort(cells, kind="stable")
    repeats = (np.diff(cells[order]) == 0) & (np.diff(order) <= moves)
    earlier, later = order[:-1][repeats], order[1:][repeats]
    # A revisit means one distinct cell fewer in each window that holds both visits.
    size = len(steps) + moves + 1
    spared = np.bincount(later, minlength=size) - np.bincount(earlier + moves + 1, minlength=size)
    counts = moves + 1 - spared.cumsum()[: len(steps)]
    index = np.arange(len(steps))
    restarted = trace.recorded_events[steps] & Kind.RESTART.bit != 0
    counts[index - np.maximum.accumulate(index * restarted) < moves] = moves + 1
    return steps, counts
