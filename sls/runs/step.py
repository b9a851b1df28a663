"""One step's operations, read back from the tape."""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sls.engine.engine import EVERYTHING, Engine
from sls.engine.state import UNIT
from sls.engine.tape import KINDS, Op, longer_amount
from sls.model.events import Event, Kind
from sls.model.literals import variable_of
from sls.runs.moves import as_step
from sls.runs.state_copy import StateCopy
from sls.runs.trace import Trace

ALL_FALSE_BUMPS = (Op.BUMP_FALSE, Op.SCALE_FALSE)
PART_BUMPS = (Op.BUMP_HARD, Op.BUMP_SOFT, Op.GROW_SOFT)
ADDITIONS = (Op.ADD_RESOLVENT, Op.ADD_CLAUSE, Op.REPEAT)
MOVES = (Op.FLIP, Op.SET)
PICKS = (Op.FLIP, Op.CONSIDER, Op.FROZEN_PICK)
DONORS = (Op.NEAR_DONOR, Op.FAR_DONOR)
SMOOTHINGS = (Op.DECAY, Op.DECAY_TRUE, Op.LIFT, Op.SHRINK, Op.RESCALE, Op.DECAY_HARD, Op.DECAY_SOFT)
CHANGES = (
    *MOVES,
    *ALL_FALSE_BUMPS,
    *PART_BUMPS,
    *ADDITIONS,
    *SMOOTHINGS,
    Op.BUMP,
    Op.TRANSFER,
    Op.RAISE_BASE,
    Op.WEIGH_APART,
    Op.FORGET,
)


class Operation(NamedTuple):
    code: Op
    value: int
    amount: float  # for operations on weights
    parents: tuple[int, ...]  # for those that add a clause
    place: int  # among the step's words


class Transfer(NamedTuple):
    donor: int
    receiver: int
    amount: float
    is_near: bool  # whether the donor was chosen as the receiver's heaviest true neighbour


