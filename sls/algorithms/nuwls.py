"""NuWLS (Chu, Cai and Luo 2023), as in its authors' program."""

from typing import Any, NamedTuple

import param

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
from sls.engine.false_clauses import is_feasible
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import run_steps
from sls.engine.random_numbers import chance
from sls.engine.soft_weights import SoftStart, bump_hard, bump_soft, decay_part
from sls.engine.state import UNIT, State
from sls.engine.tape import Op
from sls.model.formula import Formula

# By whether the costs are equal, and whether some clause is hard. A mean of 0 keeps the costs.
COLUMNS = "sample random_flip walk hard_step soft_step headroom hard_decay soft_decay mean"
DEFAULTS = {
    (False, True): (25, 0.036, 0.48, 30, 10, 200, 6.8e-5, 9.9e-7, 3000),
    (False, False): (22, 0.036, 0.48, 1, 1, 0, 0.0, 0.001, 0),
    (True, True): (96, 0.079, 0.087, 1, 1, 183, 2e-4, 6.6e-5, 1000),
    (True, False): (94, 0.007, 0.047, 1, 1, 550, 0.0, 0.002, 397),
}


class Memory(NamedTuple):
    descent: Descent
    hard_step: int
    soft_step: int
    headroom: int
    hard_decay: float
    soft_decay: float


@kernel
def update_weights(state: State, memory: Memory) -> None:
    """Soft clauses start heavy, and may gain only a little. Hard ones gain until they win."""
    if memory.descent.tally.was_feasible and chance(state, memory.hard_decay):
        decay_part(state, Op.DECAY_HARD, memory.hard_step)
    else:
        bump_hard(state, memory.hard_step)
    if is_no_better(state):
        if chance(state, memory.soft_decay):
            decay_part(state, Op.DECAY_SOFT, memory.soft_step)
        elif is_feasible(state) and state.tally.false_light:
            bump_soft(state, memory.soft_step * UNIT, memory.headroom)


@kernel
def step(state: State, memory: Memory) -> int:
    return take_step(state, memory, update_weights)


@entry
def search(state: State, memory: Memory) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start)


def weight_lines(memory: Memory, formula: Formula) -> list[Line]:
    hard, soft = memory.hard_step, memory.soft_step
    hard_line = line(
        f"add {hard} to false hard clauses' weights", Op.BUMP_HARD, value="$bumped_hard"
    )
    soft_line = line(f"if feasible: add {soft} to light false clauses' weights", Op.BUMP_SOFT)
    smoothing = line("or, rarely, smooth true clauses' weights", Op.DECAY_HARD, Op.DECAY_SOFT)
    objective = formula.objective
    return [*[hard_line] * (objective.hard_count > 0), *[soft_line] * objective.has_soft, smoothing]


class Nuwls(SampledDescent):
    """Starts with heavy soft clauses, and adds weight to hard ones until they hold."""

    key, title = "nuwls", "NuWLS"

    soft_step = param.Integer(None, bounds=(1, 500), doc="Weight that a false soft clause gains.")
    headroom = param.Integer(
        None, bounds=(0, 10**6), softbounds=(10, 2000), doc="How much it may gain in all."
    )
    hard_decay = param.Number(None, bounds=(0, 1), doc="Chance that true hard clauses lose weight.")
    soft_decay = param.Number(None, bounds=(0, 1), doc="Chance that true soft clauses lose weight.")

    def plan(self, formula: Formula, seed: int) -> Plan:
        return plan_for(formula, self)


def plan_for(formula: Formula, algorithm: SampledDescent) -> Plan:
    has_hard = formula.objective.hard_count > 0
    case = has_equal_costs(formula), has_hard
    defaults: dict[str, Any] = dict(zip(COLUMNS.split(), DEFAULTS[case], strict=True))
    settings = settings_of(algorithm, defaults)
    settings["hard_decay"] *= has_hard
    descent = new_descent(formula, settings, defaults["mean"], SoftStart.ONE)
    memory = Memory(descent, *(settings[name] for name in Memory._fields[1:]))
    lines = pseudocode(descent, *weight_lines(memory, formula))
    return Plan(search, memory, lines, NEEDS, start_lines=start_lines(descent), weighs_apart=True)
