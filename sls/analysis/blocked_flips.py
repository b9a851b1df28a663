"""Which of the flips that would repair a false clause are blocked by PAWSI's island."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from sls.analysis.candidates import island_blockers
from sls.analysis.flip_status import statuses
from sls.engine.tape import Op
from sls.runs.snapshot import Snapshot


@dataclass(frozen=True)
class Candidate:
    """A variable of a false clause."""

    variable: int
    blockers: list[int]  # the island clauses that its flip would make false
    tabu: bool


@dataclass(frozen=True)
class Confinement:
    island_clauses: int
    holds: list[Candidate]  # the freed one first, then the best flips
    more: int  # variables of false clauses beyond those in `holds`
    freed: int | None  # the variable that this step freed
    chain: list[tuple[int, int]]  # how: each blocking clause, with the variable flipped in it


def confinement(snapshot: Snapshot, most: int = 120) -> Confinement | None:
    """For the state that a step began in. None if its algorithm has no island."""
    step, before = snapshot.taken, snapshot.before
    island = step.leg.facts.get("island")
    if island is None:
        return None

    blockers = partial(island_blockers, step)
    involved = np.flatnonzero(before.makes)
    best = involved[np.argsort(before.change[involved], kind="stable")[:most]].tolist()
    freed = next(iter(step.values(Op.FREE)), None)
    best = list(dict.fromkeys([*filter(None, [freed]), *best]))[:most]
    tabu = statuses(before, best, step.leg)
    holds = [Candidate(variable, blockers(variable), variable in tabu) for variable in best]
    chain = [
        (clause, helper)
        for clause in (blockers(freed) if freed else [])
        for helper in step.flipped[:-1]
        if helper in map(abs, before.clause(clause))
    ]
    return Confinement(int(island.sum()), holds, len(involved) - len(best), freed, chain)
