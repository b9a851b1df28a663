"""Multilevel stochastic local search (Rostoker and Dabrowski 2005, Section 3 and Algorithm 1).

A round fixes some variables as a complete solver would, then searches locally among the rest.

Where it departs from the paper:
- Propagation uses watched literals. The paper's scans every clause, and is its bottleneck.
- By default the look-ahead's threshold adapts, where the paper has 50 and 35, and Satz 4 and 3.
- Values forced by failed literals are a step of their own, so no decision rests on stale scores.
- One look-ahead has a budget of clause visits.
- A decision sets its variables in the cell, so there is always one to draw. These are not flips.
- Greedy picks avoid frozen variables. A random pick of one is a step without a flip.
"""

from typing import NamedTuple

import numpy as np
import param

from sls.algorithms import novelty, probsat, walksat
from sls.algorithms.averaging import (
    Averaging,
    average_in,
    begin_tracking,
    new_averaging,
    track_flip,
)
from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.lookahead import THRESHOLDS, Lookahead, look_ahead, new_lookahead
from sls.algorithms.propagation import Trail, assume, begin_trail, new_trail, propagate, undo
from sls.algorithms.pseudocode import Line, line, start_line
from sls.engine.clauses import slot_of
from sls.engine.flip import assign, flip, randomize
from sls.engine.jit.compiler import entry, kernel, new_record, rare_kernel, unchecked
from sls.engine.loop import run_steps
from sls.engine.random_numbers import random_below
from sls.engine.reasons import reason
from sls.engine.recount import set_frozen
from sls.engine.state import NONE, Needs, State
from sls.engine.tape import Op, record
from sls.model import limits
from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.model.parameters import probability
from sls.model.wording import counted

BEGAN = reason("$start from a random assignment, and a round begins at level $level.$units")
JOINED = reason("$algorithm takes over, and a round begins at level $level.$units")
NEXT_ROUND = reason(
    "The round is out of steps, so its variables thaw. $level_change, and a new round begins.$units"
)
DECIDED = reason(
    "Of the variables it tries ahead, $decided leaves the most two-literal clauses either way. "
    "By chance it is set $decided_value, which forces $forced."
)
FAILED_LITERALS = reason(
    "Trying values ahead, it finds some that would make a clause false. Ruling them out forces "
    "$forced."
)
BACKTRACKED = reason(
    "Either value of $considered would make a clause false: a dead end. It takes back $undone, "
    "and tries $decided the other way, $decided_value, which forces $forced."
)
FROZE = reason("The level is reached, so it freezes $frozen. Local search takes on the rest.")
FROZE_AT_RANDOM = reason("The level is reached, so it freezes $frozen. The rest start at random.")
FROZE_AVERAGED = reason(
    "The level is reached, so it freezes $frozen. The rest start where the best assignments of the "
    "last two rounds agree, and at random where they differ."
)
FROZEN_PICK = reason("It picks $variable from $false_clause, but may not flip it: frozen.")
UNITS_CLASH = reason("Unit propagation alone makes a clause false, so the formula has no solution.")
EXHAUSTED = reason(
    "Either value of $considered would make a clause false, and no decision has a value left to "
    "try. That proves that the formula has no solution."
)

INNER_SEARCHES = ["novelty+", "walksat", "probsat"]
NOVELTY, WALKSAT, PROBSAT = range(len(INNER_SEARCHES))


class Inner(NamedTuple):
    choice: int
    novelty: novelty.Memory
    walksat: walksat.Settings
    probsat: probsat.Settings


class Tally:
    frozen: bool
    level: int
    decisions: int
    rounds: int
    steps_left: int


class Memory(NamedTuple):
    first_level: int
    round_steps: int
    selects_level: bool
    averages: bool
    inner: Inner
    trail: Trail
    lookahead: Lookahead
    averaging: Averaging
    decided_at: Array  # per decision: its place on the trail
    is_second: Array  # per decision: whether its other value has failed already
    tally: Tally


@kernel
def step(state: State, memory: Memory) -> int:
    """Decide until the level is reached; freeze; search locally; then adjust the level."""
    tally = memory.tally
    if tally.decisions < tally.level:
        return branch(state, memory)
    if not tally.frozen:
        return freeze(state, memory)
    if tally.steps_left > 0:
        tally.steps_left -= 1
        return search_locally(state, memory)
    return begin_round(state, memory, next_level(state, memory), NEXT_ROUND)


