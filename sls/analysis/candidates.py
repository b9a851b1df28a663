"""The flips that a step had to choose from."""

from dataclasses import dataclass

import numpy as np

from sls.algorithms import Nuwls, Spb
from sls.analysis.flip_status import Status, statuses
from sls.model.arrays import Array, gather
from sls.runs.snapshot import Snapshot
from sls.runs.state_copy import StateCopy
from sls.runs.step import Step


@dataclass(frozen=True)
class Candidate:
    variable: int
    value: int  # before the flip
    make: float  # the weight of the false clauses that the flip would make true
    break_: float  # the weight of the true clauses that it would make false
    chosen: bool
    status: Status | None = None  # such as tabu

    @property
    def change(self) -> float:
        return self.break_ - self.make


def on_offer(snapshot: Snapshot) -> Array:
    """The variables that a step chose among.

    They come from the clause it looked at, if it looked at one, and else from all false clauses;
    under a tabu list or in annealing, from all variables that are in a clause. NuWLS and SPB
    choose among the flips that are downhill, while there are any.
    """
    step = snapshot.taken
    before, chosen = step.before_choice, [step.choice.value] if step.choice else []
    if step.leg.facts.keys() & {"tenure", "schedule"}:
        is_offered = ~snapshot.formula.unused
    elif step.leg.algorithm in (Nuwls.key, Spb.key) and step.flipped and not step.subject:
        is_offered = before.change < 0
    else:
        clauses = before.false_clauses
        clauses = np.array([step.subject]) if step.subject in clauses else clauses
        is_offered = np.zeros(len(before.cell), bool)
        is_offered[np.abs(before.literals[gather(before.offsets, clauses)[0]])] = True
    is_offered[0], is_offered[chosen] = False, True
    return np.flatnonzero(is_offered)


def candidates(snapshot: Snapshot, most: int, pool: Array | None = None) -> list[Candidate]:
    """The best flips in the state that a step chose in, and whichever it chose.

    A caller that already has what is `on_offer` may pass it as the `pool`.
    """
    step, pool = snapshot.taken, on_offer(snapshot) if pool is None else pool
    before = step.before_choice
    places, owners = gather(before.offsets, before.false_clauses)
    weights = before.weights[before.false_clauses][owners]
    makes = np.bincount(np.abs(before.literals[places]), weights, len(before.cell))
    chosen = [step.choice.value] if step.choice else []
    best = pool[np.argsort(before.change[pool], kind="stable")[:most]].tolist()
    shown = sorted(list(dict.fromkeys(chosen + best))[:most], key=lambda v: before.change[v])
    marks = statuses(step.before, shown, step.leg)
    marks |= {v: Status.BLOCKED for v in shown if island_blockers(step, v)}
    return [
        Candidate(
            v, int(before.cell[v]), makes[v], makes[v] + before.change[v], v in chosen, marks.get(v)
        )
        for v in shown
    ]


def island_blockers(step: Step, variable: int) -> list[int]:
    """The clauses of PAWSI's island that a flip would have made false, when the step began."""
    island = step.leg.facts.get("island")
    if island is None or not step.before.breaks[variable]:
        return []
    broken = clauses_broken_by(step.before, variable)
    return [clause for clause in broken if clause < len(island) and island[clause]]


def clauses_broken_by(snapshot: StateCopy, variable: int) -> list[int]:
    """The clauses that are true only because of this variable."""
    touching = snapshot.clauses_of(np.array([variable]))
    places, owners = gather(snapshot.offsets, touching)
    literals = snapshot.literals[places]
    true = snapshot.cell[np.abs(literals)] == (literals > 0)
    by_others = np.bincount(owners, true & (np.abs(literals) != variable), len(touching))
    return np.setdiff1d(touching[by_others == 0], snapshot.false_clauses).tolist()
