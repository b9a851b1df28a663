"""A Karnaugh map of the cells around a snapshot: a few variables vary, the rest are held."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sls.engine.tape import Op
from sls.model.arrays import Array, Cell, gather
from sls.model.objective import Scores
from sls.runs.snapshot import Snapshot

MIN_VARIABLES, DEFAULT_VARIABLES, MAX_VARIABLES = 2, 6, 8
RECENT_STEPS = 40


def gray_code(bits: int) -> list[int]:
    """All numbers of so many bits, in an order where neighbours differ in one."""
    return [index ^ index >> 1 for index in range(1 << bits)]


@dataclass(frozen=True)
class KarnaughMap:
    """A cell's index is its variables' values read as a binary number, the first one highest."""

    variables: list[int]
    current: int
    overlaps: Array  # per cell
    unsat: Array  # per cell
    scores: Scores  # per cell
    is_goal: Array  # per cell
    outside_island: Array  # per cell; all False where there is no island
    everywhere: Array  # the clauses that cover the whole map
    clauses: Array  # the clauses that cover part of it
    covers: Array  # cell by clause of `clauses`

    @property
    def neighbours(self) -> dict[int, int]:
        """The cells one flip away, each with the variable to flip."""
        return {self.current ^ self.bit_of(variable): variable for variable in self.variables}

    def covered_by(self, clause: int) -> Array:
        """Per cell: whether a clause covers it."""
        partly = self.covers[:, self.clauses == clause].any(axis=1)
        return np.logical_or(partly, clause in self.everywhere)

    def bit_of(self, variable: int) -> int:
        return 1 << len(self.variables) - 1 - self.variables.index(variable)


def karnaugh_map(
    snapshot: Snapshot, variables: Sequence[int], cell: Cell | None = None
) -> KarnaughMap:
    """The snapshot's clauses and weights, around its own cell or around another."""
    cell = snapshot.cell if cell is None else cell
    chosen = np.array(variables, np.int64)
    bits = np.zeros(len(snapshot.cell), np.int64)
    bits[chosen] = 1 << np.arange(len(chosen))[::-1]

    touching = snapshot.clauses_of(np.union1d(chosen, np.flatnonzero(cell != snapshot.cell)))
    places, owners = gather(snapshot.offsets, touching)
    literals = snapshot.literals[places]
    bit = bits[np.abs(literals)]
    held_true = (bit == 0) & (cell[np.abs(literals)] == (literals > 0))
    true_anyway, mask, false_at = (
        np.bincount(owners, values, len(touching)).astype(np.int64)
        for values in (held_true, bit, bit * (literals < 0))
    )
    clauses, mask, false_at = (column[true_anyway == 0] for column in (touching, mask, false_at))
    covers = np.arange(1 << len(chosen))[:, None] & mask == false_at
    everywhere = np.setdiff1d(snapshot.false_clauses, touching, assume_unique=True)

    def summed(values: Array) -> Array:
        return covers @ values[clauses].astype(float) + values[everywhere].sum()

    is_original = np.arange(snapshot.clause_count + 1) <= snapshot.formula.clause_count
    in_island = np.zeros_like(is_original)
    island = snapshot.taken.leg.facts.get("island", in_island)
    in_island[: len(island)] = island
    objective = snapshot.formula.objective
    costs, is_soft = np.zeros(len(is_original), np.int64), np.zeros_like(is_original)
    costs[is_original], is_soft[is_original] = objective.costs, objective.is_soft
    hard = summed(is_original & ~is_soft).astype(np.int64)
    scores = Scores(hard, covers @ costs[clauses] + costs[everywhere].sum())  # never as floats
    return KarnaughMap(
        variables=list(variables),
        current=int(bits[chosen] @ cell[chosen]),
        overlaps=summed(snapshot.weights),
        unsat=summed(is_original).astype(np.int64),
        scores=scores,
        is_goal=(hard == 0) & (scores.cost == objective.goal.cost),
        outside_island=summed(in_island) > 0,
        everywhere=everywhere,
        clauses=clauses,
        covers=covers,
    )


