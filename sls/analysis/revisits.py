"""Which steps return to a cell that the run has been in before."""

import threading
from functools import lru_cache
from weakref import WeakKeyDictionary

import numpy as np

from sls.engine.jit.compiler import entry, unchecked
from sls.engine.tape import Op, operation_of, value_of
from sls.model.arrays import Array
from sls.runs.column import Column
from sls.runs.trace import STEPS_PER_REPLAY, Trace

MAX_CELLS = 1 << 20  # the table is cleared at this size, to stay within 16 MB


@lru_cache(maxsize=4)
def fingerprints(variables: int) -> Array:
    """Zobrist keys: a random word per variable, whose XOR hashes a set of variables."""
    return np.random.default_rng(0).integers(1, 2**63, variables + 1)


class VisitedCells:
    """A hash set of visited cells. Feed it a run's tape from step 1 on, in pieces of any size."""

    def __init__(self, variables: int) -> None:
        self._fingerprints = fingerprints(variables)
        self._cell = self._fingerprints[0]  # not 0, which marks an empty slot
        self._table, self._count = np.zeros(1 << 10, np.int64), 0
        self._remember(np.array([self._cell]))

    def feed(self, tape: Array) -> Array:
        """Per step: whether it moved, and to a cell seen before."""
        operations = operation_of(tape)
        moves = (operations == Op.FLIP) | (operations == Op.SET)
        changes = np.append(self._cell, self._fingerprints[value_of(tape) * moves] * moves)
        cells = np.bitwise_xor.accumulate(changes)[np.append(True, tape & 1 == 1)]
        self._cell = cells[-1]
        moved = cells[1:] != cells[:-1]
        moved[moved] = self._remember(cells[1:][moved])
        return moved

    def _remember(self, cells: Array) -> Array:
        known, done = np.zeros(len(cells), np.bool_), 0
        while done < len(cells):
            if 2 * self._count == len(self._table):
                self._make_room()
            room = len(self._table) // 2 - self._count
            taken, added = _look_up(self._table, cells[done:], known[done:], room)
            done, self._count = done + taken, self._count + added
        return known

    def _make_room(self) -> None:
        kept = self._table[self._table != 0] if self._count < MAX_CELLS else self._table[:0]
        self._table, self._count = np.zeros(min(4 * len(self._table), 2 * MAX_CELLS), np.int64), 0
        self._remember(kept)


@entry
def _look_up(table: Array, cells: Array, known: Array, room: int) -> tuple[int, int]:
    """Find or enter cells in a hash table, until `room` are new. Returns how many of each."""
    slots, wanted, found = unchecked(table), unchecked(cells), unchecked(known)
    mask, index, added = len(table) - 1, 0, 0
    while index < len(cells) and added < room:
        slot = wanted[index] & mask
        while slots[slot] != 0 and slots[slot] != wanted[index]:
            slot = slot + 1 & mask
        found[index] = slots[slot] != 0
        added += slots[slot] == 0
        slots[slot] = wanted[index]
        index += 1
    return index, added


class _Progress:
    def __init__(self, variables: int) -> None:
        self.memory, self.flags, self.lock = VisitedCells(variables), Column(bool), threading.Lock()
        self.flags.extend(np.zeros(1, np.bool_))


_PROGRESS: WeakKeyDictionary[Trace, _Progress] = WeakKeyDictionary()


def revisits(trace: Trace, last: int | None = None) -> Array:
    """Per step up to `last`: whether it is a revisit. Only new steps cost anything."""
    last = trace.steps if last is None else last
    progress = _PROGRESS.get(trace) or _PROGRESS.setdefault(
        trace, _Progress(trace.formula.variables)
    )
    while len(progress.flags) <= last:
        with progress.lock:
            first = len(progress.flags)
            words = trace.words(first, max(first - 1, min(last, first + STEPS_PER_REPLAY)))
            progress.flags.extend(progress.memory.feed(words))
    return progress.flags.values[: last + 1]
