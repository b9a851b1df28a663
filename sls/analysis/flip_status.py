"""What an algorithm's memory says of each flip: that it is tabu or promising, for example."""

from collections.abc import Iterable, Iterator
from enum import StrEnum

import numpy as np

from sls.engine.tape import Op
from sls.model.arrays import Array, gather
from sls.runs.looking_back import blocks_backwards
from sls.runs.mlsls_decisions import decisions_at
from sls.runs.state_copy import StateCopy
from sls.runs.trace import Leg, Operations


class Status(StrEnum):
    TABU = "tabu"
    PROMISING = "promising"
    FLAGGED = "flagged"
    FROZEN = "frozen"
    BLOCKED = "blocked"

    @property
    def meaning(self) -> str:
        return {
            Status.TABU: "It was flipped lately, and may not be flipped back yet.",
            Status.PROMISING: "Its flip gains, and not just because it was flipped itself.",
            Status.FLAGGED: "It is unflipped so far, or a neighbour has been flipped since it was.",
            Status.FROZEN: "The decisions have fixed it, so it may not be flipped in this round.",
            Status.BLOCKED: "Its flip would leave the island, so it must be freed first.",
        }[self]


def status_of(leg: Leg) -> Status | None:
    """The one status that a leg's algorithm gives to flips, if any."""
    if leg.algorithm == "mlsls":
        return Status.FROZEN
    by_fact = {"tenure": Status.TABU, "island": Status.TABU}
    by_fact |= {"bars": Status.PROMISING, "flags": Status.FLAGGED}
    return next((status for fact, status in by_fact.items() if fact in leg.facts), None)


def statuses(
    state: StateCopy, variables: Iterable[int], leg: Leg | None = None
) -> dict[int, Status]:
    """Those of these variables that have a status after a step, as the next step finds them.

    `leg` is the next step's, where a fork begins there.
    """
    leg, asked = leg or state.trace.leg_at(state.step), np.fromiter(variables, np.int64)
    status = status_of(leg)
    if status is None:
        return {}
    if status == Status.PROMISING:
        found = _promising(state, leg, asked)
    elif status == Status.FLAGGED:
        found = _flagged(state, leg, asked)
    elif status == Status.FROZEN:
        trail = decisions_at(state) if state.step >= leg.first_step else None
        found = asked[np.isin(asked, trail.frozen if trail else [])]
    else:
        tabu = _flipped_to_free(state, leg) if "island" in leg.facts else _recent(state, leg)
        found = np.intersect1d(asked, tabu)
    return dict.fromkeys(found.tolist(), status)


def _recent(state: StateCopy, leg: Leg) -> Array:
    first = max(leg.first_step, state.step + 1 - int(leg.facts["tenure"][0]))
    flips = [block.only(Op.FLIP).values for block in _this_try(state, first)]
    return np.concatenate([np.zeros(0, np.int32), *flips])


def _flipped_to_free(state: StateCopy, leg: Leg) -> Array:
    """PAWSI's tabus, which last until the next freeing or trap."""
    for block in _this_try(state, leg.first_step):
        for last in block.only(Op.FREE, Op.TRAP).steps[-1:].tolist():
            return state.trace.operations(last, last).only(Op.FLIP).values[:-1]
    return np.zeros(0, np.int32)


def _promising(state: StateCopy, leg: Leg, asked: Array) -> Array:
    gaining = asked[state.change[asked] < 0]
    latest = np.zeros(len(state.cell), np.int32)  # per variable: the last operation about it
    for block in _this_try(state, leg.first_step):
        _, codes, variables = block.only(Op.FLIP, Op.BAR, Op.UNBAR)
        variables, places = np.unique(variables[::-1], return_index=True)
        is_new = latest[variables] == Op.NOTHING
        latest[variables[is_new]] = codes[::-1][places[is_new]]
        if latest[gaining].all():
            break
    return gaining[latest[gaining] != Op.BAR]


def _flagged(state: StateCopy, leg: Leg, asked: Array) -> Array:
    circles = [_with_neighbours(state, variable) for variable in asked.tolist()]
    flipped_at = np.full(len(state.cell), -1)
    for block in _this_try(state, leg.first_step):
        flips = block.only(Op.FLIP)
        np.maximum.at(flipped_at, flips.values, flips.steps)
        if all(flipped_at[circle].max() >= 0 for circle in circles):
            break
    latest = np.array([flipped_at[circle].max() for circle in circles], np.int64)
    return asked[(flipped_at[asked] < latest) | (flipped_at[asked] < 0)]


def _with_neighbours(state: StateCopy, variable: int) -> Array:
    places, _ = gather(state.offsets, state.clauses_of(np.array([variable])))
    return np.append(variable, np.abs(state.literals[places]))


def _this_try(state: StateCopy, first: int) -> Iterator[Operations]:
    """The operations up to a state, latest first, back to step `first` or to a restart."""
    for block in blocks_backwards(state.trace, first, state.step):
        restarts = np.flatnonzero(block.codes == Op.RESTART)
        if len(restarts):
            yield Operations(*(column[restarts[-1] :] for column in block))
            return
        yield block
