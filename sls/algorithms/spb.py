"""SPB-MaxSAT (Zheng, Chen, Li and He 2024), as in its authors' program.

It treats "the cost is below the best so far" as one more constraint, with a weight of its own.
"""

from typing import NamedTuple

import param

from sls.algorithms import nuwls
from sls.algorithms.base import Plan
from sls.algorithms.pseudocode import Line, line
from sls.algorithms.sampled_descent import (
    NEEDS,
    Descent,
    SampledDescent,
    has_equal_costs,
    is_no_better,
    new_descent,
    pseudocode,
    settings_of,
    start,
    start_lines,
    take_step,
)
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import run_steps
from sls.engine.soft_weights import MILLIONTH, SoftStart, bump_hard, grow_soft
from sls.engine.state import State
from sls.engine.tape import Op
from sls.model.formula import Formula

EQUAL = {"sample": 53, "random_flip": 0.079, "walk": 0.087, "hard_step": 1, "growth": 1.00072}
UNEQUAL = {"sample": 97, "random_flip": 0.036, "walk": 0.48, "hard_step": 28, "growth": 1.001}


class Memory(NamedTuple):
    descent: Descent
    hard_step: int
    millionths: int  # by which the soft weights grow


@kernel
def update_weights(state: State, memory: Memory) -> None:
    """Whatever is broken gains weight: the false hard clauses, and the bound on the cost."""
    bump_hard(state, memory.hard_step)
    if is_no_better(state):
        grow_soft(state, memory.millionths)


@kernel
def step(state: State, memory: Memory) -> int:
    return take_step(state, memory, update_weights)


@entry
def search(state: State, memory: Memory) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start)


def weight_lines(step: int, has_soft: bool) -> list[Line]:
    hard = line(f"add {step} to false hard clauses' weights", Op.BUMP_HARD, value="$bumped_hard")
    soft = line("if cost ≥ best: add to all soft weights", Op.GROW_SOFT, value="$cost_and_best")
    return [hard, soft] if has_soft else [hard]


class Spb(SampledDescent):
    """Adds weight to false hard clauses, and to all soft ones while the cost is no better."""

    key, title = "spb", "SPB"

    growth = param.Number(
        None, bounds=(1, 2), softbounds=(1.0001, 1.01), doc="The factor on the soft weights."
    )

    def plan(self, formula: Formula, seed: int) -> Plan:
        if not formula.objective.hard_count:
            return nuwls.plan_for(formula, self)
        is_equal = has_equal_costs(formula)
        settings = settings_of(self, EQUAL if is_equal else UNEQUAL)
        descent = new_descent(formula, settings, 1, SoftStart.SHARE if is_equal else SoftStart.ZERO)
        memory = Memory(descent, settings["hard_step"], round((settings["growth"] - 1) / MILLIONTH))
        lines = pseudocode(descent, *weight_lines(memory.hard_step, formula.objective.has_soft))
        starting = start_lines(descent)
        return Plan(search, memory, lines, NEEDS, start_lines=starting, weighs_apart=True)
