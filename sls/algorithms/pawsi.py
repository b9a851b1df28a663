"""PAWSI: PAWS confined to an island (Kilani and others, Section 5 and Fig. 1).

`docs/algorithms.md` has our reading.
"""

from typing import NamedTuple

import numpy as np

from sls.algorithms import paws
from sls.algorithms.base import Family, Plan
from sls.algorithms.island import find_island
from sls.algorithms.pseudocode import Line, line, start_line
from sls.engine.choices import WORST, random_variable_of
from sls.engine.clauses import (
    clause_at,
    false_clause,
    occurrences_of,
    places_of,
    true_count,
    true_literal,
    variable_at,
)
from sls.engine.flip import assign, flip, randomize
from sls.engine.jit.compiler import entry, kernel, new_record, rare_kernel, unchecked
from sls.engine.loop import run_steps
from sls.engine.random_numbers import chance, random_below
from sls.engine.reasons import reason
from sls.engine.state import NONE, Needs, State
from sls.engine.tape import Op, record
from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.model.parameters import probability

REPAIRED = reason(
    "$start from a random assignment, repaired to lie in the island, with $unsat_after."
)
ENTERED = reason("$algorithm takes over, and enters its island by changing $changed.")
IMPROVED = reason("The best flip that stays in the island is $variable, which $effect.")
BUMPED = reason("No flip within the island brings the $measure below $overlap, so $bump.$smoothing")
ESCAPED = reason("Every flip in a false clause is blocked by the island, or tabu. $freeing")
FREED = reason("No flip within the island helps, and by chance it frees a variable. $freeing")
CORNERED = reason(
    "Every flip in a false clause is tabu or blocked for good, so the tabus end and "
    "$bump.$smoothing"
)


class Tally:
    freeings: int


class Memory(NamedTuple):
    paws: paws.Memory
    p1: float
    p2: float
    tabu_in: Array  # per variable: the freeing that made it tabu
    locked: Array  # per variable: whether a unit clause of the island holds it
    tally: Tally


@kernel
def step(state: State, memory: Memory) -> int:
    """PAWS among the free variables; but before adding weight, perhaps free a blocked one."""
    variable = best_variable(state, memory, False, NONE)
    if paws.is_worth_flipping(state, memory.paws.flat, variable):
        why = IMPROVED if state.change[variable] < 0 else paws.FLAT
        flip(state, variable)
        return why
    trapped, why = variable == NONE, BUMPED
    if trapped:
        record(state, Op.TRAP, 0)
    if trapped or chance(state, memory.p1):
        blocked = variable_to_free(state, memory)
        if trapped or blocked != NONE:
            memory.tally.freeings += 1  # which ends the tabus
            why = CORNERED
        if blocked != NONE:
            free_and_flip(state, memory, blocked)
            why = ESCAPED if trapped else FREED
    if state.tally.unsat > 0:
        paws.add_weight(state, memory.paws)
    return why


@kernel
def best_variable(state: State, memory: Memory, blocked: bool, excluded: int) -> int:
    """The best variable in a false clause: among the blocked, or among the free and not tabu."""
    chosen, best, tied = NONE, WORST, 0
    for index in range(state.tally.false_count):
        places = places_of(state, false_clause(state, index))
        state.tally.work += len(places)
        for place in places:
            variable = variable_at(state, place)
            if state.change[variable] > best or (state.blockers[variable] > 0) != blocked:
                continue
            tabu = memory.tabu_in[variable] == memory.tally.freeings
            if variable == excluded or (memory.locked[variable] if blocked else tabu):
                continue
            tied = 1 if state.change[variable] < best else tied + 1
            best = state.change[variable]
            chosen = variable if random_below(state, tied) == 0 else chosen
    return chosen


@kernel
def variable_to_free(state: State, memory: Memory) -> int:
    best = best_variable(state, memory, True, NONE)
    if best == NONE or chance(state, memory.p2):
        return best
    second = best_variable(state, memory, True, best)
    return best if second == NONE else second


@rare_kernel
def free_and_flip(state: State, memory: Memory, variable: int) -> None:
    """Give each island clause that depends on a variable a second true literal, then flip it."""
    record(state, Op.FREE, variable)
    for occurrence in occurrences_of(state, true_literal(state, variable)):
        clause = clause_at(state, occurrence)
        if state.island[clause] and true_count(state, clause) == 1:
            helper = variable
            while helper == variable:
                helper = random_variable_of(state, clause)
            flip(state, helper)
            memory.tabu_in[helper] = memory.tally.freeings
    flip(state, variable)


@kernel
def start(state: State, memory: Memory, fresh: bool) -> int:
    """Satisfy each false island clause. No variable has both signs there, so none breaks."""
    if fresh:
        randomize(state)
    memory.tally.freeings += 1
    for clause in range(1, state.tally.originals + 1):
        if state.island[clause] and true_count(state, clause) == 0:
            variable = random_variable_of(state, clause)
            assign(state, variable, 1 - state.cell[variable])
    return REPAIRED if fresh else ENTERED


@entry
def search(state: State, memory: Memory) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start)


START_LINES = (start_line("start at random, but within the island", REPAIRED, ENTERED),)


def pseudocode(flat: float, max_inc: int, p1: float) -> list[Line]:
    return [
        line("find the best flip that is free and not tabu"),
        *paws.flip_lines(flat, IMPROVED),
        line("  if there is none: this is a trap", Op.TRAP),
        line(f"  at a trap, or with probability {p1:g}:"),
        line("    flip a blocked variable, freeing it first", Op.FREE, value="$freed"),
        *paws.weight_lines(max_inc),
    ]


class Pawsi(paws.Paws):
    """PAWS that keeps a large set of clauses, the island, satisfied at all times."""

    key, title = "pawsi", "PAWSI"
    family = Family.STRUCTURE

    p1 = probability(
        0.1,
        "Chance of freeing a variable before a bump, when not trapped.",
        softbounds=(0.05, 0.55),
    )
    p2 = probability(
        0.9,
        "Chance of freeing the best blocked variable, not the second best.",
        softbounds=(0.4, 0.9),
    )

    def plan(self, formula: Formula, seed: int) -> Plan:
        island, table = find_island(formula, seed), formula.table
        locked = np.zeros(formula.variables + 1, np.bool_)
        units = np.flatnonzero(island & (np.diff(table.offsets) == 1))
        locked[np.abs(table.literals[table.offsets[units]])] = True
        tabu_in = np.zeros(formula.variables + 1, np.int64)
        tally = new_record(Tally)
        memory = Memory(self.memory(), self.p1, self.p2, tabu_in, locked, tally)
        needs = Needs(ranks=True, weights=True, island=island)
        lines = pseudocode(self.flat, self.max_inc, self.p1)
        return Plan(search, memory, lines, needs, {"island": island}, START_LINES)
