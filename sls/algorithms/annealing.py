"""Simulated annealing, as set beside GSAT (Selman and Kautz 1993, Figure 3 and footnote 4)."""

import math
from typing import NamedTuple

import numpy as np
import param

from sls.algorithms.base import CostAlgorithm, Family, Plan
from sls.algorithms.pseudocode import line
from sls.engine.choices import change_of, random_variable
from sls.engine.flip import flip
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import run_steps, start_at_random
from sls.engine.random_numbers import chance
from sls.engine.reasons import reason
from sls.engine.state import Needs, State
from sls.engine.tape import Op, record
from sls.model import limits
from sls.model.formula import Formula

NO_WORSE = reason("It picks $variable at random. The flip $effect, so it is taken.")
ACCEPTED = reason(
    "It picks $variable at random. The flip $effect. At temperature $temperature such a move "
    "has a chance of $acceptance, and this one is taken."
)
REJECTED = reason(
    "It picks $variable at random. The flip would cost $cost. At temperature $temperature such "
    "a move has a chance of $acceptance, and this one is turned down."
)


class Schedule(NamedTuple):
    hot: float
    cold: float
    steps: float


@kernel
def temperature(schedule: Schedule, steps_into_try: int) -> float:
    cooled = min(steps_into_try / schedule.steps, 1.0)
    return schedule.hot * math.exp(cooled * math.log(schedule.cold / schedule.hot))


@kernel
def step(state: State, schedule: Schedule) -> int:
    """Propose any flip. Take it if it does no harm, and otherwise the more readily when hot."""
    variable = random_variable(state)
    worsening = change_of(state, variable) / state.tally.mean_cost_weight  # in clauses
    if worsening > 0:
        heat = temperature(schedule, state.tally.step - state.tally.try_start)
        if not chance(state, math.exp(-worsening / heat)):
            record(state, Op.CONSIDER, variable)
            return REJECTED
    flip(state, variable)
    return ACCEPTED if worsening > 0 else NO_WORSE


@entry
def search(state: State, schedule: Schedule) -> None:
    run_steps(unchecked(state), unchecked(schedule), step, start_at_random)


PSEUDOCODE = (
    line("lower the temperature T a little", value="T = $temperature"),
    line("pick any variable, and find its change", value="$change"),
    line("if the change is 0 or less:"),
    line("  flip it", NO_WORSE, value="$flip"),
    line("else, with probability exp(−change / T):", value="$acceptance"),
    line("  flip it all the same", ACCEPTED, value="$flip"),
    line("else:"),
    line("  leave it", REJECTED, value="its chance was $acceptance"),
)


class Annealing(CostAlgorithm):
    """Proposes random flips, and accepts ever fewer harmful ones as the temperature falls."""

    key, title = "annealing", "Annealing"
    family = Family.GREEDY

    hot = param.Number(
        10.0, bounds=(0.001, 1000), softbounds=(0.1, 3.2), doc="The first temperature."
    )
    cold = param.Number(
        0.05, bounds=(0.001, 1000), softbounds=(0.1, 0.35), doc="The last temperature."
    )
    cooling = param.Integer(
        None,
        bounds=(1, limits.STEPS),
        softbounds=(1000, 10_000_000),
        doc="Steps from hot to cold. By default, 200 a variable.",
    )

    def plan(self, formula: Formula, seed: int) -> Plan:
        steps = self.cooling or 200 * max(formula.original.used_count, 1)
        schedule = Schedule(self.hot, self.cold, float(steps))
        return Plan(
            search, schedule, PSEUDOCODE, Needs(makes=True), {"schedule": np.array(schedule)}
        )
