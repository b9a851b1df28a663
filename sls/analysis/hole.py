"""The hole around a cell: mean overlap by Hamming distance (Cha and Iwama's Fig. 7)."""

from dataclasses import dataclass
from math import perm

import numpy as np

from sls.model.arrays import Array, offsets_of
from sls.model.events import Kind
from sls.runs.height import Height
from sls.runs.run import CoreRun
from sls.runs.snapshot import Snapshot

REACH = 20


@dataclass(frozen=True)
class Hole:
    """Exact means over all the cells at each distance, from 0 on."""

    step: int
    is_minimum: bool
    plain: Array  # of the original clauses, each with weight 1
    learned: Array  # with the run's weights and added clauses
    height: Height


def minimum_near(run: CoreRun, step: int) -> Snapshot:
    """The last local minimum up to a step, or else the next one, or else the step itself."""
    snapshot = run.at(step)
    if snapshot.is_local_minimum:
        return snapshot
    find = run.trace.find
    leaving = find(Kind.LOCAL_MINIMUM, step + 1, -1) or find(Kind.LOCAL_MINIMUM, step)
    return run.at(leaving - 1) if leaving else snapshot


def hole(snapshot: Snapshot, reach: int = REACH) -> Hole:
    """A clause covers the cells that flip all its true literals and none of its false ones."""
    literals, offsets = snapshot.literals, snapshot.offsets
    variables = int(np.count_nonzero(np.bincount(np.abs(literals))[1:]))  # those in some clause
    true = np.diff(offsets_of(snapshot.cell[np.abs(literals)] == (literals > 0))[offsets])
    counts = np.ones(len(true))
    counts[snapshot.formula.table.tautologies()] = 0
    shapes, kinds = np.unique(true << 32 | np.diff(offsets) - true, return_inverse=True)
    distances = range(min(reach, variables) + 1)
    covered = np.array(
        [[_share(variables, d, *divmod(int(s), 1 << 32)) for s in shapes] for d in distances]
    )
    original = np.arange(len(true)) <= snapshot.formula.clause_count
    return Hole(
        snapshot.step,
        snapshot.is_local_minimum,
        covered @ np.bincount(kinds, counts * original),
        covered @ np.bincount(kinds, counts * snapshot.weights),
        snapshot.height,
    )


def _share(variables: int, distance: int, true: int, false: int) -> float:
    """Of the cells at a distance, the share that a clause with such literals covers."""
    if true > distance or false > variables - distance:
        return 0
    return (
        perm(variables - true - false, distance - true)
        * perm(distance, true)
        / perm(variables, distance)
    )
