"""The flips that a step had to choose from."""

from dataclasses import dataclass

import numpy as np

from sls.analysis.flip_status import Status, statuses
from sls.model.arrays import gather
from sls.runs.snapshot import Snapshot


@dataclass(frozen=True)
class Candidate:
    variable: int
    value: int  # before the flip
    make: float  # the weight of the false clauses that the flip would make true
    break_: float  # the weight of the true clauses that it would make false
    chosen: bool
    status: Status | None = None  # whether it was tabu, promising or flagged

    @property
    def change(self) -> float:
        return self.break_ - self.make


def candidates(snapshot: Snapshot, most: int) -> list[Candidate]:
    """The best flips in the state that a step chose in, and whichever it chose.

    They come from the clause it looked at, if it looked at one, and else from all false clauses;
    under a tabu list, from all variables that are in a clause.
    """
    step = snapshot.taken
    before = step.before_choice
    places, owners = gather(before.offsets, before.false_clauses)
    weights = before.weights[before.false_clauses][owners]
    makes = np.bincount(np.abs(before.literals[places]), weights, len(before.cell))
    looked_at_one = step.subject in before.false_clauses
    pool = np.abs(before.clause(step.subject)) if looked_at_one else np.flatnonzero(makes)
    pool = np.flatnonzero(~before.formula.unused)[1:] if "tenure" in step.leg.facts else pool
    chosen = [step.choice.value] if step.choice else []
    best = pool[np.argsort(before.change[pool], kind="stable")[:most]].tolist() if len(pool) else []
    shown = sorted(list(dict.fromkeys(chosen + best))[:most], key=lambda v: before.change[v])
    marks = statuses(step.before, shown, step.leg)
    return [
        Candidate(
            v, int(before.cell[v]), makes[v], makes[v] + before.change[v], v in chosen, marks.get(v)
        )
        for v in shown
    ]


def clauses_broken_by(snapshot: Snapshot, variable: int) -> list[int]:
    """The clauses that are true only because of this variable."""
    touching = snapshot.clauses_of(np.array([variable]))
    places, owners = gather(snapshot.offsets, touching)
    literals = snapshot.literals[places]
    true = snapshot.cell[np.abs(literals)] == (literals > 0)
    by_others = np.bincount(owners, true & (np.abs(literals) != variable), len(touching))
    return np.setdiff1d(touching[by_others == 0], snapshot.false_clauses).tolist()