@dataclass(frozen=True)
class OverlapChange:
    """What a step's new weights and clauses did to a map."""

    gains: Array  # per cell
    clause: int | None  # the added clause that the map is about
    marked: Array  # per cell: whether that clause covers it, or else whether its gain stands out

    @classmethod
    def of(cls, after: Snapshot, cells: KarnaughMap) -> "OverlapChange":
        gains = cells.overlaps - karnaugh_map(after.before, cells.variables, after.cell).overlaps
        for addition in after.taken.additions[:1]:
            return cls(gains, addition.value, cells.covered_by(addition.value))
        return cls(gains, None, gains != gains[np.abs(gains).argmin()])

    @property
    def common_gain(self) -> float:
        """Of the cells that are not marked, where no clause was added."""
        return float(self.gains[np.abs(self.gains).argmin()])


def recent_path(snapshot: Snapshot, on: KarnaughMap, most: int = 3) -> list[int]:
    """The last few cells of the run, oldest first, for as long back as it stayed on the map."""
    changes = snapshot.trace.changes(max(snapshot.step - RECENT_STEPS, 1), snapshot.step)
    path = [on.current]
    for code, variable in zip(changes.codes[::-1][:most], changes.values[::-1], strict=False):
        if code != Op.FLIP or variable not in on.variables:
            break
        path.append(path[-1] ^ on.bit_of(variable))
    return path[::-1]


def variables_that_matter(snapshot: Snapshot, count: int, shown: Sequence[int] = ()) -> list[int]:
    """The variables to map. Those already `shown` stay in their places, unless this step or the
    next needs the room."""
    if snapshot.formula.variables <= count:
        return list(range(1, snapshot.formula.variables + 1))
    needed = list(dict.fromkeys(_needed(snapshot)))[:count]
    if len(shown) == count and set(needed) <= set(shown):
        return list(shown)
    ranking = list(dict.fromkeys([*needed, *_wanted(snapshot, count)]))
    if len(shown) != count:
        return ranking[:count]
    places = {variable: place for place, variable in enumerate(ranking)}
    spare = sorted(set(shown) - set(needed), key=lambda v: (-places.get(v, len(ranking)), v))
    swaps = dict(zip(spare, (v for v in needed if v not in shown), strict=False))
    return [swaps.get(variable, variable) for variable in shown]


def _needed(snapshot: Snapshot) -> Iterator[int]:
    trace, step = snapshot.trace, snapshot.taken
    yield from reversed(step.values(Op.FLIP, Op.CONSIDER))
    for addition in step.additions[:1]:
        for clause in (*addition.parents, addition.value):
            yield from map(abs, snapshot.clause(clause))
    for transfer in step.transfers[:1]:
        donor = snapshot.clause(transfer.donor)
        # The donor covers a cell of the map only if all its true literals can change there.
        yield from (abs(x) for x in donor if x and snapshot.cell[abs(x)] == (x > 0))
        yield from (abs(x) for x in (*snapshot.clause(transfer.receiver), *donor) if x)
    if snapshot.step < trace.steps:
        yield from trace.operations(step.number + 1, step.number + 1).only(Op.FLIP).values.tolist()


def _wanted(snapshot: Snapshot, count: int) -> Iterator[int]:
    involved = np.flatnonzero(snapshot.makes)
    best = involved[np.argsort(snapshot.change[involved], kind="stable")[:count]].tolist()
    recent = snapshot.trace.operations(max(snapshot.step - RECENT_STEPS, 0), snapshot.step)
    yield from best[: count // 2]
    yield from list(dict.fromkeys(recent.only(Op.FLIP).values[::-1].tolist()))[:count]
    yield from best
    yield from np.argsort(snapshot.formula.unused, kind="stable")[1 : count + 1].tolist()
