"""probSAT (Balint and Schöning 2012), as in its program's pickAndFlip."""

from typing import NamedTuple

import numpy as np
import param

from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.pseudocode import PICK_CLAUSE, line
from sls.engine.choices import random_false_clause, weighted_choice
from sls.engine.flip import flip
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import run_steps, start_at_random
from sls.engine.reasons import reason
from sls.engine.state import State
from sls.model.arrays import Array
from sls.model.formula import Formula

DRAWN = reason(
    "It picks $false_clause and draws one of its variables, with better odds for those "
    "that break less. The lot falls on $variable, which breaks $breaks."
)
TUNED_CB = {3: 2.06, 4: 2.85, 5: 3.7, 6: 5.1, 7: 5.4}  # by the length of the longest clause


class Settings(NamedTuple):
    odds: Array  # by break count
    most_breaks: int  # the last entry of `odds`, which also stands for all higher counts


@kernel
def pick(state: State, settings: Settings) -> tuple[int, int]:
    """In a false clause: any variable, with odds that fall as it breaks more."""
    return weighted_choice(state, random_false_clause(state), odds_of, settings), DRAWN


@kernel
def odds_of(state: State, settings: Settings, variable: int) -> float:
    return settings.odds[min(state.breaks[variable], settings.most_breaks)]


@kernel
def step(state: State, settings: Settings) -> int:
    variable, why = pick(state, settings)
    flip(state, variable)
    return why


@entry
def search(state: State, settings: Settings) -> None:
    run_steps(unchecked(state), unchecked(settings), step, start_at_random)


class ProbSat(Algorithm):
    """Repairs a random false clause by lot: the less a flip breaks, the better its odds."""

    key, title = "probsat", "probSAT"
    family = Family.FOCUSED

    cb = param.Number(
        None,
        bounds=(1, 20),
        softbounds=(1.5, 8),
        doc="How steeply the odds fall. By default, tuned to clause length.",
    )
    eps = param.Number(0.9, bounds=(0.01, 10), doc="Added to break counts, for 3-SAT's odds.")

    def plan(self, formula: Formula, seed: int) -> Plan:
        longest = int(np.diff(formula.table.offsets).max())
        cb = self.cb or TUNED_CB[min(max(longest, 3), 7)]
        breaks = np.arange(np.diff(formula.table.occurrence_offsets).max() + 2, dtype=np.float64)
        odds = (self.eps + breaks) ** -cb if longest <= 3 else cb**-breaks
        odds[-1] = 0  # only a frozen variable gets this far
        rule = f"({self.eps:g} + breaks) ^ −{cb:g}" if longest <= 3 else f"{cb:g} ^ −breaks"
        lines = [
            PICK_CLAUSE,
            line("count each flip's breaks", value="$break_counts"),
            line(f"give each the odds {rule}"),
            line("flip one, drawn by those odds", value="$flip"),
        ]
        return Plan(search, Settings(np.maximum(odds, 1e-300), len(odds) - 1), lines)
