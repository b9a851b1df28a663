"""What each step of a run did, and what else it could have done. A rule is judged on these."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from sls.engine.choices import WORST, least_bad, steepest
from sls.engine.clauses import (
    all_occurrences_of,
    clause_at,
    false_clause,
    length_of,
    places_of,
    true_count,
    variable_at,
)
from sls.engine.engine import EVERYTHING, Engine
from sls.engine.jit.compiler import entry, kernel, new_record, rare_kernel, unchecked
from sls.engine.loop import close_step, has_room, open_step
from sls.engine.replay import apply_step
from sls.engine.state import NONE, UNIT, State
from sls.engine.tape import Op, longer_amount, operation_of, value_of
from sls.engine.weights import has_weights
from sls.model.arrays import Array
from sls.model.job import checkpoint
from sls.runs.trace import STEPS_PER_REPLAY, Trace

ROUNDING = UNIT // 100  # by which fractional weights may be off, as a log prints them
FALSE_CLAUSES_PER_STEP = 4096  # with more, chances are worked out for only some of the steps


class Action(IntEnum):
    NOTHING = 0
    FLIP = 1  # of one variable
    WEIGHTS = 2
    RESTART = 3  # perhaps with a change of weights
    OTHER = 4  # such as two flips, or an added clause


class Greed(IntEnum):
    """What makes a flip the greedy one."""

    BEST_OF_ALL = 0  # it leaves the least weighted sum
    BEST_OF_CLAUSE = 1  # of some false clause's variables, it leaves the fewest clauses false
    FEWEST_BREAKS = 2  # of those, it breaks the fewest. If that is none, no coin is tossed.


class Facts(NamedTuple):
    """One entry for each step. Scores are those before it, and weights are in fixed point."""

    action: Array
    is_solved: Array
    has_way_down: Array  # whether some flip lowers the weighted sum by more than rounding could
    # Of a flip
    is_greedy: Array
    is_downhill: Array
    repairs: Array  # whether its variable is in a false clause
    may_be_random: Array  # whether a toss of the coin could have led to it
    chance_by_clause: Array  # that a random variable of a random false clause is not greedy
    chance_by_variable: Array  # the same, for one of all the variables in false clauses
    passes_free_flip: (
        Array  # it is not greedy, and WalkSAT would have taken one that breaks nothing
    )
    chance_of_passing: Array  # that a random move does so
    # Of a change of weights
    false_count: Array
    false_changed: Array  # how many false clauses it changed
    true_changed: Array
    least_gain: Array
    most_gain: Array
    gap: Array  # what each false clause must gain for some flip to become level
    overlap: Array
    clears_weights: Array  # whether all weights are 1 afterwards


FLAGS = ("is_", "has_", "repairs", "may_", "passes_", "clears_")


class Tally:
    first: int  # the step of row 0
    position: int  # on the tape
    end: int
    marked: int  # the step whose false clauses `false_at` holds
    marked_count: int
    is_new_try: bool  # the last step was a restart that changed no weight


class Memory(NamedTuple):
    greed: int
    has_coin: bool
    weighs_tries: bool  # weights that follow a restart are for the try that it ended
    tape: Array
    facts: Facts
    false_at: Array  # per clause: the last marked step before which it was false
    greedy_at: Array  # per variable: the last step at which it was a greedy choice
    tossed_at: Array  # per variable: the last at which it was in a false clause with no free flip
    tally: Tally


def facts_of(
    trace: Trace, greed: Greed, has_coin: bool, weighs_tries: bool
) -> Iterator[tuple[int, Facts]]:
    """The steps from 1 on, in blocks, each with its first step. They end at an OTHER action."""
    formula, last_step, tally = trace.formula, trace.steps, new_record(Tally)
    engine = Engine(formula, EVERYTHING)
    for _ in engine.replay(trace.words(0, 0)):
        pass
    false_at = np.zeros(formula.clause_count + 1, np.int64)
    greedy_at, tossed_at = np.zeros((2, formula.variables + 1), np.int64)
    marks = false_at, greedy_at, tossed_at
    for first in range(1, last_step + 1, STEPS_PER_REPLAY):
        last = min(first + STEPS_PER_REPLAY - 1, last_step)
        tape, facts = trace.words(first, last).astype(np.uint32), _blank(last - first + 1)
        tally.first, tally.position, tally.end = first, 0, len(tape)
        memory = Memory(int(greed), has_coin, weighs_tries, tape, facts, *marks, tally)
        while engine.step < last:
            checkpoint()
            engine.search(_observe, memory, last)
            rows = engine.step + 1 - first
            if engine.step < last and facts.action[rows] == Action.OTHER:
                yield first, Facts(*(column[: rows + 1] for column in facts))
                return
        yield first, facts


def _blank(steps: int) -> Facts:
    def dtype(name: str) -> type:
        return bool if name.startswith(FLAGS) else float if "chance" in name else int

    return Facts(*(np.zeros(steps, dtype(name)) for name in Facts._fields))


@entry
def _observe(state: State, memory: Memory) -> None:
    observe_steps(unchecked(state), unchecked(memory))


@kernel
def observe_steps(state: State, memory: Memory) -> None:
    tally, facts = memory.tally, memory.facts
    while has_room(state):
        row = state.tally.step - tally.first
        action, variable = action_at(memory.tape, tally.position)
        facts.action[row], facts.is_solved[row] = action, state.tally.unsat == 0
        if action == Action.OTHER:
            return
        if action != Action.FLIP:
            observe_weights(state, memory, row, action)
        elif memory.greed == Greed.BEST_OF_ALL:
            observe_choice_of_all(state, memory, row, variable)
        else:
            observe_choice_in_clause(state, memory, row, variable)
        first_word = open_step(state)
        tally.position = apply_step(state, memory.tape, tally.position, tally.end)
        close_step(state, first_word, 0)
        facts.clears_weights[row] = action != Action.FLIP and not has_weights(state)
        is_reweighed = facts.false_changed[row] + facts.true_changed[row] > 0
        tally.is_new_try = action == Action.RESTART and not is_reweighed


@kernel
def action_at(tape: Array, position: int) -> tuple[int, int]:
    """What the step that begins here does, and the variable that it flips."""
    flips, variable, last = 0, NONE, False
    restarts = sets = weighs = other = False
    while not last:
        operation, last = operation_of(tape[position]), tape[position] & 1 == 1
        if operation == Op.FLIP:
            flips, variable = flips + 1, value_of(tape[position])
        elif operation == Op.RESTART:
            restarts = True
        elif operation == Op.SET:
            sets = True
        elif Op.FORGET <= operation <= Op.BUMP_FALSE or operation == Op.SHRINK:
            weighs = True
        elif operation <= Op.REFUTE or Op.RAISE_BASE <= operation <= Op.TRANSFER:
            other |= operation != Op.NOTHING
        position += 1
    if other or flips > 1 or (flips > 0 and (restarts or weighs)) or (sets and not restarts):
        return Action.OTHER.value, variable
    if flips:
        return Action.FLIP.value, variable
    if restarts:
        return Action.RESTART.value, variable
    return (Action.WEIGHTS.value if weighs else Action.NOTHING.value), variable


@kernel
def rounding(state: State) -> int:
    return ROUNDING if state.tally.fractional else 0


@kernel
def least_change(state: State) -> int:
    """Of the variables that are in some clause."""
    variable = steepest(state)
    return state.change[variable if variable != NONE else least_bad(state)]


@kernel
def works_out_chances(state: State, memory: Memory) -> bool:
    """This must not depend on what the step does, or the test of the coin would be unsound."""
    interval = 1 + state.tally.false_count // FALSE_CLAUSES_PER_STEP
    return memory.has_coin and state.tally.false_count > 0 and state.tally.step % interval == 0


@kernel
def observe_choice_of_all(state: State, memory: Memory, row: int, variable: int) -> None:
    facts, best = memory.facts, least_change(state) + rounding(state)
    facts.is_greedy[row] = state.change[variable] <= best
    facts.is_downhill[row] = state.change[variable] < rounding(state)
    facts.has_way_down[row] = best < 0
    facts.repairs[row] = facts.may_be_random[row] = state.makes[variable] > 0
    if not works_out_chances(state, memory):
        return
    by_clause = worse = involved = 0.0
    for index in range(state.tally.false_count):
        clause = false_clause(state, index)
        for place in places_of(state, clause):
            each = variable_at(state, place)
            involved += 1 / state.makes[each]  # so that each variable counts once in all
            if state.change[each] > best:
                by_clause += 1 / length_of(state, clause)
                worse += 1 / state.makes[each]
    facts.chance_by_clause[row] = by_clause / state.tally.false_count
    facts.chance_by_variable[row] = worse / max(involved, 1)


@kernel
def observe_choice_in_clause(state: State, memory: Memory, row: int, variable: int) -> None:
    facts = memory.facts
    facts.repairs[row] = state.makes[variable] > 0
    for occurrence in all_occurrences_of(state, variable):
        clause = clause_at(state, occurrence)
        if true_count(state, clause) == 0:
            if score(state, memory, variable) == best_score(state, memory, clause):
                facts.is_greedy[row] = True
            if tosses_coin(state, memory, clause):
                facts.may_be_random[row] = True
    if works_out_chances(state, memory):
        mark_choices(state, memory)
        sum_chances(state, memory, row)
        facts.passes_free_flip[row] = passes_free_flip(state, memory, variable)


@kernel
def mark_choices(state: State, memory: Memory) -> None:
    for index in range(state.tally.false_count):
        clause = false_clause(state, index)
        best, fewest = best_score(state, memory, clause), fewest_breaks(state, clause)
        for place in places_of(state, clause):
            variable = variable_at(state, place)
            if score(state, memory, variable) == best:
                memory.greedy_at[variable] = state.tally.step
            if fewest > 0:
                memory.tossed_at[variable] = state.tally.step


@kernel
def sum_chances(state: State, memory: Memory, row: int) -> None:
    """A random move shows in a log only if it is the greedy one of no false clause."""
    for index in range(state.tally.false_count):
        clause = false_clause(state, index)
        if tosses_coin(state, memory, clause):
            chance = 1 / (state.tally.false_count * length_of(state, clause))
            for place in places_of(state, clause):
                variable = variable_at(state, place)
                if memory.greedy_at[variable] != state.tally.step:
                    memory.facts.chance_by_clause[row] += chance
                if passes_free_flip(state, memory, variable):
                    memory.facts.chance_of_passing[row] += chance


@kernel
def passes_free_flip(state: State, memory: Memory, variable: int) -> bool:
    last_choice = max(memory.greedy_at[variable], memory.tossed_at[variable])
    return last_choice != state.tally.step and state.breaks[variable] > 0


@kernel
def score(state: State, memory: Memory, variable: int) -> int:
    counts_makes = memory.greed == Greed.BEST_OF_CLAUSE
    return state.breaks[variable] - counts_makes * state.makes[variable]


@kernel
def best_score(state: State, memory: Memory, clause: int) -> int:
    best = WORST
    for place in places_of(state, clause):
        best = min(best, score(state, memory, variable_at(state, place)))
    return best


@kernel
def fewest_breaks(state: State, clause: int) -> int:
    fewest = WORST
    for place in places_of(state, clause):
        fewest = min(fewest, state.breaks[variable_at(state, place)])
    return fewest


@kernel
def tosses_coin(state: State, memory: Memory, clause: int) -> bool:
    return memory.greed != Greed.FEWEST_BREAKS or fewest_breaks(state, clause) > 0


@rare_kernel
def observe_weights(state: State, memory: Memory, row: int, action: int) -> None:
    tally, facts = memory.tally, memory.facts
    if memory.weighs_tries and tally.is_new_try and action == Action.WEIGHTS:
        facts.false_count[row] = tally.marked_count
    else:
        tally.marked, tally.marked_count = state.tally.step, state.tally.false_count
        facts.false_count[row], gap = state.tally.false_count, WORST
        for index in range(state.tally.false_count):
            memory.false_at[false_clause(state, index)] = tally.marked
            for place in places_of(state, false_clause(state, index)):
                variable = variable_at(state, place)
                gap = min(gap, state.change[variable] // state.makes[variable])
        facts.gap[row] = gap if gap < WORST else 0
    facts.has_way_down[row] = least_change(state) + rounding(state) < 0
    facts.overlap[row] = state.tally.overlap
    count_gains(memory, row)


@kernel
def count_gains(memory: Memory, row: int) -> None:
    facts, position = memory.facts, memory.tally.position
    least, most, amount, has_amount, last = WORST, -WORST, UNIT, False, False
    while not last:
        word = memory.tape[position]
        operation, value, last = operation_of(word), value_of(word), word & 1 == 1
        position += 1
        if operation == Op.AMOUNT:
            amount, has_amount = longer_amount(amount if has_amount else 0, value), True
            continue
        if amount != 0 and (operation == Op.BUMP or operation == Op.BUMP_FALSE):
            least, most = min(least, amount), max(most, amount)
            if operation == Op.BUMP_FALSE:
                facts.false_changed[row] += facts.false_count[row]
            elif memory.false_at[value] == memory.tally.marked:
                facts.false_changed[row] += 1
            else:
                facts.true_changed[row] += 1
        amount, has_amount = UNIT, False
    facts.least_gain[row], facts.most_gain[row] = least, most
