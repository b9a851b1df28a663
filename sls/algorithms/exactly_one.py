"""Finding *choices*: disjoint sets of variables of which a solution has exactly one true.

Where sets overlap, the picture's squares go first, then its rows, and then sets whose variables are
numbered closely together.
"""

from weakref import WeakKeyDictionary

import numpy as np

from sls.algorithms.propagation import Trail, assume, begin_trail, holds, new_trail, propagate, undo
from sls.engine.clauses import places_of, variable_at
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import work_done
from sls.engine.state import Needs, State, new_state
from sls.model.arrays import Array, gather, offsets_of
from sls.model.formula import Formula
from sls.pictures import picture_of
from sls.pictures.clauses import all_alike

# Propagating from every variable can take quadratic time, so the proofs have a budget.
WORK_PER_LITERAL, LEAST_WORK = 20, 1 << 24

_FOUND: WeakKeyDictionary[Formula, Array] = WeakKeyDictionary()


def find_choices(formula: Formula) -> Array:
    """Per variable: the number of the clause that lists its choice, or 0 if it is in none.

    >>> find_choices(Formula([[1, 2], [-1, -2], [3, 4]])).tolist()
    [0, 1, 1, 0, 0]
    """
    if formula not in _FOUND:
        choice_of = np.zeros(formula.variables + 1, np.int32)
        for clause in _possible_choices(formula).tolist():
            variables = formula.table.clause(clause)
            if not choice_of[variables].any():
                choice_of[variables] = clause
        _FOUND[formula] = choice_of
    return _FOUND[formula]


def _possible_choices(formula: Formula) -> Array:
    """The clauses "one of these" that need no second one. They may overlap; the best are first."""
    table = formula.table
    lengths = np.diff(table.offsets)
    positives = np.diff(offsets_of(table.literals > 0)[table.offsets])
    clauses = np.flatnonzero((positives == lengths) & (lengths > 1) & ~formula.objective.is_soft)
    variables = table.literals[gather(table.offsets, clauses)[0]]
    offsets = offsets_of(lengths[clauses])
    is_square, is_row = _in_one_square_or_row(formula, variables, offsets)
    starts = offsets[:-1]
    span = np.maximum.reduceat(variables, starts) - np.minimum.reduceat(variables, starts) + 1
    order = np.lexsort((span / lengths[clauses], ~is_row, ~is_square))

    # People often leave out "at most one digit" where a second digit could satisfy nothing more.
    uses = np.bincount(table.literals[table.literals > 0])
    needs_no_second = np.add.reduceat(uses[variables] > 1, starts, dtype=np.int64) <= 1
    is_choice = (is_row & needs_no_second)[order]
    work = LEAST_WORK + WORK_PER_LITERAL * len(table.literals)
    clauses = clauses[order]
    mark_exclusive(new_state(formula, Needs()), new_trail(formula), clauses, is_choice, work)
    return clauses[is_choice]


def _in_one_square_or_row(formula: Formula, variables: Array, offsets: Array) -> list[Array]:
    """Per set of variables: whether the picture has it in one square, and whether in one row."""
    square_of, width = np.full(formula.variables + 1, -1), 1
    if len(variables) and (picture := picture_of(formula)):
        layout = picture.layouts[0]
        square_of[list(layout.square_of)], width = list(layout.square_of.values()), layout.shape[1]
    return [all_alike(square_of[variables] // size, offsets) for size in (1, width)]


@entry
def mark_exclusive(state: State, trail: Trail, clauses: Array, marks: Array, work: int) -> None:
    mark_each(
        unchecked(state), unchecked(trail), unchecked(clauses), unchecked(marks), len(marks), work
    )


@kernel
def mark_each(
    state: State, trail: Trail, clauses: Array, marks: Array, count: int, work: int
) -> None:
    """Mark the clauses in which unit propagation shows that each variable excludes the others."""
    if not (begin_trail(state, trail) and propagate(state, trail)):
        undo(trail, 0)  # anything would follow from units that contradict each other
    for index in range(count):
        marks[index] = marks[index] or is_exclusive(state, trail, clauses[index], work)


@kernel
def is_exclusive(state: State, trail: Trail, clause: int, work: int) -> bool:
    size = trail.tally.length
    for place in places_of(state, clause):
        if work_done(state) > work:
            return False
        others_open = 0
        if assume(state, trail, variable_at(state, place)):
            for other in places_of(state, clause):
                others_open += other != place and not holds(trail, -variable_at(state, other))
        undo(trail, size)
        if others_open:
            return False
    return True
