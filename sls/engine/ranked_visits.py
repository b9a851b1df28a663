"""A flip's visits to its clauses where ranks are kept: each score is ranked as it changes."""

from sls.engine.added_index import added_occurrences_of
from sls.engine.clauses import (
    clause_at,
    critical_variable,
    occurrences_of,
    places_of,
    support_from,
    true_count,
    variable_at,
    weight_of,
)
from sls.engine.false_clauses import add_false_clause, remove_false_clause
from sls.engine.jit.compiler import kernel, rare_kernel
from sls.engine.jit.processor_hints import seldom, select
from sls.engine.ranks import add_change
from sls.engine.state import NONE, State


@kernel
def visit_ranked(state: State, literal: int) -> None:
    """A literal has become true."""
    for occurrence in occurrences_of(state, literal):
        gain(state, clause_at(state, occurrence), abs(literal))
    for occurrence in occurrences_of(state, -literal):
        lose(state, clause_at(state, occurrence), abs(literal))
    if seldom(state.tally.clauses > state.tally.originals):
        visit_added(state, literal)


@rare_kernel
def visit_added(state: State, literal: int) -> None:
    gaining, losing = added_occurrences_of(state, literal), added_occurrences_of(state, -literal)
    for occurrence in gaining:
        gain(state, state.added_occurrences[occurrence], abs(literal))
    for occurrence in losing:
        lose(state, state.added_occurrences[occurrence], abs(literal))
    state.tally.work += 2 * (len(gaining) + len(losing))  # they are longer, and seldom cached


@kernel
def gain(state: State, clause: int, variable: int) -> None:
    """The variable's literal in a clause has become true."""
    count, critical = true_count(state, clause), critical_variable(state, clause)
    state.support[clause] += support_from(variable)
    if count == 0:
        remove_false_clause(state, clause)
        score_false(state, clause, -1)
        depend(state, clause, variable, +1)
    else:
        depend_if(count == 1, state, clause, critical, -1)


@kernel
def lose(state: State, clause: int, variable: int) -> None:
    """The variable's literal in a clause has become false."""
    state.support[clause] -= support_from(variable)
    count, critical = true_count(state, clause), critical_variable(state, clause)
    if count == 0:
        depend(state, clause, variable, -1)
        add_false_clause(state, clause)
        score_false(state, clause, +1)
    else:
        depend_if(count == 1, state, clause, critical, +1)


@kernel
def depend(state: State, clause: int, variable: int, sign: int) -> None:
    """A clause starts (+1) or stops (-1) depending on one variable alone."""
    state.breaks[variable] += sign
    add_change(state, variable, sign * weight_of(state, clause))
    if seldom(state.tally.keeps_blockers):
        state.blockers[variable] += sign * state.island[clause]


@kernel
def depend_if(critical: bool, state: State, clause: int, variable: int, sign: int) -> None:
    """Without a branch: where the variable is not critical, NONE gains 0."""
    depend(state, clause, select(critical, variable, NONE), select(critical, sign, 0))


@kernel
def score_false(state: State, clause: int, sign: int) -> None:
    """A clause starts (+1) or stops (-1) being false: any of its variables would make it."""
    weight = sign * weight_of(state, clause)
    state.tally.overlap += weight
    for place in places_of(state, clause):
        variable = variable_at(state, place)
        state.makes[variable] += sign
        add_change(state, variable, -weight)
        if seldom(state.tally.keeps_involved) and state.makes[variable] == (sign > 0):
            involve(state, variable, sign)


@kernel
def involve(state: State, variable: int, sign: int) -> None:
    """A variable gets its first false clause (+1), or loses its last (-1)."""
    tally = state.tally
    if sign > 0:
        state.involved[tally.involved_count] = variable
        state.involved_places[variable] = tally.involved_count
    else:
        last = state.involved[tally.involved_count - 1]
        state.involved[state.involved_places[variable]] = last
        state.involved_places[last] = state.involved_places[variable]
    tally.involved_count += sign
