"""Min-conflicts (Minton, Johnston, Philips and Laird 1992), on the choices that clauses make.

A choice's values are its variables, of which one is true. A variable that is in no such set is a
choice too, between itself and NONE, which stands for false.
"""

from typing import NamedTuple

import numpy as np

from sls.algorithms.base import CostAlgorithm, Family, Plan
from sls.algorithms.exactly_one import find_choices
from sls.algorithms.pseudocode import Line, line, start_line
from sls.engine.choices import WORST, break_tie, random_involved_variable, track_best
from sls.engine.flip import assign, flip, toggle
from sls.engine.jit.compiler import entry, kernel, rare_kernel, unchecked
from sls.engine.loop import run_steps
from sls.engine.random_numbers import chance, random_below
from sls.engine.reasons import reason
from sls.engine.state import NONE, Needs, State
from sls.engine.tape import Op, record
from sls.model.arrays import Array, offsets_of
from sls.model.formula import Formula
from sls.model.parameters import probability

STARTED = reason(
    "$start with one value for each choice, random unless it is given, and $unsat_after."
)
JOINED = reason("$algorithm takes over, and leaves each choice one value by changing $changed.")
PICKED = "It picks $choice, which takes part in a false clause"
MOVED = reason(
    PICKED + ", and moves it from $old_value to its best value, $new_value. That $effect."
)
STAYED = reason(PICKED + ". Its value, $old_value, is as good as any, so it stays.")
DREW = reason(PICKED + ". By chance it moves it from $old_value to $new_value. That $effect.")
DREW_SAME = reason(PICKED + ". By chance it draws any value, and gets $old_value again.")


class Choices(NamedTuple):
    noise: float
    total: int
    values: Array  # those of each choice, end to end
    offsets: Array  # per choice: where it starts in `values`
    of_variable: Array  # per variable: its choice
    given: Array  # per choice: the value that a unit clause gives its set, or NONE


def new_choices(formula: Formula, listed_in: Array, noise: float) -> Choices:
    """`listed_in` is what `find_choices` gives."""
    variables = np.arange(1, formula.variables + 1)
    keys = np.where(listed_in[1:], listed_in[1:], -variables)  # one for each choice
    keys, of_variable = np.unique(keys, return_inverse=True)
    plain = np.flatnonzero(keys < 0)
    owners = np.concatenate([plain, of_variable])
    values = np.concatenate([np.full(len(plain), NONE), variables])
    is_unit = (np.diff(formula.offsets) == 1) & ~formula.objective.is_soft[1:]
    units = formula.literals[formula.offsets[:-1][is_unit]]
    units = units[(units > 0) & (listed_in[np.abs(units)] > 0)]
    given = np.full(len(keys), NONE)
    given[of_variable[units - 1]] = units
    return Choices(
        noise,
        len(keys),
        values[np.argsort(owners, kind="stable")],
        offsets_of(np.bincount(owners)),
        np.insert(of_variable, 0, 0),
        given,
    )


@kernel
def step(state: State, choices: Choices) -> int:
    """Move a choice that is in a false clause to its best value, or now and then to any."""
    choice = random_involved_choice(state, choices)
    old, is_random = current_value(state, choices, choice), chance(state, choices.noise)
    record(state, Op.CONSIDER, choices.values[choices.offsets[choice + 1] - 1])
    if is_random:
        new = random_value(state, choices, choice)
    else:
        new = best_value(state, choices, choice, old)
    if new == old:
        return DREW_SAME if is_random else STAYED
    for variable in (old, new):
        if variable != NONE:
            flip(state, variable)
    return DREW if is_random else MOVED


@kernel
def places_in(state: State, choices: Choices, choice: int) -> range:
    state.tally.work += choices.offsets[choice + 1] - choices.offsets[choice]
    return range(choices.offsets[choice], choices.offsets[choice + 1])


@kernel
def random_involved_choice(state: State, choices: Choices) -> int:
    """Only a choice's first variable in a false clause counts, so that all are equally likely."""
    while True:
        variable = random_involved_variable(state)
        place = choices.offsets[choices.of_variable[variable]]
        while state.makes[choices.values[place]] == 0:
            place += 1
        state.tally.work += 1
        if choices.values[place] == variable:
            return choices.of_variable[variable]


@kernel
def current_value(state: State, choices: Choices, choice: int) -> int:
    value = NONE
    for place in places_in(state, choices, choice):
        if state.cell[choices.values[place]]:
            value = choices.values[place]
    return value


@kernel
def random_value(state: State, choices: Choices, choice: int) -> int:
    first, end = choices.offsets[choice], choices.offsets[choice + 1]
    return choices.values[first + random_below(state, end - first)]


@kernel
def best_value(state: State, choices: Choices, choice: int, current: int) -> int:
    """With the current value taken off for a moment, each value is one flip away."""
    switch(state, current)
    best, tied = WORST, 0
    for place in places_in(state, choices, choice):
        value = choices.values[place]
        best, tied = track_best(state, value, state.change[value], best, tied)
    switch(state, current)
    return break_tie(state, tied)


@rare_kernel
def switch(state: State, value: int) -> None:
    if value != NONE:
        toggle(state, value)


@rare_kernel
def start(state: State, choices: Choices, fresh: bool) -> int:
    for choice in range(choices.total):
        value = current_value(state, choices, choice)
        lacks_one = value == NONE and choices.values[choices.offsets[choice]] != NONE
        if fresh or lacks_one:
            value = choices.given[choice] or random_value(state, choices, choice)
        for place in places_in(state, choices, choice):
            if choices.values[place] != NONE:
                assign(state, choices.values[place], int(choices.values[place] == value))
    return STARTED if fresh else JOINED


@entry
def search(state: State, choices: Choices) -> None:
    run_steps(unchecked(state), unchecked(choices), step, start)


START_LINES = (start_line("start with one value for each choice", STARTED, JOINED),)


def pseudocode(noise: float) -> list[Line]:
    return [
        line("pick a choice in a false clause", value="$choice"),
        line(f"with probability {noise:g}:", DREW, DREW_SAME),
        line("  take any of its values", value="$new_value"),
        line("else:", MOVED, STAYED),
        line("  count what each value leaves false", value="$count_range"),
        line("  take one that leaves fewest", value="$new_value"),
        line("if that is not the value it has:"),
        line("  flip the old off and the new on", Op.FLIP, value="$heights"),
    ]


class MinConflicts(CostAlgorithm):
    """Moves a queen, or changes a square's digit, to where the fewest clauses are false."""

    key, title = "min-conflicts", "Min-conflicts"
    family = Family.STRUCTURE

    noise = probability(0.02, "Chance of a random value instead.", softbounds=(0.01, 0.4))

    def plan(self, formula: Formula, seed: int) -> Plan:
        listed_in = find_choices(formula)
        choices = new_choices(formula, listed_in, self.noise)
        needs, facts = Needs(ranks=True, involved=True), {"choices": listed_in}
        return Plan(search, choices, pseudocode(self.noise), needs, facts, START_LINES)
