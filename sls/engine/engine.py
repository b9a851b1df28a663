"""Python's side of the engine: it calls a kernel, grows its buffers, and drains its log."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from sls.engine.keyframe import Keyframe
from sls.engine.loop import Phase, room_needed, work_done
from sls.engine.recount import recount
from sls.engine.replay import REFUSED, replay
from sls.engine.state import OPERATIONS, Needs, State, new_state, with_room
from sls.engine.tape import Op, operation_of, value_of
from sls.engine.weights import Forget
from sls.model import limits
from sls.model.arrays import Array, Cell
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.objective import Scores

EVERYTHING = Needs(ranks=True, weights=True)  # what a replay keeps
BYTES_PER_CLAUSE, BYTES_PER_LITERAL = 41, 16


class Chunk(NamedTuple):
    """Some steps from the log. The arrays are overwritten by the engine's next call."""

    tape: Array
    ends: Array
    unsat: Array
    scores: Scores
    overlap: Array
    events: Array
    reasons: Array
    subjects: Array
    work: int


class EarlierCell(NamedTuple):
    """A cell, kept as a later one and the operations between them. It is seldom asked for."""

    later: Cell
    words: Array

    def cell(self) -> Cell:
        changed = value_of(self.words[np.isin(operation_of(self.words), (Op.FLIP, Op.SET))])
        return self.later ^ (np.bincount(changed, minlength=len(self.later)) & 1).astype(np.uint8)


class OutOfRoom(InputError):
    """A run has reached a limit on its size."""


class Engine:
    def __init__(self, formula: Formula, needs: Needs, keyframe: Keyframe | None = None) -> None:
        self.state: State = new_state(formula, needs)
        self.tally = self.state.tally
        if keyframe is None:
            recount(self.state, False)
        else:
            self.restore(keyframe)

    @property
    def step(self) -> int:
        """The last step taken."""
        return int(self.tally.step) - 1

    @property
    def added_bytes(self) -> int:
        tally, offsets = self.tally, self.state.offsets
        literals = offsets[tally.clauses + 1] - offsets[tally.originals + 1]
        clauses = tally.clauses - tally.originals
        return BYTES_PER_CLAUSE * int(clauses) + BYTES_PER_LITERAL * int(literals)

    def restore(self, keyframe: Keyframe) -> None:
        self.state = keyframe.restored(self.state)

    def keep_ranks(self, wanted: bool, needs: Needs) -> None:
        """Have local minima noticed as they happen, even if the algorithm has no use for that."""
        ranks = wanted or needs.ranks
        if ranks != self.tally.keeps_ranks:
            self.tally.keeps_ranks = ranks
            recount(self.state, True)

    def search(self, entry: Callable[[State, Any], None], memory: Any, last_step: int) -> Chunk:
        """Run an algorithm for one time slice, to `last_step` at most."""
        tally = self.tally
        drops_them = tally.phase == Phase.JOINING and tally.next_forgets & Forget.ADDED
        is_full = tally.clauses - tally.originals > limits.ADDED_CLAUSES
        if is_full and not drops_them and not tally.is_paused:
            raise OutOfRoom(f"It reached the limit of {limits.ADDED_CLAUSES:,} added clauses.")
        self._prepare(last_step)
        entry(self.state, memory)
        return self._take_log()

    def replay(self, tape: Array, last_step: int = limits.STEPS) -> Iterator[Chunk]:
        """Apply the steps on a tape, to `last_step` at most."""
        tape = np.array(tape, np.uint32)
        self.tally.adds_clauses |= (operation_of(tape) == Op.DRAFT).any()
        position = 0
        while position < len(tape) and self.step < last_step:
            self._prepare(last_step)
            position = replay(self.state, tape, position)
            if position == REFUSED:
                raise InputError(f"Step {self.step + 1:,} does not fit the formula.")
            yield self._take_log()

    def cell_after(self, chunk: Chunk, row: int) -> EarlierCell:
        """The cell after a step of the latest chunk."""
        since = self.state.log.tape[chunk.ends[row] : self.tally.taped]
        return EarlierCell(self.state.cell.copy(), since.copy())

    def take_counts(self) -> Array:
        """How often each operation occurs in the steps that have ended since the last call."""
        counts = self.state.log.counts
        ended = counts.copy()
        if self.tally.is_paused:
            ended -= np.bincount(operation_of(self._paused_words()), minlength=OPERATIONS)
        counts -= ended
        return ended

    def _paused_words(self) -> Array:
        """What a paused step has put on the tape so far."""
        return self.state.log.tape[self._end_of_steps() : self.tally.taped]

    def _end_of_steps(self) -> int:
        steps = self.tally.logged
        return int(self.state.log.ends[steps - 1]) if steps else 0

    def _prepare(self, last_step: int) -> None:
        tally, kept = self.tally, 0
        if tally.is_paused:
            kept = len(words := self._paused_words())
            self.state.log.tape[:kept] = words
        tally.last_step, tally.taped = last_step, kept
        tally.logged = tally.work = tally.literals_read = 0
        if tally.is_paused or not tally.adds_clauses:
            return
        clauses, literals = map(int, room_needed(self.state))
        if literals > 2 * limits.LITERALS:
            raise OutOfRoom(
                f"Its next step might pass the limit of {2 * limits.LITERALS:,} literals."
            )
        if clauses > tally.clause_room or literals > tally.literal_room:
            originals = int(tally.originals), int(self.state.offsets[tally.originals + 1])
            room = 2 * clauses - originals[0] + 256, 2 * literals - originals[1] + 4096
            self.state = with_room(self.state, *room)

    def _take_log(self) -> Chunk:
        log, steps = self.state.log, int(self.tally.logged)
        columns = (log.ends, log.unsat, log.overlap, log.events, log.reasons, log.subjects)
        ends, unsat, overlap, events, reasons, subjects = (column[:steps] for column in columns)
        tape, work = log.tape[: self._end_of_steps()], int(work_done(self.state))
        has_costs = self.tally.soft_count > 0
        scores = Scores(log.hard, log.costs)[:steps] if has_costs else Scores.without_costs(unsat)
        return Chunk(tape, ends, unsat, scores, overlap, events, reasons, subjects, work)
