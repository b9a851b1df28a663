"""Valleys: clusters of the runs' low cells, and the moves between them."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from statistics import median_low
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sls.maps.clusters import SCATTERED, clustered
from sls.maps.low_cells import LowCells
from sls.maps.packed_cells import packed, unpacked
from sls.maps.tracks import Track
from sls.model.arrays import Array
from sls.model.formula import Formula

if TYPE_CHECKING:
    import networkx

CONSTANT, OFTEN, MAX_CLAUSES = 0.95, 0.2, 8  # the first two are shares of a valley's cells
SOLVED = -2  # in place of a valley's number


@dataclass(frozen=True)
class Valley:
    number: int  # from 0, by the time spent in it
    members: Array  # places among the low cells
    centre: int  # the member nearest to the others
    unsat: float  # the mean of its members', as is the distance
    distance: float
    hard: int  # the false hard clauses of the member with the median score
    cost: int  # and its cost
    width: float  # the mean distance between two members
    silhouette: float
    runs: list[int]  # that visit it
    steps: int  # spent in it
    time: dict[str, float]  # by algorithm: the share of a run's time spent in it, on average
    constant: list[int]  # the literals that are true in 95% of the members or more
    false_clauses: dict[int, float]  # the most often false, with their share of the members


class Crossing(NamedTuple):
    """Runs of one algorithm that were next seen in another valley, or at a solution (SOLVED)."""

    source: int
    target: int
    algorithm: str
    times: int


@dataclass(frozen=True)
class ValleyMap:
    valleys: list[Valley]
    crossings: list[Crossing]
    labels: Array  # per low cell: its valley's number, or SCATTERED
    order: Array  # the low cells, valley by valley and then the scattered ones
    matrix: Array  # the distances between them, in that order

    def as_networkx(self) -> "networkx.MultiDiGraph":
        import networkx

        graph = networkx.MultiDiGraph()
        graph.add_nodes_from((valley.number, {"valley": valley}) for valley in self.valleys)
        graph.add_edges_from((*ends, {"times": times}) for *ends, times in self.crossings)
        return graph


def valley_map(
    formula: Formula, tracks: list[Track], low: LowCells, between: Array, to_goal: Array
) -> ValleyMap:
    """`between` has the low cells' distances from each other, and `to_goal` from a solution."""
    cells = unpacked(low.cells, formula.variables)
    used = np.flatnonzero(~formula.unused)[1:]
    found = clustered(cells[:, used], between)
    algorithms = np.array([track.algorithm for track in tracks])[low.runs]
    runs_of = Counter(track.algorithm for track in tracks)
    time = low.spans / np.array([track.last_step + 1 for track in tracks])[low.runs]
    groups = [np.flatnonzero(found.labels == c) for c in np.unique(found.labels) if c != SCATTERED]
    groups.sort(key=lambda members: -time[members].sum())

    labels, valleys = np.full(len(cells), SCATTERED), []
    for number, members in enumerate(groups):
        labels[members] = number
        inner, true = between[np.ix_(members, members)], cells[members].sum(axis=0, dtype=int)
        variables = used[np.maximum(true, len(members) - true)[used] >= CONSTANT * len(members)]
        score = median_low(low.scores[member] for member in members)
        valley = Valley(
            number=number,
            members=members,
            centre=int(members[inner.sum(axis=1).argmin()]),
            unsat=float(low.unsat[members].mean()),
            distance=float(to_goal[members].mean()),
            hard=score.hard,
            cost=score.cost,
            width=float(inner.sum() / len(members) / (len(members) - 1)),
            silhouette=float(found.silhouettes[members].mean()),
            runs=np.unique(low.runs[members]).tolist(),
            steps=int(low.spans[members].sum()),
            time={
                algorithm: float(time[members][algorithms[members] == algorithm].sum() / runs)
                for algorithm, runs in runs_of.items()
            },
            constant=np.where(2 * true[variables] > len(members), variables, -variables).tolist(),
            false_clauses=_often_false(formula, cells[members]),
        )
        valleys.append(valley)

    order = found.order[np.argsort(labels[found.order] % (len(valleys) + 1), kind="stable")]
    crossings = _crossings(tracks, low.runs, labels)
    return ValleyMap(valleys, crossings, labels, order, between[np.ix_(order, order)])


def _crossings(tracks: list[Track], runs: Array, labels: Array) -> list[Crossing]:
    counts: Counter[tuple[int, int, str]] = Counter()
    for run, track in enumerate(tracks):
        route = labels[(runs == run) & (labels != SCATTERED)].tolist() + [SOLVED] * track.solved
        counts.update((*ends, track.algorithm) for ends in pairwise(route) if ends[0] != ends[1])
    return [Crossing(*crossing, times) for crossing, times in sorted(counts.items())]


def _often_false(formula: Formula, cells: Array) -> dict[int, float]:
    """A word holds a variable's values in 64 cells, so one pass over the clauses serves all."""
    literals, offsets = formula.literals, formula.offsets
    filled = np.flatnonzero(np.diff(offsets))
    false = np.full(formula.clause_count, len(cells))
    for first in range(0, len(cells) if len(filled) else 0, 64):
        some = cells[first : first + 64].T
        truths = np.concatenate((packed(some)[:, 0], packed(1 - some)[:0:-1, 0]))  # -v from the end
        false[filled] -= np.bitwise_count(np.bitwise_or.reduceat(truths[literals], offsets[filled]))
    often = np.flatnonzero(false >= OFTEN * len(cells))
    most = often[np.argsort(-false[often], kind="stable")][:MAX_CLAUSES]
    return {int(clause) + 1: float(false[clause] / len(cells)) for clause in most}
