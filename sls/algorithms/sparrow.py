"""Sparrow (Balint and Fröhlich 2010), as in UBCSAT's PickSparrow and FlipSparrow.

A flip that gains is *promising*, unless it owes that gain to the variable's own flip, or to a
change of weights right after it. Such variables are few, so we list those, as *barred*.
"""

from typing import NamedTuple

import numpy as np
import param

from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.pseudocode import BUMP_FALSE, PICK_CLAUSE, Line, indented, line
from sls.engine.choices import (
    random_false_clause,
    steepest_allowed,
    weighted_choice,
)
from sls.engine.flip import flip
from sls.engine.jit.compiler import entry, kernel, new_record, unchecked
from sls.engine.loop import run_steps, start_at_random
from sls.engine.random_numbers import chance
from sls.engine.reasons import reason
from sls.engine.state import NONE, UNIT, UNIT_BITS, Needs, State
from sls.engine.tape import Op, record
from sls.engine.weights import (
    bump_false_clauses,
    decay_true_clauses,
)
from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.model.parameters import probability

PROMISING = reason("The best promising flip is $variable, which $effect.")
DRAW = (
    "No flip is promising. It picks $false_clause and draws one of its variables, with "
    "better odds for those that cost less or are older. The lot falls on $variable. "
)
BUMPED = reason(DRAW + "First $bump. Then the flip $effect.")
SMOOTHED = reason(
    DRAW + "First each true clause above $base_weight loses 1. Then the flip $effect."
)

WORST_GAIN = 10  # a flip that loses more has the same odds


class Tally:
    barred_count: int
    latest: int  # the variable flipped last


class Memory(NamedTuple):
    odds: Array  # by the weight that a flip loses
    c2: int
    c3: float
    ps: float
    flipped_at: Array  # per variable
    is_barred: Array  # per variable
    barred: Array
    tally: Tally


@kernel
def step(state: State, memory: Memory) -> int:
    """Take the best promising flip. With none, draw one at random, and change the weights."""
    variable, why = steepest_allowed(state, memory.flipped_at, is_promising, memory), PROMISING
    if variable == NONE:
        variable = weighted_choice(state, random_false_clause(state), odds_of, memory)
        record(state, Op.CONSIDER, variable)
        why = SMOOTHED if chance(state, memory.ps) else BUMPED
        if why == SMOOTHED:
            decay_true_clauses(state)
        else:
            bump_false_clauses(state, UNIT)
        bar_if_improving(state, memory, memory.tally.latest)
    flip(state, variable)
    memory.flipped_at[variable], memory.tally.latest = state.tally.step, variable
    bar_if_improving(state, memory, variable)
    unbar_non_improving(state, memory)
    return why


@kernel
def is_promising(_state: State, memory: Memory, variable: int) -> bool:
    return not memory.is_barred[variable]


@kernel
def odds_of(state: State, memory: Memory, variable: int) -> float:
    loss = min(max(state.change[variable] >> UNIT_BITS, 0), WORST_GAIN)
    age = state.tally.step - memory.flipped_at[variable]
    return memory.odds[loss] * (1 + (age / memory.c3) ** memory.c2)


@kernel
def bar_if_improving(state: State, memory: Memory, variable: int) -> None:
    if state.change[variable] < 0 and not memory.is_barred[variable]:
        record(state, Op.BAR, variable)
        memory.is_barred[variable] = True
        memory.barred[memory.tally.barred_count] = variable
        memory.tally.barred_count += 1


@kernel
def unbar_non_improving(state: State, memory: Memory) -> None:
    kept = 0
    for index in range(memory.tally.barred_count):
        variable = memory.barred[kept] = memory.barred[index]
        if state.change[variable] < 0:
            kept += 1
        else:
            record(state, Op.UNBAR, variable)
            memory.is_barred[variable] = False
    state.tally.work += memory.tally.barred_count
    memory.tally.barred_count = kept


@kernel
def start(state: State, memory: Memory, fresh: bool) -> int:
    memory.tally.barred_count, memory.tally.latest = 0, NONE
    for variable in range(1, state.tally.variables + 1):
        memory.flipped_at[variable], memory.is_barred[variable] = state.tally.step - 1, False
    return start_at_random(state, memory, fresh)


@entry
def search(state: State, memory: Memory) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start)


def pseudocode(ps: float) -> list[Line]:
    return [
        line("if some flip is promising:"),
        line("  flip the best of those", PROMISING, value="$flip"),
        line("else:"),
        *indented([PICK_CLAUSE]),
        line("  draw a variable of it, by gain and age", value="$name"),
        line(f"  with probability {ps:g}:"),
        line("    lower each true clause's weight above 1", SMOOTHED),
        line("  else:"),
        *indented([BUMP_FALSE], 2),
        line("  flip the drawn variable", BUMPED, SMOOTHED, value="$flip"),
    ]


class Sparrow(Algorithm):
    """Takes flips that have just become good; with none, draws one by lot and adjusts weights."""

    key, title = "sparrow", "Sparrow"
    family = Family.WEIGHTING

    c1 = param.Number(
        2.0,
        bounds=(1, 20),
        softbounds=(1.5, 4),
        doc="Each unit of weight lost divides the odds by this.",
    )
    c2 = param.Integer(4, bounds=(0, 10), doc="How steeply the odds rise with a variable's age.")
    c3 = param.Number(100_000.0, bounds=(1, 10**9), doc="The age, in steps, that doubles the odds.")
    ps = probability(
        0.347,
        "Chance of taking weight off true clauses, instead of adding to false.",
        softbounds=(0, 1),
    )

    def plan(self, formula: Formula, seed: int) -> Plan:
        variables = formula.variables + 1
        needs = Needs(ranks=True, shortlist=True, weights=True)
        memory = Memory(
            self.c1 ** -np.arange(WORST_GAIN + 1.0),
            self.c2,
            self.c3,
            self.ps,
            flipped_at=np.zeros(variables, np.int64),
            is_barred=np.zeros(variables, np.bool_),
            barred=np.zeros(variables, np.int32),
            tally=new_record(Tally),
        )
        return Plan(search, memory, pseudocode(self.ps), needs, {"bars": np.ones(1, np.bool_)})