class Step:
    def __init__(self, trace: Trace, number: int, state_at: Callable[[int], StateCopy]) -> None:
        self.trace, self.number, self._state_at = trace, number, state_at
        self.leg = trace.leg_at(number)
        self.record = trace.record_of(number)
        self.subject = self.record.subject  # the clause it looked at, or 0

    @cached_property
    def before(self) -> StateCopy:
        """The state that it started from. Step 0 is its own."""
        return self._state_at(max(self.number - 1, 0))

    @cached_property
    def after(self) -> StateCopy:
        return self._state_at(self.number)

    @cached_property
    def operations(self) -> list[Operation]:
        _, codes, values = self.trace.operations(self.number, self.number)
        operations, amount = [], None
        parents: tuple[int, ...] = ()
        for place, (code, value) in enumerate(zip(codes.tolist(), values.tolist(), strict=True)):
            if code == Op.AMOUNT:
                amount = longer_amount(amount or 0, value)
            elif code in (Op.DRAFT, Op.RESOLVE):
                parents = (*parents, value) if code == Op.RESOLVE else (value,)
            else:
                made_from = parents if code in ADDITIONS else ()
                weight = 1.0 if amount is None else amount / UNIT
                operations.append(Operation(Op(code), value, weight, made_from, place))
                amount = None
        return operations

    def state_before(self, operation: Operation) -> StateCopy:
        """The state that one of its operations was carried out in."""
        if self.number and all(change.place >= operation.place for change in self.of(*CHANGES)):
            return self.before
        earlier = self.trace.words(self.number, self.number)[: operation.place]
        return self.state_after(earlier.tolist())

    def state_after(self, words: list[int]) -> StateCopy:
        """The state that it would have ended in, with these words for its own."""
        origin = self.before.keyframe() if self.number else self.trace.keyframes[0]
        engine = Engine(self.trace.formula, EVERYTHING, origin)
        for _ in engine.replay(as_step(words)):
            pass
        return StateCopy(self.trace, engine.state)

    @cached_property
    def choice(self) -> Operation | None:
        """Its last flip, or its pick of a variable that it did not flip."""
        return next(reversed(self.of(*PICKS)), None)

    @cached_property
    def before_flip(self) -> StateCopy:
        """As `before`, but with the new weights where the step changed them and then flipped."""
        flips = self.of(Op.FLIP)
        return self.state_before(flips[0]) if flips else self.before

    @cached_property
    def before_choice(self) -> StateCopy:
        """The state in which it picked a variable: after any change of weights that came first."""
        picks = self.of(*PICKS)
        return self.state_before(picks[0]) if picks else self.before

    def of(self, *codes: int) -> list[Operation]:
        return [operation for operation in self.operations if operation.code in codes]

    def values(self, *codes: Op) -> list[int]:
        return [operation.value for operation in self.of(*codes)]

    @property
    def flipped(self) -> list[int]:
        return self.values(Op.FLIP)

    @property
    def additions(self) -> list[Operation]:
        """The clauses it made: the new ones, then those that were there already."""
        return self.of(Op.ADD_RESOLVENT, Op.ADD_CLAUSE) + self.of(Op.REPEAT)

    @property
    def transfers(self) -> list[Transfer]:
        """The weight that it moved from clause to clause, in order."""
        pairs = zip(self.of(*DONORS), self.of(Op.TRANSFER), strict=True)
        return [
            Transfer(giving.value, taking.value, taking.amount, giving.code == Op.NEAR_DONOR)
            for giving, taking in pairs
        ]

    @property
    def bumped(self) -> tuple[int, ...]:
        """The clauses whose weight it raised."""
        bumps = self.of(Op.BUMP, Op.REPEAT, *ALL_FALSE_BUMPS, *PART_BUMPS)
        return tuple(clause for bump in bumps for clause in self.clauses_of(bump))

    @property
    def kinds(self) -> list[Kind]:
        bits = self.record.recorded_events
        if self.number and self.before.is_local_minimum:
            bits |= Kind.LOCAL_MINIMUM.bit
        return [kind for kind in Kind if bits & kind.bit]

    @property
    def events(self) -> list[Event]:
        kinds = self.kinds
        events = [
            self._event(operation, previous)
            for previous, operation in pairwise([None, *self.operations])
            if operation and operation.code in KINDS
        ]
        if Kind.LOCAL_MINIMUM in kinds:
            events.insert(0, Event(Kind.LOCAL_MINIMUM, self.number))
        outcomes = (kind for kind in (Kind.NEW_BEST, Kind.SOLVED) if kind in kinds)
        return events + [Event(kind, self.number) for kind in outcomes]

    def _event(self, operation: Operation, previous: Operation | None) -> Event:
        code, value = operation.code, operation.value
        variable = variable_of(value) if code in (Op.DECIDE, Op.PROPAGATE) else value
        named = variable if code in (Op.FLIP, Op.DECIDE, Op.PROPAGATE) else None
        donor = previous.value if previous and code == Op.TRANSFER else None
        clauses = self.clauses_of(operation)
        return Event(KINDS[code], self.number, named, clauses, operation.parents, donor)

    def clauses_of(self, operation: Operation) -> tuple[int, ...]:
        """Those that an operation bumps, adds or gives weight to."""
        if operation.code in PART_BUMPS:
            shrinks = self.of(Op.SHRINK)
            raised = self.state_before(shrinks[0]) if shrinks else self.after
            gainers = np.flatnonzero(raised.weights > self.before.weights).tolist()
            cost_of, is_hard = self.trace.formula.objective.cost_of, operation.code == Op.BUMP_HARD
            return tuple(clause for clause in gainers if (cost_of(clause) is None) == is_hard)
        if operation.code in ALL_FALSE_BUMPS:
            is_last = all(move.place < operation.place for move in self.of(*MOVES, *ADDITIONS))
            state = self.after if is_last else self.state_before(operation)
            return tuple(state.false_clauses.tolist())
        return (operation.value,) if operation.code in (Op.BUMP, Op.TRANSFER, *ADDITIONS) else ()
