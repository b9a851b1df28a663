"""WEIGHT and its four variants (Cha and Iwama 1996, the section "Weighted Local Search")."""

from typing import NamedTuple

import param

from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.descent import DESCENT, descend, pseudocode
from sls.algorithms.pseudocode import line
from sls.engine.choices import WORST, random_false_clause
from sls.engine.clauses import false_clause, places_of, variable_at
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import run_steps, start_at_random
from sls.engine.random_numbers import random_below
from sls.engine.reasons import reason
from sls.engine.state import UNIT, Needs, State
from sls.engine.weights import bump, bump_false_clauses, shrink
from sls.model.formula import Formula

FILLED = reason("No flip brings the $measure below $overlap, so $bump.")

INCREMENTS = {  # each with its line of pseudocode
    "one": "add 1 to each false clause's weight",
    "two": "add 2 to each false clause's weight",
    "enough": "add enough weight to open a way out",
    "random": "add 0.5 to 1.5 to each false clause's weight",
    "single": "add 1 to one false clause's weight",
}
ONE, TWO, ENOUGH, RANDOM, SINGLE = range(len(INCREMENTS))
MARGIN = UNIT // 16  # by which "enough" clears the nearest way out
TOO_HEAVY = 10**7 * UNIT


class Settings(NamedTuple):
    increment: int


@kernel
def step(state: State, settings: Settings) -> int:
    """Descend while a neighbour is lower; otherwise add weight to the false clauses."""
    if descend(state):
        return DESCENT
    if settings.increment == SINGLE:
        bump(state, random_false_clause(state), UNIT)
    elif settings.increment == RANDOM:
        for index in range(state.tally.false_count):
            bump(state, false_clause(state, index), UNIT // 2 + random_below(state, UNIT + 1))
    elif settings.increment == ENOUGH:
        if state.tally.overlap > TOO_HEAVY:  # such steps can grow exponentially
            shrink(state, 1000 * UNIT)
        bump_false_clauses(state, gap_to_nearest_escape(state) + MARGIN)
    else:
        bump_false_clauses(state, 2 * UNIT if settings.increment == TWO else UNIT)
    return FILLED


@kernel
def gap_to_nearest_escape(state: State) -> int:
    """The least weight that, added to each false clause, makes some flip level."""
    gap = WORST
    for index in range(state.tally.false_count):
        for place in places_of(state, false_clause(state, index)):
            variable = variable_at(state, place)
            gap = min(gap, state.change[variable] // state.makes[variable])
    return min(max(gap, 0), TOO_HEAVY)


@entry
def search(state: State, settings: Settings) -> None:
    run_steps(unchecked(state), unchecked(settings), step, start_at_random)


class Weight(Algorithm):
    """Descends, and at a local minimum adds weight to the false clauses until a way out opens."""

    key, title = "weight", "WEIGHT"
    family = Family.WEIGHTING

    increment: "param.Selector[str]" = param.Selector(
        objects=list(INCREMENTS),
        doc="What the false clauses gain: 1, 2, just enough to escape, a random 0.5 to 1.5, "
        "or 1 for a single one of them.",
    )

    def plan(self, formula: Formula, seed: int) -> Plan:
        settings = Settings(list(INCREMENTS).index(self.increment))
        lines = pseudocode(line(INCREMENTS[self.increment], FILLED, value="$bumped"))
        return Plan(search, settings, lines, Needs(ranks=True, weights=True))
