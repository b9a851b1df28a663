"""SAPS, scaling and probabilistic smoothing (Hutter, Tompkins and Hoos 2002).

It follows UBCSAT's PickSAPS, ScaleSAPS and SmoothSAPS.

As there, a smoothing does not first multiply each weight by `rho`.
"""

from typing import NamedTuple

import param

from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.paws import IMPROVED
from sls.algorithms.pseudocode import FIND_BEST, Line, line
from sls.engine.choices import random_variable, steepest
from sls.engine.clauses import false_clause, weight_of
from sls.engine.flip import flip
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import run_steps, start_at_random
from sls.engine.random_numbers import chance
from sls.engine.reasons import reason
from sls.engine.state import NONE, UNIT, Needs, State
from sls.engine.tape import Op
from sls.engine.weights import lift, mean_weight, scale_false_clauses, shrink
from sls.model.formula import Formula
from sls.model.parameters import probability

WALK = reason("No flip helps. By chance it flips any variable at all: $variable, which $effect.")
SCALED = reason("No flip lowers the $measure, now $overlap, by more than 0.1, so $bump.$smoothing")

MIN_GAIN = UNIT // 10  # a smaller improvement counts as none
HEAVIEST = 1000 * UNIT  # past this, all weights are divided by it


class Settings(NamedTuple):
    alpha: int
    rho: float
    smoothing: float
    walk: float


@kernel
def step(state: State, settings: Settings) -> int:
    """Take the best flip if it helps; otherwise multiply the false clauses' weights."""
    variable, why = steepest(state), IMPROVED
    if variable == NONE or state.change[variable] >= -MIN_GAIN:
        if not chance(state, settings.walk):
            reweigh(state, settings)
            return SCALED
        variable, why = random_variable(state), WALK
    flip(state, variable)
    return why


@kernel
def reweigh(state: State, settings: Settings) -> None:
    tally = state.tally
    if chance(state, settings.smoothing):
        lift(state, max(1, int((1 - settings.rho) * mean_weight(state))))
    heaviest = 0
    for index in range(tally.false_count):
        heaviest = max(heaviest, weight_of(state, false_clause(state, index)))
    if heaviest > HEAVIEST:
        shrink(state, HEAVIEST)
    scale_false_clauses(state, settings.alpha)


@entry
def search(state: State, settings: Settings) -> None:
    run_steps(unchecked(state), unchecked(settings), step, start_at_random)


def pseudocode(settings: Settings) -> list[Line]:
    scaling = f"  multiply each false clause's weight by {settings.alpha / UNIT:.3g}"
    return [
        FIND_BEST,
        line("if it is downhill by more than 0.1:"),
        line("  flip it", IMPROVED, value="$flip"),
        line(f"else, with probability {settings.walk:g}:"),
        line("  flip any variable at all", WALK, value="$flip"),
        line("else:"),
        line(f"  with probability {settings.smoothing:g}:"),
        line(f"    smooth: all weights gain {1 - settings.rho:g} of the mean", Op.LIFT),
        line(scaling, SCALED, value="$bumped"),
    ]


class Saps(Algorithm):
    """Multiplies the weights of false clauses at local minima, and now and then evens them out."""

    key, title = "saps", "SAPS"
    family = Family.WEIGHTING

    alpha = param.Number(
        1.3,
        bounds=(1, 10),
        softbounds=(1.1, 2.1),
        doc="What a false clause's weight is multiplied by.",
    )
    rho = probability(
        0.8, "A smoothing adds 1 − rho times the mean weight to every clause.", softbounds=(0.5, 1)
    )
    smoothing = probability(0.05, "Chance of a smoothing at each scaling.")
    walk = probability(0.01, "Chance of flipping a random variable instead of scaling.")

    def plan(self, formula: Formula, seed: int) -> Plan:
        settings = Settings(round(self.alpha * UNIT), self.rho, self.smoothing, self.walk)
        return Plan(search, settings, pseudocode(settings), Needs(ranks=True, weights=True))
