"""DDFW, divide and distribute fixed weights (Ishtaiwi, Thornton, Sattar and Pham 2005).

The random donor is not in the paper, but is in its authors' program and in UBCSAT's DistributeDDFW.
"""

from typing import NamedTuple

import param

from sls.algorithms import paws
from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.donors import TRANSFERRED, choose_donor, start, start_lines, transfer_lines
from sls.algorithms.pseudocode import FIND_BEST
from sls.engine.choices import steepest_by_makes
from sls.engine.clauses import weight_of
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import UNDECIDED, run_steps, treat_false_clauses
from sls.engine.state import NONE, UNIT, Level, Needs, State
from sls.engine.weights import transfer
from sls.model.formula import Formula
from sls.model.parameters import probability


class Settings(NamedTuple):
    initial: int
    flat: float
    random_donor: float


@kernel
def step(state: State, settings: Settings) -> int:
    """Flip as PAWS does; but where it would add weight, take that weight from true clauses."""
    variable = NONE if state.tally.is_paused else steepest_by_makes(state)
    if paws.is_worth_flipping(state, settings.flat, variable):
        return paws.flip_down_or_level(state, variable)
    return TRANSFERRED if treat_false_clauses(state, settings, take_weight) else UNDECIDED


@kernel
def take_weight(state: State, settings: Settings, clause: int) -> None:
    donor, is_near = choose_donor(state, settings, clause, settings.initial)
    if donor != NONE:
        gift = 2 * UNIT if weight_of(state, donor) > settings.initial else UNIT
        transfer(state, donor, is_near, clause, gift)


@entry
def search(state: State, settings: Settings) -> None:
    run_steps(unchecked(state), unchecked(settings), step, start)


class Ddfw(Algorithm):
    """At local minima, each false clause takes a little weight from its heaviest true neighbour."""

    key, title = "ddfw", "DDFW"
    family = Family.TRANSFER

    initial = param.Integer(
        8, bounds=(2, 1000), softbounds=(3, 100), doc="Every clause's first weight."
    )
    flat = probability(0.15, "Chance of taking a level move instead of moving weight.")
    random_donor = probability(0.01, "Chance of a donor from anywhere, instead of a neighbour.")

    def plan(self, formula: Formula, seed: int) -> Plan:
        settings = Settings(self.initial * UNIT, self.flat, self.random_donor)
        needs = Needs(ranks=True, shortlist=True, level=Level.IN_FALSE_CLAUSES, weights=True)
        moving = transfer_lines(self.random_donor, "1 or 2")
        lines = [FIND_BEST, *paws.flip_lines(self.flat), *moving]
        return Plan(search, settings, lines, needs, start_lines=start_lines(self.initial))
