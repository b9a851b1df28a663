"""The list of false clauses."""

from sls.engine.jit.compiler import kernel
from sls.engine.state import State


@kernel
def add_false_clause(state: State, clause: int) -> None:
    tally = state.tally
    state.false_clauses[tally.false_count] = clause
    state.false_places[clause] = tally.false_count
    tally.false_count += 1
    tally.unsat += clause <= tally.originals


@kernel
def remove_false_clause(state: State, clause: int) -> None:
    tally = state.tally
    tally.false_count -= 1
    last = state.false_clauses[tally.false_count]
    state.false_clauses[state.false_places[clause]] = last
    state.false_places[last] = state.false_places[clause]
    tally.unsat -= clause <= tally.originals
