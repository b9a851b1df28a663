"""GSAT (Selman and Kautz 1993, Figure 1), with the options of the section "Extensions"."""

from typing import NamedTuple

import numpy as np
import param

from sls.algorithms.averaging import (
    Averaging,
    average_in,
    begin_tracking,
    new_averaging,
    track_flip,
)
from sls.algorithms.base import CostAlgorithm, Family, Plan
from sls.algorithms.propagation import Trail, new_trail, randomize_with_propagation
from sls.algorithms.pseudocode import BUMP_FALSE, Line, indented, line, start_line
from sls.engine.choices import least_bad, random_involved_variable, steepest
from sls.engine.flip import flip, randomize
from sls.engine.jit.compiler import entry, kernel, new_record, unchecked
from sls.engine.loop import run_steps
from sls.engine.random_numbers import chance
from sls.engine.reasons import RANDOM_CELL, TOOK_OVER, reason
from sls.engine.state import NONE, UNIT, Level, Needs, State
from sls.engine.weights import bump_false_clauses
from sls.model import limits
from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.model.parameters import probability

WALK = reason("As a random walk, it flips $variable from a false clause, which $effect.")
DOWN = reason("The best of all flips is $variable, which $effect.")
SIDEWAYS = reason(
    "No flip brings the $measure below $overlap, so it moves sideways, flipping $variable."
)
UP = reason("Every flip makes things worse. The least bad is $variable, which $effect.")
AVERAGED = reason(
    "$start where the best assignments of the last two tries agree, with $unsat_after."
)
PROPAGATED = reason(
    "$start from an assignment built one random value at a time, each followed by unit "
    "propagation, with $unsat_after."
)


class Tally:
    tries: int


class Memory(NamedTuple):
    walk: float
    weights: bool
    averaged_tries: int  # tries from one random start to the next; 0 for no averaging
    averaging: Averaging
    propagates: bool
    trail: Trail
    order: Array  # the variables, shuffled anew for each start by propagation
    tally: Tally


@kernel
def step(state: State, memory: Memory) -> int:
    """Flip the best of all variables, even sideways or upwards."""
    if memory.walk > 0 and chance(state, memory.walk):
        variable, why = random_involved_variable(state), WALK
    else:
        variable = steepest(state)
        why = DOWN if state.change[variable] < 0 else SIDEWAYS
        if variable == NONE:
            variable, why = least_bad(state), UP
    flip(state, variable)
    if memory.averaged_tries:
        track_flip(state, memory.averaging, variable)
    return why


@kernel
def start(state: State, memory: Memory, fresh: bool) -> int:
    tries = memory.tally.tries
    memory.tally.tries += 1
    if memory.weights and tries > 0:
        bump_false_clauses(state, UNIT)
    averaged = memory.averaged_tries > 0 and tries % memory.averaged_tries > 0
    if not fresh:
        why = TOOK_OVER
    elif averaged:
        average_in(state, memory.averaging)
        why = AVERAGED
    elif memory.propagates:
        randomize_with_propagation(state, memory.trail, memory.order)
        why = PROPAGATED
    else:
        randomize(state)
        why = RANDOM_CELL
    if memory.averaged_tries:
        begin_tracking(state, memory.averaging, not averaged)
    return why


@entry
def search(state: State, memory: Memory) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start)


def pseudocode(walk: float) -> list[Line]:
    greedy = [
        line("count what every flip leaves false"),
        line("flip one that leaves fewest", DOWN, SIDEWAYS, UP, value="$flip"),
    ]
    walking = [
        line(f"with probability {walk:g}:"),
        line("  flip any variable of a false clause", WALK, value="$flip"),
        line("else:"),
    ]
    return [*walking, *indented(greedy)] if walk else greedy


def start_lines(propagates: bool, averages: bool, weights: bool) -> list[Line]:
    origin = "propagated random values" if propagates else "a random assignment"
    averaging = line("or where the last two tries' best agree", AVERAGED)
    weighting = BUMP_FALSE._replace(text="add 1 to the weights of what a try left false")
    options = [averaging] * averages + [weighting] * weights
    return [start_line(f"start from {origin}", PROPAGATED, AVERAGED), *indented(options)]


class Gsat(CostAlgorithm):
    """Flips the best of all variables, even sideways or upwards, and restarts regularly."""

    key, title = "gsat", "GSAT"
    family = Family.GREEDY

    restart: "param.Integer[int | None]" = param.Integer(
        None,
        bounds=(0, limits.STEPS),
        softbounds=(100, 100_000),
        doc="Steps between restarts; 0 for never. By default, 10 a variable.",
    )
    walk = probability(
        0.0, "Chance of flipping any variable of a false clause instead.", softbounds=(0.1, 0.6)
    )
    propagate = param.Boolean(False, doc="Build each random start with unit propagation.")
    weights = param.Boolean(False, doc="Add 1 to the clauses that are false at the end of a try.")
    averaging = param.Boolean(False, doc="Start where the last two tries' best assignments agree.")
    averaged_tries = param.Integer(
        20, bounds=(2, 10**6), doc="With averaging: tries from one fresh start to the next."
    )

    def plan(self, formula: Formula, seed: int) -> Plan:
        memory = Memory(
            self.walk,
            self.weights,
            self.averaged_tries if self.averaging else 0,
            new_averaging(formula.variables),
            self.propagate,
            new_trail(formula),
            np.arange(1, formula.variables + 1, dtype=np.int32),
            new_record(Tally),
        )
        needs = Needs(
            ranks=True,
            level=Level.ALL,
            involved=self.walk > 0,
            weights=self.weights,
            weights_outlive_tries=True,
        )
        starting = start_lines(self.propagate, self.averaging, self.weights)
        return Plan(search, memory, pseudocode(self.walk), needs, start_lines=starting)

    def restart_interval(self, formula: Formula) -> int:
        return 10 * formula.original.used_count if self.restart is None else self.restart
