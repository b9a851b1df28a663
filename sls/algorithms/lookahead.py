"""Satz's look-ahead (Li and Anbulagan 1997), as in Rostoker and Dabrowski's Algorithm 2 (2005)."""

from typing import NamedTuple

import numpy as np

from sls.algorithms.propagation import Trail, assume, holds, is_open, undo
from sls.engine.choices import WORST, break_tie, track_best
from sls.engine.clauses import clause_at, length_of, occurrences_of, places_of, slot_of
from sls.engine.jit.compiler import kernel, rare_kernel
from sls.engine.state import State
from sls.model.arrays import Array
from sls.model.formula import Formula

MIN_CANDIDATES = 10  # the paper's T
LOWEST_THRESHOLD = 3
THRESHOLDS = {"adaptive": (0, 0), "paper": (50, 35), "satz": (4, 3)}
FAILED = -1
WORK_LIMIT = 1 << 26  # clause visits. Trying every variable can take quadratic time.


class Lookahead(NamedTuple):
    binary: Array  # per literal slot: the clauses that are down to it and one other literal
    matters: Array  # per variable: whether it is open, in a clause that is not yet true
    histogram: Array  # per value of `promise`: how many variables have it
    counted_in: Array  # per clause: the last probe that counted it. Entry 0 is the latest probe.
    strict: int  # the two values of i that PROP_z tries; 0 to try every one
    loose: int


def new_lookahead(formula: Formula, thresholds: str) -> Lookahead:
    variables, clauses = formula.variables + 1, formula.clause_count + 1
    return Lookahead(
        binary=np.zeros(2 * variables, np.int32),
        matters=np.zeros(variables, np.bool_),
        histogram=np.zeros(clauses, np.int32),
        counted_in=np.zeros(clauses, np.int64),
        strict=THRESHOLDS[thresholds][0],
        loose=THRESHOLDS[thresholds][1],
    )


@rare_kernel
def look_ahead(state: State, trail: Trail, look: Lookahead) -> tuple[int, bool]:
    """Try both values of each promising variable. Where one fails, push the other.

    Returns the variable with the best score H, and True; or one that fails both ways, and False.
    """
    scan_clauses(state, trail, look)
    least_promise, give_up = threshold(state, look), state.tally.work + WORK_LIMIT
    best, tied = WORST, 0
    for variable in range(1, state.tally.variables + 1):
        promising = look.matters[variable] and promise(look, variable) >= least_promise
        if not promising or not is_open(trail, variable) or state.tally.work > give_up:
            continue
        if_true, if_false = (
            probe(state, trail, look, variable),
            probe(state, trail, look, -variable),
        )
        if if_true != FAILED and if_false != FAILED:
            score = 1024 * if_true * if_false + if_true + if_false
            best, tied = track_best(state, variable, -score, best, tied)
        elif not assume(state, trail, -variable if if_true == FAILED else variable):
            return variable, False
    return break_tie(state, tied), True


@kernel
def promise(look: Lookahead, variable: int) -> int:
    """The largest i with PROP(x, i): its binary clauses, if they have it with both signs."""
    positive, negative = look.binary[slot_of(variable)], look.binary[slot_of(-variable)]
    return positive + negative if positive and negative else 0


@kernel
def threshold(state: State, look: Lookahead) -> int:
    """PROP_z: the strictest i that more than T variables pass, or 0 to let all of them in."""
    highest = 0
    for variable in range(1, state.tally.variables + 1):
        look.histogram[promise(look, variable)] += 1
        highest = max(highest, promise(look, variable))
    chosen = passing = 0
    for least in range(highest, -1, -1):
        passing += look.histogram[least]
        look.histogram[least] = 0
        is_tried = look.strict == 0 or least == look.strict or least == look.loose
        if is_tried and passing > MIN_CANDIDATES and least >= LOWEST_THRESHOLD:
            chosen = max(chosen, least)
    return chosen


@rare_kernel
def probe(state: State, trail: Trail, look: Lookahead, literal: int) -> int:
    """The paper's w: how many new binary clauses a literal would leave. Or FAILED."""
    size = trail.tally.length
    score = new_binaries(state, trail, look, size) if assume(state, trail, literal) else FAILED
    undo(trail, size)
    return score


@kernel
def new_binaries(state: State, trail: Trail, look: Lookahead, first: int) -> int:
    """The clauses that the trail's literals, from `first` on, have cut down to two."""
    look.counted_in[0] += 1
    count = 0
    for index in range(first, trail.tally.length):
        shortened = occurrences_of(state, -trail.literals[index])
        for occurrence in shortened:
            clause = clause_at(state, occurrence)
            if length_of(state, clause) > 2 and look.counted_in[clause] != look.counted_in[0]:
                look.counted_in[clause] = look.counted_in[0]
                count += open_literals(state, trail, clause) == 2
        state.tally.work += len(shortened)
    return count


@kernel
def scan_clauses(state: State, trail: Trail, look: Lookahead) -> None:
    """Find the open variables and binary clauses under the trail's assignment."""
    state.tally.work += state.tally.variables
    for variable in range(1, state.tally.variables + 1):
        look.matters[variable] = False
        look.binary[slot_of(variable)] = look.binary[slot_of(-variable)] = 0
    for clause in range(1, state.tally.originals + 1):
        left = open_literals(state, trail, clause)
        for place in places_of(state, clause):
            literal = state.literals[place]
            if left and is_open(trail, literal):
                look.matters[abs(literal)] = True
                look.binary[slot_of(literal)] += left == 2


@kernel
def open_literals(state: State, trail: Trail, clause: int) -> int:
    """How many of a clause's literals have no value; 0 if the clause is true."""
    count = 0
    state.tally.work += length_of(state, clause)
    for place in places_of(state, clause):
        if holds(trail, state.literals[place]):
            return 0
        count += not holds(trail, -state.literals[place])
    return count
