"""The record of a run. Any step can be rebuilt from it, without the algorithm."""

import copy
import threading
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from sls.algorithms.base import Algorithm
from sls.algorithms.pseudocode import Pseudocode
from sls.engine.engine import EVERYTHING, Chunk, Engine
from sls.engine.keyframe import Keyframe, keyframe_bytes
from sls.engine.state import OPERATIONS, State
from sls.engine.tape import Op, operation_of, value_of
from sls.model.arrays import Array
from sls.model.errors import InputError
from sls.model.events import EVENT_BITS_TYPE, Kind
from sls.model.formula import Formula
from sls.model.job import checkpoint
from sls.model.limits import MEGABYTE, RUN_BYTES
from sls.model.objective import Score, Scores
from sls.runs.column import Column
from sls.runs.moves import Move

STEPS_PER_MARK = 1024  # the tape position of every such step is kept
WORK_PER_KEYFRAME = 1 << 19  # what a seek may have to replay: some ten milliseconds
WORK_PER_BYTE = 8  # of keyframe, where added clauses make steps and seeks slow
STEPS_PER_REPLAY = 1 << 16
BLOCK = 1 << 18  # values: what a pass over a whole column looks at in one go
MIN_GROWTH, MAX_GROWTH = 1.25, 64
HEADROOM = 128 * MEGABYTE  # what a growing trace leaves free, so that it can be read and saved


@dataclass(frozen=True, eq=False)
class Leg:
    """A stretch of steps by one algorithm. A fork begins a new one."""

    first_step: int
    algorithm: str
    title: str
    settings: dict[str, Any] = field(default_factory=dict)
    seed: int = 0
    wordings: list[str] = field(default_factory=list)  # of the reasons, by number
    facts: dict[str, Array] = field(default_factory=dict)  # such as the island
    pseudocode: Pseudocode | None = None
    # With the seed, it gives these steps again. None if they came from a file or another solver.
    made_by: Algorithm | Move | None = None


class Operations(NamedTuple):
    """Part of the tape, decoded: one entry per operation."""

    steps: Array
    codes: Array
    values: Array

    def only(self, *codes: Op) -> "Operations":
        wanted = np.logical_or.reduce([self.codes == code for code in codes])
        return Operations(*(column[wanted] for column in self))


class StepRecord(NamedTuple):
    """One step's entries in the columns."""

    unsat: int
    recorded_events: int
    reason: int
    subject: int