@rare_kernel
def branch(state: State, memory: Memory) -> int:
    """Look ahead. Then back out of a dead end, or keep what was forced, or else decide."""
    size = memory.trail.tally.length
    variable, alive = look_ahead(state, memory.trail, memory.lookahead)
    if not alive:
        record(state, Op.CONSIDER, variable)
        return backtrack(state, memory)
    if memory.trail.tally.length > size:
        apply_trail(state, memory.trail, size, False)
        return FAILED_LITERALS
    decide(state, memory, variable if random_below(state, 2) else -variable, False)
    return DECIDED


@rare_kernel
def decide(state: State, memory: Memory, literal: int, second: bool) -> None:
    size = memory.trail.tally.length
    memory.decided_at[memory.tally.decisions] = size
    memory.is_second[memory.tally.decisions] = second
    memory.tally.decisions += 1
    assume(state, memory.trail, literal)  # it cannot fail: the look-ahead has tried both values
    apply_trail(state, memory.trail, size, True)


@kernel
def backtrack(state: State, memory: Memory) -> int:
    """Reverse the latest decision that has a value left to try."""
    while memory.tally.decisions > 0:
        memory.tally.decisions -= 1
        if not memory.is_second[memory.tally.decisions]:
            size = memory.decided_at[memory.tally.decisions]
            literal = memory.trail.literals[size]
            undo(memory.trail, size)
            record(state, Op.BACKTRACK, size)
            decide(state, memory, -literal, True)
            return BACKTRACKED
    return refute(state, EXHAUSTED)


@rare_kernel
def apply_trail(state: State, trail: Trail, first: int, decided: bool) -> None:
    """Record the trail's newest literals, and make them true in the cell."""
    for index in range(first, trail.tally.length):
        literal = trail.literals[index]
        record(state, Op.DECIDE if decided and index == first else Op.PROPAGATE, slot_of(literal))
        assign(state, abs(literal), int(literal > 0))


@kernel
def refute(state: State, why: int) -> int:
    record(state, Op.REFUTE, 0)
    state.tally.refuted = True
    return why


@rare_kernel
def freeze(state: State, memory: Memory) -> int:
    """Hold the trail's variables still, and choose where the others start."""
    tally, trail = memory.tally, memory.trail
    for index in range(trail.tally.length):
        set_frozen(state, abs(trail.literals[index]), True)
    record(state, Op.FREEZE, trail.tally.length)
    why = FROZE if tally.rounds == 1 else FROZE_AVERAGED if memory.averages else FROZE_AT_RANDOM
    if why == FROZE_AVERAGED:
        average_in(state, memory.averaging)
    elif why == FROZE_AT_RANDOM:
        for variable in range(1, state.tally.variables + 1):
            if not state.frozen[variable]:
                assign(state, variable, random_below(state, 2))
    begin_tracking(state, memory.averaging, tally.rounds == 1)
    tally.frozen, tally.steps_left = True, memory.round_steps
    return why


@kernel
def search_locally(state: State, memory: Memory) -> int:
    if memory.inner.choice == NOVELTY:
        variable, why = novelty.pick(state, memory.inner.novelty, memory.inner.novelty.noise)
    elif memory.inner.choice == WALKSAT:
        variable, why = walksat.pick(state, memory.inner.walksat)
    else:
        variable, why = probsat.pick(state, memory.inner.probsat)
    if state.frozen[variable]:
        record(state, Op.FROZEN_PICK, variable)
        return FROZEN_PICK
    flip(state, variable)
    track_flip(state, memory.averaging, variable)
    return why


@kernel
def next_level(state: State, memory: Memory) -> int:
    """Go deeper while little is fixed but each decision fixes much: the mark of structure."""
    level, fixed = memory.tally.level, memory.trail.tally.length
    if not memory.selects_level:
        return level
    if fixed < 0.05 * state.tally.variables and fixed > 10 * level:
        return level + 1
    return max(level - 1, 1)


