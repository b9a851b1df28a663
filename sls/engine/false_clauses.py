"""The list of false clauses, in which the hard ones come first, and the score that it gives."""

from sls.engine.clauses import is_light
from sls.engine.jit.compiler import kernel
from sls.engine.state import State


@kernel
def add_false_clause(state: State, clause: int) -> None:
    tally = state.tally
    place = tally.false_count
    if tally.soft_count:
        if state.is_soft[clause]:
            count_soft(state, clause, +1)
        elif tally.false_soft:
            place -= tally.false_soft
            put(state, state.false_clauses[place], tally.false_count)
    put(state, clause, place)
    tally.false_count += 1
    tally.unsat += clause <= tally.originals


@kernel
def remove_false_clause(state: State, clause: int) -> None:
    tally = state.tally
    tally.false_count -= 1
    place = state.false_places[clause]
    if tally.soft_count:
        if state.is_soft[clause]:
            count_soft(state, clause, -1)
        elif tally.false_soft:
            put(state, state.false_clauses[false_hard_count(state)], place)
            place = false_hard_count(state)
    put(state, state.false_clauses[tally.false_count], place)
    tally.unsat -= clause <= tally.originals


@kernel
def put(state: State, clause: int, place: int) -> None:
    state.false_clauses[place] = clause
    state.false_places[clause] = place


@kernel
def count_soft(state: State, clause: int, sign: int) -> None:
    state.tally.false_soft += sign
    state.tally.false_light += sign * is_light(state, clause)
    state.tally.cost += sign * state.costs[clause]


@kernel
def false_hard_count(state: State) -> int:
    """Where the soft clauses begin in the list. Added clauses count as hard."""
    return state.tally.false_count - state.tally.false_soft


@kernel
def score_of(state: State) -> tuple[int, int]:
    """The false hard clauses of the formula, and the cost."""
    return state.tally.unsat - state.tally.false_soft, state.tally.cost


@kernel
def is_feasible(state: State) -> bool:
    return state.tally.unsat == state.tally.false_soft


@kernel
def is_at_goal(state: State) -> bool:
    return is_feasible(state) and state.tally.cost == state.tally.goal_cost