class Trace:
    """Columns with one entry per step from step 0, and the tape of every operation.

    One thread may append while others read. A fork shares its parent's steps, and copies a column
    only when it is asked for as one array.
    """

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.steps = -1  # the last step
        self.legs: list[Leg] = []
        self.refuted = False  # whether the last step proved the formula unsatisfiable
        self.keyframes = [Keyframe.blank(formula)]
        self._unsat, self._overlap = Column(np.int32), Column(np.float32)
        is_narrow = formula.objective.total <= np.iinfo(np.int32).max
        self._hard, self._costs = Column(np.int32), Column(np.int32 if is_narrow else np.int64)
        self._events, self._reasons = Column(EVENT_BITS_TYPE), Column(np.uint8)
        self._subjects, self._tape, self._marks = Column(np.uint8), Column(np.uint16), Column(int)
        self._shared_steps, self._shared_keyframes = 0, 1  # how many are a parent's
        self._minima_known = 0  # how many steps have their local minima marked
        self._work = 0  # since the last keyframe
        self._keyframe_bytes = [0]  # up to each keyframe
        self._lock = threading.RLock()
        self._minima_engine: Engine | None = None

    @property
    def unsat(self) -> Array:
        """The number of false original clauses after each step."""
        return self._unsat.values[: self.steps + 1]

    @property
    def scores(self) -> Scores:
        """The false hard clauses and the cost after each step."""
        if not self.formula.objective.has_soft:
            return Scores.without_costs(self.unsat)
        count = self.steps + 1
        return Scores(self._hard.values[:count], self._costs.values[:count])

    @property
    def heights(self) -> Array:
        """The scores as one number for each step: see `Objective.heights`."""
        return self.formula.objective.heights(self.scores)

    @property
    def has_weights(self) -> bool:
        """Whether the overlap is more than a count: with costs, bumps or added clauses."""
        return len(self._overlap) > 0

    @property
    def overlap(self) -> Array:
        """The overlap after each step, in single precision: for drawing."""
        return self._overlap.values[: self.steps + 1] if self.has_weights else self.unsat

    @property
    def events(self) -> Array:
        """Each step's kinds of event, as `Kind.bit`s. The first use may have to replay the run."""
        return self.events_up_to(self.steps)

    def events_up_to(self, last: int) -> Array:
        self._find_minima(last)
        return self._events.values[: last + 1]

    @property
    def recorded_events(self) -> Array:
        """As `events`, at no cost, but without local minima that nobody has looked for yet."""
        return self._events.values[: self.steps + 1]

    @property
    def reasons(self) -> Array:
        """Why each step was taken, as an index into its leg's wordings."""
        return self._reasons.values[: self.steps + 1]

    @property
    def subjects(self) -> Array:
        """The clause that each step looked at, or 0."""
        return self._subjects.values[: self.steps + 1]

    @property
    def nbytes(self) -> int:
        """The size of all its steps, shared or not."""
        return sum(column.nbytes for column in self._columns().values()) + self._keyframe_bytes[-1]

    @property
    def own_bytes(self) -> int:
        """The memory that it holds beyond what it shares with the trace that it is a fork of."""
        keyframes = self._keyframe_bytes[-1] - self._keyframe_bytes[self._shared_keyframes - 1]
        return sum(column.own_bytes for column in self._columns().values()) + keyframes

    def drop_copies(self) -> None:
        """Free the columns that a fork has copied. They are copied again if they are asked for."""
        for column in self._columns().values():
            column.drop_copy()

    def record_of(self, step: int) -> StepRecord:
        columns = self._unsat, self._events, self._reasons, self._subjects
        return StepRecord(*(column[step] for column in columns))

    def lowest_unsat(self) -> int:
        return min(int(piece.min()) for piece in self._unsat.pieces(0, self.steps + 1))

    def score_at(self, step: int) -> Score:
        return self._scores_between(step, step + 1)[0]

    def best_step(self) -> int:
        """The first with the best score. A fork's columns are not copied for this."""
        end = self.steps + 1
        starts = range(0, end, BLOCK)
        bests = (at + self._scores_between(at, min(at + BLOCK, end)).argmin() for at in starts)
        return min(bests, key=self.score_at)

    def _scores_between(self, start: int, stop: int) -> Scores:
        if not self.formula.objective.has_soft:
            return Scores.without_costs(self._unsat.read(start, stop))
        return Scores(self._hard.read(start, stop), self._costs.read(start, stop))

    def count_events(self, kind: Kind) -> int:
        """How many steps have one."""
        last, bit = self.steps, kind.bit
        if kind == Kind.LOCAL_MINIMUM:
            self._find_minima(last)
        return sum(int(np.count_nonzero(part & bit)) for part in _blocks(self._events, last + 1))

    def count_operations(self) -> Array:
        counts = np.zeros(OPERATIONS, np.int64)
        for words in _blocks(self._tape, self._position(self.steps + 1)):
            counts += np.bincount(operation_of(words), minlength=OPERATIONS)
        return counts

    def leg_at(self, step: int) -> Leg:
        return self.legs[bisect_right(self.legs, step, key=lambda leg: leg.first_step) - 1]

    def steps_with(self, kind: Kind) -> Array:
        return np.flatnonzero(self._events_for(kind) & kind.bit)

    def find(self, kind: Kind, after: int, direction: int = 1) -> int | None:
        """The nearest step with an event, after a step or (direction -1) before it."""
        events = self._events_for(kind)
        ahead = events[after + 1 :] if direction > 0 else events[: max(after, 0)][::-1]
        for start in range(0, len(ahead), STEPS_PER_REPLAY):
            hits = np.flatnonzero(ahead[start : start + STEPS_PER_REPLAY] & kind.bit)
            if len(hits):
                first = after + 1 if direction > 0 else len(ahead) - 1
                return first + direction * (start + int(hits[0]))
        return None

    def words(self, first: int, last: int) -> Array:
        """The tape of the steps from `first` to `last`, both included."""
        checkpoint()  # cancellation point for long replays and analyses
        return self._tape.read(self._position(first), self._position(last + 1))

    def operations(self, first: int, last: int) -> Operations:
        words = self.words(first, last)
        parts = words & 1, operation_of(words), value_of(words)
        ends, codes, values = (part.astype(np.int32) for part in parts)
        return Operations(first + np.cumsum(ends) - ends, codes, values)

    def changes(self, first: int, last: int) -> Operations:
        """Every change to the cell in these steps: flips, and what restarts set."""
        return self.operations(first, last).only(Op.FLIP, Op.SET)

    def begin(self, leg: Leg) -> None:
        self.legs = [*(old for old in self.legs if old.first_step < leg.first_step), leg]

    def append(
        self, chunk: Chunk, state: State, goal: int = 0, most_bytes: int = RUN_BYTES
    ) -> None:
        """Add the steps that have just brought an engine to `state`, on its way to step `goal`.

        After a MemoryError, or a checkpoint that refuses, the trace is as it was.
        """
        with self._lock:
            first, ranked = self.steps + 1, bool(state.tally.keeps_ranks)
            additions = self._additions(chunk, ranked)
            for column, values in additions.items():
                if not column.has_room(len(values), dtype := column.dtype_for(values)):
                    growth = self._growth(len(chunk.ends), goal, most_bytes)
                    self._make_room(column, len(values), dtype, growth)
            for column, values in additions.items():
                column.fill(values)
            if ranked and self._minima_known == first:
                self._minima_known += len(chunk.ends)
            self.refuted |= bool(state.tally.refuted)
            self.steps += len(chunk.ends)
            self._work += chunk.work
            with suppress(MemoryError):  # a keyframe only saves time
                self._consider_keyframe(state)

    def prefix(self, step: int) -> "Trace":
        """A trace that shares the steps up to this one, and can go on differently."""
        with self._lock:
            other = copy.copy(self)
            for name, column in self._columns().items():
                setattr(other, name, column.prefix(step + 1))
            other._tape = self._tape.prefix(self._position(step + 1))
            other._marks = self._marks.prefix(step // STEPS_PER_MARK + 1)
        other.steps, other.refuted = step, self.refuted and step == self.steps
        other.legs = [leg for leg in self.legs if leg.first_step <= step]
        other.keyframes = [keyframe for keyframe in self.keyframes if keyframe.step <= step]
        other._keyframe_bytes = self._keyframe_bytes[: len(other.keyframes)]
        other._shared_steps, other._shared_keyframes = step + 1, len(other.keyframes)
        other._minima_known = min(self._minima_known, step + 1)
        other._lock, other._minima_engine, other._work = threading.RLock(), None, WORK_PER_KEYFRAME
        return other

    def seek(self, step: int, engine: Engine | None = None) -> Engine:
        """An engine in the state after a step. Pass the last one back, to save work."""
        keyframe = self.keyframes[bisect_right(self.keyframes, step, key=lambda k: k.step) - 1]
        if engine is None:
            engine = Engine(self.formula, EVERYTHING, keyframe)
        elif not keyframe.step <= engine.step <= step:
            engine.restore(keyframe)
        while engine.step < step:
            last = min(step, engine.step + STEPS_PER_REPLAY)
            for _ in engine.replay(self.words(engine.step + 1, last)):
                pass
        return engine

    def _columns(self) -> dict[str, Column]:
        return {name: column for name, column in vars(self).items() if isinstance(column, Column)}

    def _events_for(self, kind: Kind) -> Array:
        return self.events if kind == Kind.LOCAL_MINIMUM else self.recorded_events

    def _position(self, step: int) -> int:
        """Where a step's words begin."""
        marks, tape = self._marks, self._tape
        mark = min(step // STEPS_PER_MARK, len(marks) - 1)
        start, skipped = marks[mark], step - mark * STEPS_PER_MARK
        if skipped == 0:
            return start
        stretch = tape.read(start, marks[mark + 1] if mark + 1 < len(marks) else len(tape))
        return start + int(np.flatnonzero(stretch & 1)[skipped - 1]) + 1

    def _additions(self, chunk: Chunk, ranked: bool) -> dict[Column, Array]:
        marked = np.arange(-(self.steps + 1) % STEPS_PER_MARK, len(chunk.ends), STEPS_PER_MARK)
        additions = {
            self._tape: chunk.tape,  # before the marks, which readers follow into it
            self._marks: len(self._tape) + (marked > 0) * chunk.ends[marked - 1].astype(int),
            self._unsat: chunk.unsat,
            self._events: chunk.events,
            self._reasons: chunk.reasons,
            self._subjects: chunk.subjects,
        }
        if self.formula.objective.has_soft:
            additions |= {self._hard: chunk.scores.hard, self._costs: chunk.scores.cost}
        if self.has_weights:
            additions[self._overlap] = chunk.overlap if ranked else chunk.unsat
        elif ranked and (_shows_weights(chunk) or self.formula.objective.has_soft):
            checkpoint(8 * self.steps)  # the first weight gives every earlier step an overlap
            so_far = self._unsat.pieces(0, self.steps + 1)
            additions[self._overlap] = np.concatenate([*so_far, chunk.overlap], dtype=np.float32)
        return additions

    def _growth(self, new_steps: int, goal: int, most_bytes: int) -> float:
        """Allocation costs a fifth as much as searching, so columns grow rarely: past
        the goal, since later steps may be longer, but not past where the budget will be spent."""
        if goal > self.steps + new_steps:
            goal = min(2 * goal, most_bytes * (self.steps + 1) // max(self.nbytes, 1) or goal)
        own_steps = self.steps + 1 + new_steps - self._shared_steps
        wanted = 1.02 * (goal - self._shared_steps) / max(own_steps, 1)
        return min(max(wanted, MIN_GROWTH), MAX_GROWTH)

    def _make_room(self, column: Column, count: int, dtype: Any, growth: float) -> None:
        """On a MemoryError, retry with less growth, until growing is not worth its copy."""
        while not column.has_room(count, dtype):
            _headroom = np.empty(min(HEADROOM, 4 * self.own_bytes), np.uint8)
            try:
                column.make_room(count, dtype, growth)
            except MemoryError:
                if (growth := growth**0.5) < 1.02:
                    raise
            del _headroom

    def _consider_keyframe(self, state: State) -> None:
        if self._work < WORK_PER_KEYFRAME or state.tally.is_paused:
            return
        size, previous = keyframe_bytes(state), self.keyframes[-1]
        bytes_per_step = 6 if self.has_weights else 0.75  # what keyframes may add to a trace
        is_overdue = state.tally.adds_clauses and size * WORK_PER_BYTE <= self._work
        if is_overdue or size <= bytes_per_step * (self.steps - previous.step):
            keyframe = Keyframe.of(state, previous)
            size += keyframe.bytes_added_since(previous)
            self._keyframe_bytes.append(self._keyframe_bytes[-1] + size)
            self.keyframes.append(keyframe)
            self._work = 0

    def _find_minima(self, last: int) -> None:
        """Mark the local minima of algorithms that did not look for them."""
        while self._minima_known <= last:
            with self._lock:
                first = self._minima_known
                if first > last:
                    break
                self._minima_engine = self.seek(first - 1, self._minima_engine)
                words = self.words(first, min(last, first + STEPS_PER_REPLAY))
                for chunk in self._minima_engine.replay(words):
                    self._events.overwrite(self._minima_known, chunk.events)
                    self._minima_known += len(chunk.events)


def _shows_weights(chunk: Chunk) -> bool:
    return bool((chunk.overlap != chunk.unsat).any() or (chunk.events & Kind.WEIGHT_BUMP.bit).any())


def _blocks(column: Column, stop: int) -> Iterator[Array]:
    return (column.read(start, min(start + BLOCK, stop)) for start in range(0, stop, BLOCK))


def rebuilt(
    formula: Formula, tape: Array, reasons: Array, subjects: Array, legs: list[Leg], most_bytes: int
) -> Trace:
    """The trace of a tape from elsewhere. `reasons` and `subjects` have one entry per step."""
    blocks = list(_whole_steps(tape))
    if not len(reasons) == len(subjects) == sum(np.count_nonzero(b & 1) for b in blocks) > 0:
        raise InputError("The steps and their reasons do not match.")
    trace, engine = Trace(formula), Engine(formula, EVERYTHING)
    trace.legs = legs
    for chunk in (chunk for block in blocks for chunk in engine.replay(block)):
        checkpoint()
        rows = slice(trace.steps + 1, engine.step + 1)
        why, about = reasons[rows].astype(np.uint16), subjects[rows].astype(np.uint32)
        chunk = chunk._replace(reasons=why, subjects=about)
        trace.append(chunk, engine.state, len(reasons), 2 * most_bytes)
        if trace.nbytes + engine.added_bytes > 2 * most_bytes:
            raise InputError(f"The run is past the limit of {most_bytes // MEGABYTE:,} MB.")
    return trace


def _whole_steps(tape: Array) -> Iterator[Array]:
    """A tape in blocks, each of which ends where a step does."""
    start = 0
    for edge in range(BLOCK, len(tape), BLOCK):
        if len(ends := np.flatnonzero(tape[edge - BLOCK : edge] & 1)):
            stop = edge - BLOCK + int(ends[-1]) + 1
            yield tape[start:stop]
            start = stop
    yield tape[start:]
