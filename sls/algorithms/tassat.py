"""TaSSAT, transfer and share SAT (Chowdhury, Codel and Heule 2024).

It follows its program's yals_liwet_transfer_weights. There a light donor's weight goes below 0.
Here it gives what it has, and then no more.
"""

from typing import NamedTuple

import param

from sls.algorithms import paws
from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.donors import TRANSFERRED, choose_donor, start, start_lines, transfer_lines
from sls.algorithms.pseudocode import FIND_BEST, line
from sls.engine.choices import steepest
from sls.engine.clauses import weight_of
from sls.engine.flip import flip
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import UNDECIDED, run_steps, treat_false_clauses
from sls.engine.state import NONE, UNIT, Needs, State
from sls.engine.weights import transfer
from sls.model.formula import Formula
from sls.model.parameters import probability


class Settings(NamedTuple):
    initial: int
    first_gift: int  # of a donor whose weight is the initial one
    share: float  # any other gives this share of its weight,
    fixed_gift: int  # and this much more
    random_donor: float


@kernel
def step(state: State, settings: Settings) -> int:
    """Take the best flip if it gains; otherwise each false clause takes from a true one."""
    variable = NONE if state.tally.is_paused else steepest(state)
    if variable != NONE:
        flip(state, variable)
        return paws.IMPROVED
    return TRANSFERRED if treat_false_clauses(state, settings, take_weight) else UNDECIDED


@kernel
def take_weight(state: State, settings: Settings, clause: int) -> None:
    donor, is_near = choose_donor(state, settings, clause, 1)
    if donor != NONE:
        transfer(state, donor, is_near, clause, gift(settings, weight_of(state, donor)))


@kernel
def gift(settings: Settings, weight: int) -> int:
    if weight == settings.initial:
        return settings.first_gift
    return int(settings.share * weight) + settings.fixed_gift


@entry
def search(state: State, settings: Settings) -> None:
    run_steps(unchecked(state), unchecked(settings), step, start)


class TasSat(Algorithm):
    """Moves weight as DDFW does, but in large shares, and never takes a level move."""

    key, title = "tassat", "TaSSAT"
    family = Family.TRANSFER

    first_gift = param.Number(100.0, bounds=(1, 100), doc="What a donor of weight 100 gives.")
    share = probability(
        0.075, "Any other donor gives this share of its weight.", softbounds=(0.01, 0.5)
    )
    fixed_gift = param.Number(17.5, bounds=(0.1, 100), doc="What it gives on top of its share.")
    random_donor = probability(0.1, "Chance of a donor from anywhere, instead of a neighbour.")

    def plan(self, formula: Formula, seed: int) -> Plan:
        first, fixed = round(self.first_gift * UNIT), round(self.fixed_gift * UNIT)
        settings = Settings(100 * UNIT, first, self.share, fixed, self.random_donor)
        lines = [
            FIND_BEST,
            line("if it is downhill:"),
            line("  flip it", paws.IMPROVED, value="$flip"),
            line("else:"),
            *transfer_lines(self.random_donor, "a share"),
        ]
        needs = Needs(ranks=True, shortlist=True, weights=True)
        return Plan(search, settings, lines, needs, start_lines=start_lines(100))
