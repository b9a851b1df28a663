"""CCAnr: configuration checking with aspiration (Cai, Luo and Su 2015), as in its pick_var.

A variable is *flagged* if a variable that shares a clause with it was flipped since it last was.
"""

import math
from typing import NamedTuple

import numpy as np
import param

from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.pseudocode import BUMP_FALSE, PICK_CLAUSE, Line, indented, line
from sls.engine.choices import (
    allow_all,
    best_of_clause,
    random_false_clause,
    steepest_allowed,
)
from sls.engine.clauses import all_occurrences_of, clause_at
from sls.engine.flip import flip
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import run_steps, start_at_random
from sls.engine.reasons import reason
from sls.engine.shortlist import may_gain_more_than
from sls.engine.state import NONE, UNIT, Needs, State
from sls.engine.tape import Op
from sls.engine.weights import (
    bump_false_clauses,
    mean_weight,
    rescale,
)
from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.model.parameters import probability

FLAGGED = reason("The best flagged flip is $variable, which $effect.")
ASPIRED = reason(
    "No flagged flip gains. But $variable gains more than the mean weight of $mean_weight, so it "
    "is flipped all the same, which $effect."
)
BUMPED = reason(
    "No flagged flip gains, and no other gains enough, so $bump.$smoothing It picks $false_clause "
    "and flips its best variable, $variable, which $effect."
)

DENSE = 15  # clauses a variable, above which a smoothing keeps the mean weight high


class Memory(NamedTuple):
    threshold: int
    kept: int  # a smoothing multiplies each weight by this,
    added: int  # and adds so many thousandths
    flipped_at: Array  # per variable
    flagged: Array  # per variable
    flipped_last: Array  # per clause: a variable


@kernel
def step(state: State, memory: Memory) -> int:
    """The best flagged flip; else one that gains a lot; else add weight and repair a clause."""
    variable, why = steepest_allowed(state, memory.flipped_at, is_flagged, memory), FLAGGED
    if variable == NONE:
        variable, why = aspirant(state, memory), ASPIRED
    if variable == NONE:
        add_weight(state, memory)
        variable, why = best_of_clause(state, memory.flipped_at, random_false_clause(state)), BUMPED
    flag_neighbours(state, memory, variable)
    flip(state, variable)
    memory.flipped_at[variable] = state.tally.step
    return why


@kernel
def aspirant(state: State, memory: Memory) -> int:
    """The best of all flips if it gains more than the mean weight, or else NONE."""
    if not may_gain_more_than(state, mean_weight(state)):
        return NONE
    variable = steepest_allowed(state, memory.flipped_at, allow_all, memory)
    return variable if -state.change[variable] > mean_weight(state) else NONE


@kernel
def is_flagged(_state: State, memory: Memory, variable: int) -> bool:
    return memory.flagged[variable]


@kernel
def flag_neighbours(state: State, memory: Memory, flipped: int) -> None:
    """In each clause only the variable that was flipped last can lack its flag."""
    for occurrence in all_occurrences_of(state, flipped):
        clause = clause_at(state, occurrence)
        memory.flagged[memory.flipped_last[clause]] = True
        memory.flipped_last[clause] = flipped
    memory.flagged[flipped] = False


@kernel
def add_weight(state: State, memory: Memory) -> None:
    bump_false_clauses(state, UNIT)
    if mean_weight(state) >= (memory.threshold + 1) * UNIT:
        rescale(state, memory.kept, memory.added)


@kernel
def start(state: State, memory: Memory, fresh: bool) -> int:
    for variable in range(1, state.tally.variables + 1):
        memory.flipped_at[variable], memory.flagged[variable] = 0, True
    return start_at_random(state, memory, fresh)


@entry
def search(state: State, memory: Memory) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start)


def pseudocode(threshold: int) -> list[Line]:
    return [
        line("if some flagged flip is downhill:"),
        line("  flip the best of those", FLAGGED, value="$flip"),
        line("else if a flip gains more than the mean weight:"),
        line("  flip the best of those", ASPIRED, value="$flip"),
        line("else:"),
        *indented([BUMP_FALSE]),
        line(f"  if the mean passes {threshold:,}: smooth the weights", Op.RESCALE),
        *indented([PICK_CLAUSE]),
        line("  flip its best variable", BUMPED, value="$flip"),
        line("unflag that variable, and flag its neighbours"),
    ]


class CcaNr(Algorithm):
    """Flips a variable back only once a neighbour has changed, and adds weight when stuck."""

    key, title = "ccanr", "CCAnr"
    family = Family.WEIGHTING

    threshold = param.Integer(
        300,
        bounds=(1, 30_000),
        softbounds=(10, 3000),
        doc="The weights are smoothed when their mean passes this.",
    )
    p = probability(0.3, "The share of each weight that a smoothing keeps.")
    q = param.Number(
        None,
        bounds=(0, 1),
        doc="The share of the mean that it adds. By default 0, or 0.7 over 15 clauses a variable.",
    )

    def plan(self, formula: Formula, seed: int) -> Plan:
        usual_q = 0.7 if formula.clause_count > DENSE * formula.variables else 0.0
        q = usual_q if self.q is None else self.q
        needs = Needs(ranks=True, shortlist=True, weights=True)
        memory = Memory(
            self.threshold,
            math.ceil(self.p * UNIT),  # upwards, so that 0.3 × 10 rounds down to 3
            round(1000 * q * (self.threshold + 1)),
            np.zeros(formula.variables + 1, np.int64),
            np.ones(formula.variables + 1, np.bool_),
            np.zeros(formula.clause_count + 1, np.int32),
        )
        return Plan(
            search, memory, pseudocode(self.threshold), needs, {"flags": np.ones(1, np.bool_)}
        )
