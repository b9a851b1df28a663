"""Unit propagation with two watched literals a clause (Moskewicz and others 2001).

A clause can force a literal only once all its others are false. So it watches two that are not,
and is visited only when one of those becomes false. Taking literals back moves no watch.
A soft clause forces nothing: it only wishes for its last literal.
"""

from typing import NamedTuple

import numpy as np

from sls.engine.clauses import is_soft, length_of, slot_of
from sls.engine.flip import assign
from sls.engine.jit.compiler import kernel, new_record, rare_kernel
from sls.engine.random_numbers import random_below
from sls.engine.state import NONE, State
from sls.model.arrays import Array
from sls.model.formula import Formula

LONG_CLAUSE = 16  # literals
WISHES_COMPARED = 15


class Tally:
    undos: int
    length: int  # of the trail
    propagated: int  # how many of its literals have been propagated
    wish_count: int


class Trail(NamedTuple):
    """A partial assignment, kept apart from the cell. Clause c owns watches 2c and 2c + 1."""

    literals: Array  # those made true, oldest first
    member: Array  # per literal slot: whether it is in `literals`
    watched: Array  # per watch: its literal
    first_watch: Array  # per literal slot: a watch on it, or NONE
    next_watch: Array  # per watch: another on the same literal, or NONE
    scanned_to: Array  # per long clause: the place of the last spare literal that was found,
    scanned_in: Array  # and how many undos there had been by then
    wishes: Array  # watches on the last literals of soft clauses
    tally: Tally


def new_trail(formula: Formula) -> Trail:
    slots, watches = 2 * formula.variables + 2, 2 * formula.clause_count + 2
    return Trail(
        literals=np.zeros(formula.variables, np.int32),
        member=np.zeros(slots, np.bool_),
        watched=np.zeros(watches, np.int32),
        first_watch=np.zeros(slots, np.int32),
        next_watch=np.zeros(watches, np.int32),
        scanned_to=np.zeros(formula.clause_count + 1, np.int32),
        scanned_in=np.zeros(formula.clause_count + 1, np.int64),
        wishes=np.zeros(len(formula.objective.soft_clauses) + 1, np.int32),
        tally=new_record(Tally),
    )


@kernel
def holds(trail: Trail, literal: int) -> bool:
    return trail.member[slot_of(literal)]


@kernel
def is_open(trail: Trail, literal: int) -> bool:
    """Whether its variable has no value yet."""
    return not holds(trail, literal) and not holds(trail, -literal)


@kernel
def push(trail: Trail, literal: int) -> bool:
    """Make a literal true, unless it has a value. Returns whether it is true now."""
    if is_open(trail, literal):
        trail.member[slot_of(literal)] = True
        trail.literals[trail.tally.length] = literal
        trail.tally.length += 1
    return holds(trail, literal)


@kernel
def force(state: State, trail: Trail, watch: int) -> bool:
    """A watch is on the only literal that its clause has left.

    Returns False if that makes a hard clause false."""
    if not is_soft(state, watch >> 1):
        return push(trail, trail.watched[watch])
    if is_open(trail, trail.watched[watch]):
        trail.wishes[trail.tally.wish_count] = watch
        trail.tally.wish_count += 1
    return True


@kernel
def undo(trail: Trail, size: int) -> None:
    """Unassign all but the first `size` literals."""
    for index in range(size, trail.tally.length):
        trail.member[slot_of(trail.literals[index])] = False
    trail.tally.length = trail.tally.propagated = size
    trail.tally.undos += 1
    trail.tally.wish_count = 0


