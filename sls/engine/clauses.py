"""Reading clauses and literals out of the state."""

from sls.engine.jit.compiler import kernel
from sls.engine.jit.processor_hints import select
from sls.engine.state import NONE, State
from sls.model import literals

COUNT_MASK = (1 << 32) - 1

slot_of, variable_of = kernel(literals.slot_of), kernel(literals.variable_of)


@kernel
def places_of(state: State, clause: int) -> range:
    """Where a clause's literals are in `state.literals`. They count as read."""
    state.tally.literals_read += length_of(state, clause)
    return range(state.offsets[clause], state.offsets[clause + 1])


@kernel
def length_of(state: State, clause: int) -> int:
    return state.offsets[clause + 1] - state.offsets[clause]


@kernel
def variable_at(state: State, place: int) -> int:
    return abs(state.literals[place])


@kernel
def false_clause(state: State, index: int) -> int:
    return state.false_clauses[index]


@kernel
def occurrences_of(state: State, literal: int) -> range:
    """Where a literal's original clauses are in `state.occurrences`."""
    slot = slot_of(literal)
    return range(state.occurrence_offsets[slot], state.occurrence_offsets[slot + 1])


@kernel
def all_occurrences_of(state: State, variable: int) -> range:
    """Those of both its literals, which lie side by side."""
    return range(occurrences_of(state, variable).start, occurrences_of(state, -variable).stop)


@kernel
def clause_at(state: State, occurrence: int) -> int:
    return state.occurrences[occurrence]


@kernel
def true_literal(state: State, variable: int) -> int:
    return variable if state.cell[variable] else -variable


@kernel
def is_true(state: State, literal: int) -> bool:
    return state.cell[abs(literal)] == (literal > 0)


@kernel
def support_from(variable: int) -> int:
    """What one true literal adds to a clause's support."""
    return variable << 32 | 1


@kernel
def true_count(state: State, clause: int) -> int:
    return state.support[clause] & COUNT_MASK


@kernel
def critical_variable(state: State, clause: int) -> int:
    """The variable that a clause with one true literal depends on."""
    return state.support[clause] >> 32


@kernel
def sole_support(state: State, clause: int) -> int:
    """The variable that a clause depends on, or else NONE. It takes no branch."""
    return select(true_count(state, clause) == 1, critical_variable(state, clause), NONE)


@kernel
def weight_of(state: State, clause: int) -> int:
    return state.tally.base_weight + state.extra[clause]


@kernel
def is_soft(state: State, clause: int) -> bool:
    return state.tally.soft_count > 0 and state.is_soft[clause]


@kernel
def is_light(state: State, clause: int) -> bool:
    """Whether a soft clause may still gain weight: see soft_weights.py."""
    return weight_of(state, clause) < state.shares[clause] + state.tally.headroom
