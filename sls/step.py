"""One step's operations, read back from the tape."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from sls.engine.state import UNIT
from sls.engine.tape import KINDS, VALUE_BITS, Op
from sls.events import Event, Kind

if TYPE_CHECKING:
    from sls.run import Run

WHOLESALE = (Op.BUMP_FALSE, Op.SCALE_FALSE)
ADDITIONS = (Op.ADD_RESOLVENT, Op.ADD_CLAUSE, Op.REPEAT)


class Operation(NamedTuple):
    code: Op
    value: int
    amount: float  # for operations on weights
    parents: tuple[int, ...]  # for those that add a clause


class Step:
    def __init__(self, run: "Run", number: int) -> None:
        self.run, self.number = run, number
        self.leg = run.trace.leg_at(number)
        self.subject = int(run.trace.subjects[number])  # the clause it looked at, or 0

    @cached_property
    def operations(self) -> list[Operation]:
        _, codes, values = self.run.trace.operations(self.number, self.number)
        operations, amount = [], 0
        parents: tuple[int, ...] = ()
        for code, value in zip(codes.tolist(), values.tolist(), strict=True):
            if code == Op.AMOUNT:
                amount = amount % (1 << VALUE_BITS) << VALUE_BITS | value
            elif code in (Op.DRAFT, Op.RESOLVE):
                parents = (*parents, value) if code == Op.RESOLVE else (value,)
            else:
                made_from = parents if code in ADDITIONS else ()
                operations.append(Operation(Op(code), value, (amount or UNIT) / UNIT, made_from))
                amount = 0
        return operations

    def of(self, *codes: Op) -> list[Operation]:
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
    def bumped(self) -> tuple[int, ...]:
        """The clauses whose weight it raised."""
        bumps = self.of(Op.BUMP, Op.REPEAT, *WHOLESALE)
        return tuple(clause for bump in bumps for clause in self._clauses_of(bump))

    @property
    def kinds(self) -> list[Kind]:
        bits = int(self.run.trace.recorded_events[self.number])
        if self.number and self.run.at(self.number - 1).is_local_minimum:
            bits |= Kind.LOCAL_MINIMUM.bit
        return [kind for kind in Kind if bits & kind.bit]

    @property
    def events(self) -> list[Event]:
        kinds = self.kinds
        events = [
            self._event(operation) for operation in self.operations if operation.code in KINDS
        ]
        if Kind.LOCAL_MINIMUM in kinds:
            events.insert(0, Event(Kind.LOCAL_MINIMUM, self.number))
        if Kind.SOLVED in kinds:
            events.append(Event(Kind.SOLVED, self.number))
        return events

    def _event(self, operation: Operation) -> Event:
        code, value = operation.code, operation.value
        variable = value >> 1 if code in (Op.DECIDE, Op.PROPAGATE) else value
        named = variable if code in (Op.FLIP, Op.DECIDE, Op.PROPAGATE) else None
        return Event(
            KINDS[code], self.number, named, self._clauses_of(operation), operation.parents
        )

    def _clauses_of(self, operation: Operation) -> tuple[int, ...]:
        if operation.code in WHOLESALE:
            # A restart bumps before it moves. Any other step bumps where it ends up.
            moved_first = bool(self.flipped) or self.number == 0
            snapshot = self.run.at(self.number if moved_first else self.number - 1)
            return tuple(snapshot.false_clauses.tolist())
        return (operation.value,) if operation.code in (Op.BUMP, *ADDITIONS) else ()
