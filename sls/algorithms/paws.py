"""PAWS, the pure additive weighting scheme (Thornton 2005), as in Kilani and others' Fig. 1."""

from typing import NamedTuple

import param

from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.pseudocode import BUMP_FALSE, FIND_BEST, Line, indented, line
from sls.engine.choices import steepest_by_makes
from sls.engine.flip import flip
from sls.engine.jit.compiler import entry, kernel, new_record, unchecked
from sls.engine.loop import run_steps, start_at_random
from sls.engine.random_numbers import chance
from sls.engine.reasons import reason
from sls.engine.state import NONE, UNIT, Level, Needs, State
from sls.engine.tape import Op
from sls.engine.weights import bump_false_clauses, decay
from sls.model.formula import Formula
from sls.model.parameters import probability
from sls.model.wording import counted

IMPROVED = reason("The best flip in a false clause is $variable, which $effect.")
FLAT = reason("The best flip, $variable, leaves the $measure at $overlap. By chance, it is taken.")
BUMPED = reason("No flip brings the $measure below $overlap, so $bump.$smoothing")


class Tally:
    bumps: int  # since the last smoothing


class Memory(NamedTuple):
    flat: float
    max_inc: int
    tally: Tally


@kernel
def step(state: State, memory: Memory) -> int:
    """Take the best flip in a false clause if it helps; otherwise add weight."""
    variable = steepest_by_makes(state)
    if is_worth_flipping(state, memory.flat, variable):
        return flip_down_or_level(state, variable)
    add_weight(state, memory)
    return BUMPED


@kernel
def is_worth_flipping(state: State, flat: float, variable: int) -> bool:
    if variable == NONE or state.change[variable] > 0:
        return False
    return state.change[variable] < 0 or chance(state, flat)


@kernel
def flip_down_or_level(state: State, variable: int) -> int:
    why = IMPROVED if state.change[variable] < 0 else FLAT
    flip(state, variable)
    return why


@kernel
def add_weight(state: State, memory: Memory) -> None:
    """Bump the false clauses, and every so often let all weights fall back a little."""
    bump_false_clauses(state, UNIT)
    memory.tally.bumps += 1
    if memory.tally.bumps == memory.max_inc:
        memory.tally.bumps = 0
        decay(state)


@entry
def search(state: State, memory: Memory) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start_at_random)


def flip_lines(flat: float, improved: int = IMPROVED) -> list[Line]:
    return [
        line(f"if it is downhill, or level with probability {flat:g}:"),
        line("  flip it", improved, FLAT, value="$flip"),
        line("else:"),
    ]


def weight_lines(max_inc: int) -> list[Line]:
    every = line(f"after every {counted(max_inc, 'such step')}:")
    return indented([BUMP_FALSE, every, line("  lower each weight above 1 by 1", Op.DECAY)])


class Paws(Algorithm):
    """Adds weight to false clauses at local minima, and regularly takes some off again."""

    key, title = "paws", "PAWS"
    family = Family.WEIGHTING

    max_inc = param.Integer(
        10, bounds=(1, 10**9), softbounds=(3, 3000), doc="Bumps from one smoothing to the next."
    )
    flat = probability(0.15, "Chance of taking a level move instead of adding weight.")

    def memory(self) -> Memory:
        return Memory(self.flat, self.max_inc, new_record(Tally))

    def plan(self, formula: Formula, seed: int) -> Plan:
        needs = Needs(ranks=True, level=Level.IN_FALSE_CLAUSES, weights=True)
        lines = [FIND_BEST, *flip_lines(self.flat), *weight_lines(self.max_inc)]
        return Plan(search, self.memory(), lines, needs)
