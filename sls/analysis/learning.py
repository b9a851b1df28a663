"""What a run has learned: weights over time, and where its added clauses came from."""

from dataclasses import dataclass

import numpy as np

from sls.engine.state import UNIT
from sls.model.arrays import Array
from sls.model.job import checkpoint
from sls.runs.snapshot import Snapshot
from sls.runs.step import Step
from sls.runs.trace import Trace


def reweighed(snapshot: Snapshot, most: int) -> list[int]:
    """The formula's own clauses that have gained most, and then those that have lost most.

    With soft clauses, which start at weights of their own: the heaviest hard and soft ones.
    """
    weights = snapshot.weights[: snapshot.formula.clause_count + 1]
    if (objective := snapshot.formula.objective).has_soft:
        order = np.argsort(-weights[1:], kind="stable") + 1
        hard, soft = (order[objective.is_soft[order] == kind][:most] for kind in (False, True))
        return [*hard[: max(most // 2, most - len(soft))].tolist(), *soft.tolist()][:most]
    changed = np.flatnonzero(weights != weights[0])
    gains = weights[changed] - weights[0]
    return changed[np.lexsort((-np.abs(gains), gains < 0))[:most]].tolist()


@dataclass(frozen=True)
class Transfer:
    """One transfer, with both clauses' weights before and after it."""

    donor: int
    receiver: int  # a false clause
    amount: float
    is_near: bool  # whether the donor was chosen as the receiver's heaviest true neighbour
    donor_weights: tuple[float, float]
    receiver_weights: tuple[float, float]


def moved_weights(snapshot: Snapshot) -> list[Transfer]:
    """The transfers of a step, in order. One donor may give several times."""
    transfers, moves = snapshot.taken.transfers, []
    if not transfers:
        return []
    weights = snapshot.weights.copy()
    for donor, receiver, amount, is_near in reversed(transfers):
        left, reached = float(weights[donor]), float(weights[receiver])
        both = (left + amount, left), (reached - amount, reached)
        moves.append(Transfer(donor, receiver, amount, is_near, *both))
        weights[donor] += amount
        weights[receiver] -= amount
    return moves[::-1]


@dataclass(frozen=True)
class WeightHistory:
    """The weights of the formula's own clauses at evenly spaced steps."""

    steps: Array
    bases: Array  # per step: the weight of a clause that has gained nothing
    extras: list[tuple[Array, Array]]  # per step: the other clauses in order, and what they gained

    @classmethod
    def of(cls, trace: Trace, first: int, last: int, samples: int) -> "WeightHistory":
        steps = np.unique(np.linspace(first, last, samples).astype(np.int64))
        engine, bases, extras = None, [], []
        for step in steps.tolist():
            engine = trace.seek(step, engine)
            heavy = np.sort(np.append(0, engine.state.heavy[: engine.tally.heavy_count]))
            heavy = heavy[heavy <= trace.formula.clause_count]
            bases.append(engine.tally.base_weight / UNIT)
            extras.append((heavy, engine.state.extra[heavy] / UNIT))
            checkpoint()
        return cls(steps, np.array(bases), extras)

    def weights(self, clauses: list[int]) -> Array:
        """Step by clause."""
        rows = []
        for base, (heavy, extra) in zip(self.bases, self.extras, strict=True):
            places = np.searchsorted(heavy, clauses, "right") - 1
            rows.append(base + extra[places] * (heavy[places] == clauses))
        return np.array(rows)


@dataclass(frozen=True)
class Ancestor:
    number: int
    literals: list[int]
    added_at: int | None  # None for one of the formula's own
    parents: list["Ancestor"]  # empty too where the generations asked for end


def ancestry(snapshot: Snapshot, clause: int, generations: int) -> Ancestor:
    """A clause, the clauses it was made from, and so on back."""
    added_at, parents = snapshot.added_at(clause), []
    if added_at is not None and generations > 0:
        additions = Step(snapshot.trace, added_at, snapshot.at).additions
        made = next(addition for addition in additions if addition.value == clause)
        parents = [ancestry(snapshot, parent, generations - 1) for parent in made.parents]
    return Ancestor(clause, snapshot.clause(clause), added_at, parents)


def added_lengths(snapshot: Snapshot) -> Array:
    """Per length: how many added clauses have it."""
    return np.bincount(np.diff(snapshot.offsets[snapshot.formula.clause_count + 1 :]))


def clashing_variables(snapshot: Snapshot, parents: tuple[int, ...]) -> list[int]:
    """The variable that each partner was resolved on: that of its only true literal."""
    literals = (literal for partner in parents[1:] for literal in snapshot.clause(partner))
    return [abs(literal) for literal in literals if snapshot.cell[abs(literal)] == (literal > 0)]
