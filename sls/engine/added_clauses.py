"""Making new clauses. A draft starts as a false clause, and stays false whatever is done to it."""

from sls.engine.added_index import added_occurrences_of, index_added_clause
from sls.engine.clauses import (
    clause_at,
    critical_variable,
    false_clause,
    length_of,
    occurrences_of,
    places_of,
    true_count,
    true_literal,
    variable_at,
)
from sls.engine.false_clauses import add_false_clause
from sls.engine.jit.compiler import kernel, rare_kernel
from sls.engine.ranked_visits import score_false
from sls.engine.state import NONE, UNIT, State
from sls.engine.tape import Op, record
from sls.engine.weights import reweigh


@rare_kernel
def begin_draft(state: State, clause: int) -> None:
    record(state, Op.DRAFT, clause)
    clear_draft(state)
    for place in places_of(state, clause):
        include(state, variable_at(state, place))


@rare_kernel
def resolve_draft(state: State, partner: int) -> None:
    """Resolve with a clause whose only true literal is on a variable of the draft."""
    record(state, Op.RESOLVE, partner)
    clash = critical_variable(state, partner)
    for place in places_of(state, partner):
        include(state, variable_at(state, place))
    kept = 0
    for index in range(state.tally.draft_length):
        state.draft[kept] = state.draft[index]
        kept += abs(state.draft[index]) != clash
    state.tally.draft_length = kept
    state.in_draft[clash] = False


@kernel
def extend_draft(state: State, variable: int) -> None:
    record(state, Op.EXTEND, variable)
    include(state, variable)


@rare_kernel
def add_draft(state: State, operation: int) -> bool:
    """Add the draft as a clause, and return True. If it is there already, it gains weight 1."""
    tally = state.tally
    duplicate = duplicate_of_draft(state)
    if duplicate != NONE:
        record(state, Op.REPEAT, duplicate)
        reweigh(state, duplicate, UNIT)
        return False
    tally.clauses += 1
    clause, start = tally.clauses, state.offsets[tally.clauses]
    record(state, operation, clause)
    for index in range(tally.draft_length):
        state.literals[start + index] = state.draft[index]
    state.offsets[clause + 1] = start + tally.draft_length
    state.support[clause] = state.extra[clause] = 0  # its number may have been used before
    state.is_heavy[clause] = False
    state.added_steps[clause] = tally.step
    index_added_clause(state, clause)
    add_false_clause(state, clause)
    score_false(state, clause, +1)
    tally.refuted |= tally.draft_length == 0
    return True


@kernel
def clear_draft(state: State) -> None:
    for index in range(state.tally.draft_length):
        state.in_draft[abs(state.draft[index])] = False
    state.tally.draft_length = 0


@kernel
def include(state: State, variable: int) -> None:
    if not state.in_draft[variable]:
        state.in_draft[variable] = True
        state.draft[state.tally.draft_length] = -true_literal(state, variable)
        state.tally.draft_length += 1


@kernel
def duplicate_of_draft(state: State) -> int:
    """The first clause with the draft's literals, or NONE.

    It would be false, and contain the draft's rarest literal. The shorter of those lists is read.
    """
    tally = state.tally
    if tally.draft_length == 0:
        return NONE
    literal = rarest_literal(state)
    own, added = occurrences_of(state, literal), added_occurrences_of(state, literal)
    tally.work += min(tally.false_count, len(own) + len(added))
    duplicate = NONE
    if tally.false_count < len(own) + len(added):
        for index in range(tally.false_count):
            duplicate = first_duplicate(state, duplicate, false_clause(state, index))
    else:
        for occurrence in own:
            duplicate = first_duplicate(state, duplicate, clause_at(state, occurrence))
        for occurrence in added:
            duplicate = first_duplicate(state, duplicate, state.added_occurrences[occurrence])
    return duplicate


@kernel
def rarest_literal(state: State) -> int:
    rarest, fewest = NONE, state.tally.clauses + 1
    for index in range(state.tally.draft_length):
        literal = state.draft[index]
        clauses = len(occurrences_of(state, literal)) + len(added_occurrences_of(state, literal))
        if clauses < fewest:
            rarest, fewest = literal, clauses
    return rarest


@kernel
def first_duplicate(state: State, duplicate: int, clause: int) -> int:
    return (
        clause
        if equals_draft(state, clause) and (duplicate == NONE or clause < duplicate)
        else duplicate
    )


@kernel
def equals_draft(state: State, clause: int) -> bool:
    if true_count(state, clause) or length_of(state, clause) != state.tally.draft_length:
        return False
    shared = 0
    for place in places_of(state, clause):
        shared += state.in_draft[variable_at(state, place)]
    return shared == state.tally.draft_length
