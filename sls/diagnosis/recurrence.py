"""How far apart the cells of a run are: from each other, and from a chosen one."""

from dataclasses import dataclass

import numpy as np

from sls.diagnosis.cells import SAMPLES, cells_at, sample_steps
from sls.model.arrays import Array, Cell
from sls.runs.run import CoreRun


@dataclass(frozen=True)
class Recurrence:
    steps: Array
    distances: Array  # Hamming distance, step by step; 0 off the diagonal is a revisit

    @property
    def radius(self) -> int:
        """Of the smallest ball around one of the cells that holds them all."""
        return int(self.distances.max(axis=1).min())


def recurrence(run: CoreRun, first: int, last: int, most: int = SAMPLES) -> Recurrence:
    steps = sample_steps(run.formula, first, last, most)
    packed = np.packbits(cells_at(run, steps), axis=1)
    rows = [np.bitwise_count(packed ^ cell).sum(axis=1, dtype=np.int64) for cell in packed]
    return Recurrence(steps, np.array(rows))


def distances_from(cell: Cell, run: CoreRun, first: int, last: int) -> Array:
    """Per step from `first` to `last`: the Hamming distance to a cell."""
    differs = run.at(first).cell ^ cell
    steps, _, variables = run.trace.changes(first + 1, last)
    # A variable's changes lead away from the cell and back to it by turns.
    order = np.argsort(variables, kind="stable")
    ordered = variables[order]
    turns = np.arange(len(order)) - np.searchsorted(ordered, ordered)
    moves = 1 - 2 * ((turns + differs[ordered]) & 1)
    by_step = np.bincount(steps[order] - first, moves, last - first + 1)
    return int(differs.sum()) + by_step.cumsum().astype(np.int64)
