"""Each literal's added clauses, side by side in memory, so that a flip reads them in a row.

A literal's row has room for the next power of two. A full row moves to the end of the array, with
twice the room. So all rows, and the gaps they leave, take under four places for each occurrence.
"""

from sls.engine.clauses import length_of, places_of, slot_of
from sls.engine.jit.compiler import kernel, rare_kernel
from sls.engine.state import State


@kernel
def added_occurrences_of(state: State, literal: int) -> range:
    """Where a literal's added clauses are in `state.added_occurrences`, the newest first."""
    start, size = state.added_starts[slot_of(literal)], state.added_sizes[slot_of(literal)]
    return range(start + size - 1, start - 1, -1)


@kernel
def index_added_clause(state: State, clause: int) -> None:
    for place in places_of(state, clause):
        slot = slot_of(state.literals[place])
        size = state.added_sizes[slot]
        if size & size - 1 == 0:
            move_row(state, slot)
        state.added_occurrences[state.added_starts[slot] + size] = clause
        state.added_sizes[slot] = size + 1
    state.tally.longest = max(state.tally.longest, length_of(state, clause))


@rare_kernel
def move_row(state: State, slot: int) -> None:
    old, new, size = state.added_starts[slot], state.tally.added_end, state.added_sizes[slot]
    for index in range(size):
        state.added_occurrences[new + index] = state.added_occurrences[old + index]
    state.added_starts[slot] = new
    state.tally.added_end += max(2 * size, 1)


@kernel
def clear_added(state: State) -> None:
    state.tally.added_end = 0
    for slot in range(2 * state.tally.variables + 2):
        state.added_sizes[slot] = 0