@rare_kernel
def begin_trail(state: State, trail: Trail) -> bool:
    """Start again from the unit clauses alone. Returns False if a clause is false already."""
    undo(trail, 0)
    trail.member[0] = True  # the literal of tautologies
    for slot in range(2 * state.tally.variables + 2):
        trail.first_watch[slot] = NONE
    consistent = True
    for clause in range(1, state.tally.originals + 1):
        length, first = length_of(state, clause), state.offsets[clause]
        if length > 1:
            attach(trail, 2 * clause, state.literals[first])
            attach(trail, 2 * clause + 1, state.literals[first + 1])
        elif length == 0:
            consistent &= is_soft(state, clause)
        else:
            trail.watched[2 * clause] = state.literals[first]
            consistent &= force(state, trail, 2 * clause)
    state.tally.work += state.tally.variables + state.tally.originals
    return consistent


@rare_kernel
def propagate(state: State, trail: Trail) -> bool:
    """Push all that the trail forces. A false clause stops it, with False; it can be resumed."""
    while trail.tally.propagated < trail.tally.length:
        trail.tally.propagated += 1
        if not visit_watches(state, trail, -trail.literals[trail.tally.propagated - 1]):
            return False
    return True


@kernel
def assume(state: State, trail: Trail, literal: int) -> bool:
    """Push a literal and all that it forces. Returns False if that makes a clause false."""
    return push(trail, literal) and propagate(state, trail)


@kernel
def visit_watches(state: State, trail: Trail, lost: int) -> bool:
    """Move each watch off a false literal. One that cannot move forces its clause's other one."""
    watch, consistent = trail.first_watch[slot_of(lost)], True
    trail.first_watch[slot_of(lost)] = NONE
    while watch != NONE:
        following, other = trail.next_watch[watch], trail.watched[watch ^ 1]
        spare = NONE if holds(trail, other) else spare_literal(state, trail, watch >> 1, other)
        attach(trail, watch, lost if spare == NONE else spare)
        if spare == NONE and not force(state, trail, watch ^ 1):
            consistent = False
        watch = following
        state.tally.work += 2
    return consistent


@kernel
def spare_literal(state: State, trail: Trail, clause: int, other: int) -> int:
    """The clause's first literal that is neither false nor watched, or NONE.

    Until an undo, none lies before the last one found. So a long clause is read once, not anew
    for each of its literals.
    """
    is_long = length_of(state, clause) > LONG_CLAUSE
    goes_on = is_long and trail.scanned_in[clause] == trail.tally.undos
    first = trail.scanned_to[clause] if goes_on else state.offsets[clause]
    for place in range(first, state.offsets[clause + 1]):
        literal = state.literals[place]
        if literal != other and not holds(trail, -literal):
            if is_long:
                trail.scanned_to[clause], trail.scanned_in[clause] = place, trail.tally.undos
            return literal
    return NONE


@kernel
def attach(trail: Trail, watch: int, literal: int) -> None:
    trail.watched[watch] = literal
    trail.next_watch[watch] = trail.first_watch[slot_of(literal)]
    trail.first_watch[slot_of(literal)] = watch


@rare_kernel
def randomize_with_propagation(state: State, trail: Trail, order: Array) -> None:
    """Give the variables random values in random order, with unit propagation after each."""
    begin_trail(state, trail)
    for index in range(state.tally.variables):
        while not propagate(state, trail) or grant_wish(state, trail):
            pass  # a false clause is left for the search to repair
        drawn = index + random_below(state, state.tally.variables - index)
        variable = order[drawn]
        order[drawn], order[index] = order[index], variable
        push(trail, variable if random_below(state, 2) else -variable)
        assign(state, variable, int(holds(trail, variable)))


@kernel
def grant_wish(state: State, trail: Trail) -> bool:
    """Push the literal of the costliest of a few soft clauses. Returns False if none is left."""
    count, wishes = trail.tally.wish_count, trail.wishes
    if count == 0:
        return False
    best = random_below(state, count)
    for _ in range(WISHES_COMPARED - 1):
        other = random_below(state, count)
        if state.costs[wishes[other] >> 1] > state.costs[wishes[best] >> 1]:
            best = other
    push(trail, trail.watched[wishes[best]])
    wishes[best] = wishes[count - 1]
    trail.tally.wish_count -= 1
    return True
