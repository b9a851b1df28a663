"""The one flip. It visits the clauses of the flipped variable, and nothing else."""

from sls.engine.chance import below
from sls.engine.clauses import (
    clause_at,
    critical_variable,
    occurrences_of,
    places_of,
    slot_of,
    support_from,
    true_count,
    true_literal,
    variable_at,
    weight_of,
)
from sls.engine.compiler import kernel, rare_kernel
from sls.engine.hints import only_if, prefetch
from sls.engine.ranks import add_change
from sls.engine.state import NONE, State
from sls.engine.tape import Op, record

CACHED_CLAUSES = 10_000  # with more, a flip spends most of its time waiting for memory


@kernel
def flip(state: State, variable: int) -> None:
    """Change one variable, as a move of the search."""
    record(state, Op.FLIP, variable)
    toggle(state, variable)


@rare_kernel
def assign(state: State, variable: int, value: int) -> None:
    """Give a variable a value. This is no move, and counts no flip."""
    if state.cell[variable] != value:
        record(state, Op.SET, variable)
        toggle(state, variable)


@rare_kernel
def scatter(state: State) -> None:
    """Go to a random cell."""
    for variable in range(1, state.tally.variables + 1):
        assign(state, variable, below(state, 2))


@kernel
def toggle(state: State, variable: int) -> None:
    state.cell[variable] ^= 1
    literal = true_literal(state, variable)
    gaining, losing = occurrences_of(state, literal), occurrences_of(state, -literal)
    if state.tally.originals > CACHED_CLAUSES:
        fetch_clauses_of(state, variable)
    for occurrence in gaining:
        gain(state, clause_at(state, occurrence), variable)
    for occurrence in losing:
        lose(state, clause_at(state, occurrence), variable)
    state.tally.work += len(gaining) + len(losing)
    if state.tally.clauses > state.tally.originals:
        toggle_added(state, literal)


@kernel
def fetch_clauses_of(state: State, variable: int) -> None:
    """Ask for all of them at once, so that the waits overlap."""
    both_signs = occurrences_of(state, variable).start, occurrences_of(state, -variable).stop
    for occurrence in range(*both_signs):
        prefetch(state.support, clause_at(state, occurrence))
        if state.tally.keeps_ranks:
            prefetch(state.extra, clause_at(state, occurrence))


@rare_kernel
def toggle_added(state: State, literal: int) -> None:
    place = state.newest[slot_of(literal)]
    while place != NONE:
        gain(state, state.owner[place], abs(literal))
        place = state.older[place]
        state.tally.work += 2
    place = state.newest[slot_of(-literal)]
    while place != NONE:
        lose(state, state.owner[place], abs(literal))
        place = state.older[place]
        state.tally.work += 2


@kernel
def gain(state: State, clause: int, variable: int) -> None:
    """The variable's literal in a clause has become true."""
    count, critical = true_count(state, clause), critical_variable(state, clause)
    state.support[clause] += support_from(variable)
    if count == 0:
        unlist_false(state, clause)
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
        list_false(state, clause)
    else:
        depend_if(count == 1, state, clause, critical, +1)


@kernel
def depend(state: State, clause: int, variable: int, sign: int) -> None:
    """A clause starts (+1) or stops (-1) depending on one variable alone."""
    state.breaks[variable] += sign
    if state.tally.keeps_ranks:
        add_change(state, variable, sign * weight_of(state, clause))
        if state.tally.keeps_blockers:
            state.blockers[variable] += sign * state.island[clause]


@kernel
def depend_if(critical: bool, state: State, clause: int, variable: int, sign: int) -> None:
    """Without a branch: where the variable is not critical, NONE gains 0."""
    depend(state, clause, only_if(critical, variable), only_if(critical, sign))


@kernel
def list_false(state: State, clause: int) -> None:
    tally = state.tally
    state.false_clauses[tally.false_count] = clause
    state.false_places[clause] = tally.false_count
    tally.false_count += 1
    count_false(state, clause, +1)


@kernel
def unlist_false(state: State, clause: int) -> None:
    tally = state.tally
    tally.false_count -= 1
    last = state.false_clauses[tally.false_count]
    state.false_clauses[state.false_places[clause]] = last
    state.false_places[last] = state.false_places[clause]
    count_false(state, clause, -1)


@kernel
def count_false(state: State, clause: int, sign: int) -> None:
    """A clause starts (+1) or stops (-1) being false: any of its variables would make it."""
    tally = state.tally
    tally.unsat += sign * (clause <= tally.originals)
    if not tally.keeps_makes:
        return
    weight = sign * weight_of(state, clause) if tally.keeps_ranks else 0
    tally.overlap += weight
    for place in places_of(state, clause):
        variable = variable_at(state, place)
        state.makes[variable] += sign
        if tally.keeps_ranks:
            add_change(state, variable, -weight)
        if tally.keeps_involved and state.makes[variable] == (sign > 0):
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
