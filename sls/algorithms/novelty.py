"""Novelty+ (Hoos 1999): Novelty with a little random walk, so that it can never be trapped.

Rostoker and Dabrowski (2005) give its step as their Algorithm 4.
"""

from typing import NamedTuple

import numpy as np

from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.pseudocode import PICK_CLAUSE, Line, line
from sls.engine.choices import WORST, random_false_clause, random_variable_of
from sls.engine.clauses import places_of, variable_at
from sls.engine.flip import flip
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.jit.processor_hints import select
from sls.engine.loop import run_steps, start_at_random
from sls.engine.random_numbers import chance
from sls.engine.reasons import reason
from sls.engine.state import NONE, Needs, State
from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.model.parameters import probability

WALK = reason("It picks $false_clause and, as a random walk, flips $variable.$adaptation")
BEST = reason(
    "It picks $false_clause and flips its best variable, $variable, which $effect.$adaptation"
)
SECOND = reason(
    "It picks $false_clause. Its best variable is also the one flipped most recently, so "
    "it takes the second best, $variable, which $effect.$adaptation"
)


class Memory(NamedTuple):
    noise: float
    walk: float
    flipped_at: Array  # per variable: the step that last picked it


class Candidate(NamedTuple):
    variable: int
    change: int  # in the number of false clauses
    flipped_at: int


@kernel
def pick(state: State, memory: Memory, noise: float) -> tuple[int, int]:
    """In a false clause: the best variable, unless it is also the newest."""
    clause = random_false_clause(state)
    if chance(state, memory.walk):
        variable, why = random_variable_of(state, clause), WALK
    else:
        best, second, newest = leaders(state, memory, clause)
        avoided = best == newest and second != NONE and chance(state, noise)
        variable, why = (second, SECOND) if avoided else (best, BEST)
    memory.flipped_at[variable] = state.tally.step
    return variable, why


@kernel
def leaders(state: State, memory: Memory, clause: int) -> tuple[int, int, int]:
    """A clause's best, second best and most recently flipped variables. Age breaks ties."""
    best = second = Candidate(NONE, WORST, 0)
    newest = Candidate(NONE, WORST, -1)
    for place in places_of(state, clause):
        variable = variable_at(state, place)
        change = state.breaks[variable] - state.makes[variable]
        new = Candidate(variable, change, memory.flipped_at[variable])
        second = either(beats(new, best), best, either(beats(new, second), new, second))
        best = either(beats(new, best), new, best)
        newest = either(new.flipped_at > newest.flipped_at, new, newest)
    return best.variable, second.variable, newest.variable


@kernel
def beats(one: Candidate, other: Candidate) -> bool:
    return one.change < other.change + (one.flipped_at < other.flipped_at)


@kernel
def either(condition: bool, one: Candidate, other: Candidate) -> Candidate:
    """`one if condition else other`, without a branch: the winner is unpredictable."""
    return Candidate(
        select(condition, one.variable, other.variable),
        select(condition, one.change, other.change),
        select(condition, one.flipped_at, other.flipped_at),
    )


@kernel
def step(state: State, memory: Memory) -> int:
    variable, why = pick(state, memory, memory.noise)
    flip(state, variable)
    return why


@entry
def search(state: State, memory: Memory) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start_at_random)


def pseudocode(walk: float, noise: str) -> list[Line]:
    return [
        PICK_CLAUSE,
        line(f"with probability {walk:g}:"),
        line("  flip any of its variables", WALK, value="$flip"),
        line("else:"),
        line("  count what each flip leaves false", value="$false_counts"),
        line(f"  if the best is the newest, with probability {noise}:"),
        line("    flip the second best", SECOND, value="$flip"),
        line("  else: flip the best", BEST, value="$flip"),
    ]


class NoveltyPlus(Algorithm):
    """Repairs a random false clause with its best flip, but is wary of undoing the latest one."""

    key, title = "novelty+", "Novelty+"
    family = Family.FOCUSED

    noise = probability(
        0.5, "Chance of the second best when the best is also the newest.", softbounds=(0.1, 0.85)
    )
    walk = probability(0.01, "Chance of a random variable of the clause instead.")

    def plan(self, formula: Formula, seed: int) -> Plan:
        memory = Memory(self.noise, self.walk, np.zeros(formula.variables + 1, np.int64))
        return Plan(search, memory, pseudocode(self.walk, f"{self.noise:g}"), Needs(makes=True))
