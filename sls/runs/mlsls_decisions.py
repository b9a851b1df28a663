"""MLSLS's decisions, frozen variables and levels, read from the trace."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sls.engine.tape import Op, operation_of, value_of
from sls.model.arrays import Array
from sls.model.literals import literal_of
from sls.runs.state_copy import StateCopy
from sls.runs.trace import Trace

BLOCK = 1 << 16  # steps searched at a time


class DecisionLevel(NamedTuple):
    decision: int | None  # a literal; None for what is forced before any decision
    is_second: bool  # whether the opposite literal was tried first, and failed
    propagated: list[int]  # the literals that followed, by propagation or by look-ahead


@dataclass(frozen=True)
class Trail:
    level: int  # the decisions that this round makes before it freezes
    levels: list[DecisionLevel]  # the first has no decision
    pushed: list[int]  # the literals that this step added
    undone: list[int]  # those that it took back, by a backtrack or by ending a round
    is_frozen: bool
    frozen_picks: int  # so far this round

    @property
    def literals(self) -> list[int]:
        return _literals(self.levels)

    @property
    def frozen(self) -> list[int]:
        """The variables that may not be flipped now."""
        return sorted(map(abs, self.literals)) if self.is_frozen else []


class Rounds(NamedTuple):
    steps: Array  # where each round begins
    levels: Array


def decisions_at(snapshot: StateCopy) -> Trail | None:
    """The trail after a step, or None if it is no step of MLSLS's."""
    trace, step = snapshot.trace, snapshot.step
    leg = trace.leg_at(step)
    if leg.algorithm != "mlsls":
        return None
    own = trace.words(step, step)
    try:
        words = _round_so_far(trace, step)
        decision_levels, undone = _decision_levels(words), []
        if step > leg.first_step and len(cuts := _places(own, Op.BACKTRACK, Op.ROUND)):
            kept = value_of(own[cuts[0]]) if operation_of(own[cuts[0]]) == Op.BACKTRACK else 0
            undone = _literals(_decision_levels(_round_so_far(trace, step - 1)))[int(kept) :]
    except ValueError:  # a saved run may hold anything
        return None
    return Trail(
        level=int(value_of(words[0])),
        levels=decision_levels,
        pushed=[_literal(word) for word in own[_places(own, Op.DECIDE, Op.PROPAGATE)].tolist()],
        undone=undone,
        is_frozen=len(_places(words, Op.FREEZE)) > 0,
        frozen_picks=len(_places(words, Op.FROZEN_PICK)),
    )


def levels(trace: Trace) -> Rounds | None:
    """The first step and the level of each round, or None if the run has no rounds."""
    found, end = [], trace.steps + 1
    ends = [*(leg.first_step for leg in trace.legs[1:]), end]
    for leg, leg_end in zip(trace.legs, ends, strict=False):
        for first in range(leg.first_step, min(leg_end, end), BLOCK):
            last = min(first + BLOCK, leg_end, end) - 1
            if leg.algorithm == "mlsls" and len(_places(trace.words(first, last), Op.ROUND)):
                rounds = trace.operations(first, last).only(Op.ROUND)
                found.append((rounds.steps, rounds.values))
    return Rounds(*map(np.concatenate, zip(*found, strict=True))) if found else None


def _round_so_far(trace: Trace, step: int) -> Array:
    """The tape from the latest ROUND to the end of a step."""
    leg_start = trace.leg_at(step).first_step
    for last in range(step, leg_start - 1, -BLOCK):
        first = max(leg_start, last - BLOCK + 1)
        if len(rounds := _places(trace.words(first, last), Op.ROUND)):
            return trace.words(first, step)[rounds[-1] :]
    raise ValueError("No round has begun.")


def _decision_levels(words: Array) -> list[DecisionLevel]:
    """The trail at the end of a round's tape. Stretches that were wholly undone are not read."""
    backtracks = _places(words, Op.BACKTRACK)
    starts, ends = np.append(0, backtracks), np.append(backtracks, len(words))
    kept = np.append(0, value_of(words[backtracks]).astype(np.int64))
    lasting = np.minimum.accumulate(np.append(kept[1:], len(words))[::-1])[::-1] - kept
    decision_levels, size = [DecisionLevel(None, False, [])], 0
    for index in np.flatnonzero(lasting > 0).tolist():
        if size != kept[index]:
            raise ValueError("A backtrack keeps more literals than there were.")
        stretch = words[starts[index] : ends[index]]
        pushes = stretch[_places(stretch, Op.DECIDE, Op.PROPAGATE)[: lasting[index]]]
        for place, word in enumerate(pushes.tolist()):
            if operation_of(word) == Op.DECIDE:
                decision_levels.append(DecisionLevel(_literal(word), index > 0 and place == 0, []))
            else:
                decision_levels[-1].propagated.append(_literal(word))
        size += len(pushes)
    if size < kept[-1]:
        raise ValueError("A backtrack keeps more literals than there were.")
    return decision_levels


def _places(words: Array, *codes: Op) -> Array:
    operations = operation_of(words.astype(np.uint8))  # bytes are several times quicker to search
    return np.flatnonzero(np.logical_or.reduce([operations == int(code) for code in codes]))


def _literal(word: int) -> int:
    return literal_of(value_of(word))


def _literals(decision_levels: list[DecisionLevel]) -> list[int]:
    return [
        literal
        for decision, _, propagated in decision_levels
        for literal in (decision, *propagated)
        if literal
    ]