@rare_kernel
def begin_round(state: State, memory: Memory, level: int, why: int) -> int:
    tally, trail = memory.tally, memory.trail
    for index in range(trail.tally.length):
        set_frozen(state, abs(trail.literals[index]), False)
    if tally.level != NONE and tally.level != level:
        record(state, Op.LEVEL, level)
    record(state, Op.ROUND, level)
    tally.level, tally.decisions, tally.frozen = level, 0, False
    tally.rounds += 1
    if not (begin_trail(state, trail) and propagate(state, trail)):
        return refute(state, UNITS_CLASH)
    apply_trail(state, trail, 0, False)
    return why


@kernel
def start(state: State, memory: Memory, fresh: bool) -> int:
    if fresh:
        randomize(state)
    memory.tally.rounds = 0
    return begin_round(state, memory, memory.first_level, BEGAN if fresh else JOINED)


@entry
def search(state: State, memory: Memory) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start)


START_LINES = (
    start_line("start at random, and propagate unit clauses", BEGAN, JOINED, UNITS_CLASH),
    line("  if they clash: stop, with no solution", UNITS_CLASH),
)


def pseudocode(inner: str, round_steps: int) -> list[Line]:
    return [
        line("if fewer decisions than the level are made:"),
        line("  try both values of some variables ahead"),
        line("  if one value fails: set the other", FAILED_LITERALS, value="$forced_count"),
        line("  if both fail: reverse a decision", BACKTRACKED, value="$decision"),
        line("  if none is left to reverse: stop, with no solution", EXHAUSTED),
        line("  else: decide the most telling variable", DECIDED, value="$decision"),
        line("else, once: freeze what is fixed", Op.FREEZE, value="$frozen"),
        line(f"then, for {counted(round_steps, 'step')}:", FROZEN_PICK),
        line(f"  let {inner} pick a variable", value="$name"),
        line("  if it is not frozen: flip it", Op.FLIP, value="$flip"),
        line("then: thaw, and begin a new round", NEXT_ROUND, value="level $level"),
    ]


class Mlsls(Algorithm):
    """Fixes a few variables by look-ahead and propagation, then searches locally among the rest."""

    key, title = "mlsls", "MLSLS"
    family = Family.STRUCTURE

    level = param.Integer(
        2,
        bounds=(1, limits.VARIABLES),
        softbounds=(1, 32),
        doc="Decisions in the first round. With one for each variable, it is a complete solver.",
    )
    round_steps = param.Integer(
        1_000_000,
        bounds=(1, limits.STEPS),
        softbounds=(1000, 300_000),
        doc="Steps of local search in each round.",
    )
    level_selection = param.Boolean(True, doc="Adjust the level after each round.")
    averaging = param.Boolean(True, doc="Start where the last two rounds' best assignments agree.")
    inner: "param.Selector[str]" = param.Selector(
        objects=INNER_SEARCHES, doc="The local search within a round."
    )
    noise = probability(0.5, "The noise of Novelty+ or WalkSAT.", softbounds=(0.1, 0.85))
    walk = probability(0.01, "Novelty+'s chance of a random variable of the clause.")
    thresholds: "param.Selector[str]" = param.Selector(
        objects=list(THRESHOLDS),
        doc="The two-literal clauses that a variable needs to be tried ahead: as many as still "
        "leaves over ten variables, the paper's 50 or else 35, or Satz's 4 or else 3.",
    )

    def plan(self, formula: Formula, seed: int) -> Plan:
        inner = Inner(
            INNER_SEARCHES.index(self.inner),
            novelty.NoveltyPlus(noise=self.noise, walk=self.walk).plan(formula, seed).memory,
            walksat.Settings(self.noise),
            probsat.ProbSat().plan(formula, seed).memory,
        )
        memory = Memory(
            first_level=self.level,
            round_steps=self.round_steps,
            selects_level=self.level_selection,
            averages=self.averaging,
            inner=inner,
            trail=new_trail(formula),
            lookahead=new_lookahead(formula, self.thresholds),
            averaging=new_averaging(formula.variables),
            decided_at=np.zeros(formula.variables, np.int32),
            is_second=np.zeros(formula.variables, np.bool_),
            tally=new_record(Tally),
        )
        lines, needs = (
            pseudocode(self.inner, self.round_steps),
            Needs(makes=inner.choice == NOVELTY),
        )
        return Plan(search, memory, lines, needs, start_lines=START_LINES)
