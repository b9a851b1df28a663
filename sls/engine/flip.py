"""The flip. It visits the clauses of the flipped variable, and nothing else."""

from sls.engine.clauses import (
    all_occurrences_of,
    clause_at,
    true_literal,
)
from sls.engine.jit.compiler import kernel, rare_kernel
from sls.engine.jit.processor_hints import prefetch
from sls.engine.plain_visits import Keep, visit_plain
from sls.engine.random_numbers import random_below
from sls.engine.ranked_visits import visit_ranked
from sls.engine.shortlist import keeps_level
from sls.engine.state import State
from sls.engine.tape import Op, record

CACHED_CLAUSES = 20_000  # with more, a flip spends most of its time waiting for memory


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
def randomize(state: State) -> None:
    """Go to a random cell."""
    for variable in range(1, state.tally.variables + 1):
        assign(state, variable, random_below(state, 2))


@kernel
def toggle(state: State, variable: int) -> None:
    state.cell[variable] ^= 1
    literal = true_literal(state, variable)
    if state.tally.originals > CACHED_CLAUSES:
        fetch_clauses_of(state, variable)
    if not state.tally.keeps_ranks:
        visit_plain(state, literal, Keep.BREAKS)
    elif not state.tally.keeps_shortlist:
        visit_ranked(state, literal)
    elif keeps_level(state):
        visit_plain(state, literal, Keep.LEVEL)
    else:
        visit_plain(state, literal, Keep.DOWNHILL)
    state.tally.work += len(all_occurrences_of(state, variable))


@kernel
def fetch_clauses_of(state: State, variable: int) -> None:
    """Prefetch all of them, so that the cache misses overlap."""
    for occurrence in all_occurrences_of(state, variable):
        prefetch(state.support, clause_at(state, occurrence))
        if state.tally.keeps_ranks:
            prefetch(state.extra, clause_at(state, occurrence))
