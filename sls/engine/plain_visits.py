"""A flip's visits to its clauses where no ranks are kept, or only a shortlist.

Which clauses turn true or false is unpredictable. So the visits have no branch, and only
note those clauses, to be dealt with afterwards.
"""

from enum import IntEnum

from sls.engine.clauses import (
    clause_at,
    occurrences_of,
    places_of,
    sole_support,
    support_from,
    true_count,
    variable_at,
    weight_of,
)
from sls.engine.false_clauses import add_false_clause, remove_false_clause
from sls.engine.jit.compiler import kernel
from sls.engine.jit.processor_hints import select
from sls.engine.shortlist import shortlist_if_good
from sls.engine.state import NONE, State


class Keep(IntEnum):
    """What the visits keep up to date. Callers pass a constant, so that the rest costs nothing."""

    BREAKS = 0
    DOWNHILL = 1  # the scores, and a shortlist of the flips that gain
    LEVEL = 2  # as DOWNHILL, with the makes, and level flips in false clauses too


@kernel
def visit_plain(state: State, literal: int, keep: Keep) -> None:
    """A literal has become true."""
    variable, turned = abs(literal), 0
    for occurrence in occurrences_of(state, literal):
        clause = state.turned[turned] = clause_at(state, occurrence)
        turned += true_count(state, clause) == 0
        update_critical(state, clause, -1, keep)
        state.support[clause] += support_from(variable)
    made = turned
    for occurrence in occurrences_of(state, -literal):
        clause = state.turned[turned] = clause_at(state, occurrence)
        state.support[clause] -= support_from(variable)
        update_critical(state, clause, +1, keep)
        turned += true_count(state, clause) == 0
    change = state.change[variable]
    for index in range(made):
        remove_false_clause(state, state.turned[index])
        count_false(state, state.turned[index], -1, keep)
    for index in range(made, turned):
        add_false_clause(state, state.turned[index])
        count_false(state, state.turned[index], +1, keep)
    if keep == Keep.BREAKS:
        state.breaks[variable] += made - (turned - made)
    else:
        state.tally.overlap += change
        state.change[variable] = -change  # to flip it back would undo just this
        shortlist_if_good(state, variable, keep == Keep.LEVEL)


@kernel
def update_critical(state: State, clause: int, sign: int, keep: Keep) -> None:
    """If a clause has one true literal, it starts (+1) or stops (-1) depending on that."""
    variable = sole_support(state, clause)
    if keep == Keep.BREAKS:
        state.breaks[variable] += sign  # those of NONE mean nothing
    else:
        state.change[variable] += sign * select(variable != NONE, weight_of(state, clause), 0)
        if sign < 0:
            shortlist_if_good(state, variable, keep == Keep.LEVEL)


@kernel
def count_false(state: State, clause: int, sign: int, keep: Keep) -> None:
    """A clause starts (+1) or stops (-1) being false."""
    if keep == Keep.BREAKS and not state.tally.needs_makes:
        return
    for place in places_of(state, clause):
        variable = variable_at(state, place)
        if keep != Keep.DOWNHILL:
            state.makes[variable] += sign
        if keep != Keep.BREAKS:
            state.change[variable] -= sign * weight_of(state, clause)
            if sign > 0:
                shortlist_if_good(state, variable, keep == Keep.LEVEL)
