"""WalkSAT, in the variant of Selman, Kautz and Cohen (1994), as in UBCSAT's PickWalkSatSKC."""

from typing import NamedTuple

from sls.algorithms.base import CostAlgorithm, Family, Plan
from sls.algorithms.pseudocode import PICK_CLAUSE, Line, line
from sls.engine.choices import (
    WORST,
    break_tie,
    harm_of,
    random_false_clause,
    random_variable_of,
    track_best,
)
from sls.engine.clauses import length_of, places_of, variable_at
from sls.engine.flip import flip
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import run_steps, start_at_random
from sls.engine.random_numbers import chance
from sls.engine.reasons import reason
from sls.engine.state import State
from sls.model.formula import Formula
from sls.model.parameters import probability

FREE = reason("It picks $false_clause and flips $variable, which breaks no other clause.")
NOISE = reason(
    "It picks $false_clause. Every flip there breaks another clause, and the noise "
    "decides: it flips $variable at random, which breaks $breaks."
)
GREEDY = reason("It picks $false_clause and flips $variable, which breaks fewest: $breaks.")


class Settings(NamedTuple):
    noise: float


@kernel
def pick(state: State, settings: Settings) -> tuple[int, int]:
    """In a false clause: a flip that breaks nothing; or else a random one, or the least bad."""
    clause = random_false_clause(state)
    fewest, tied = WORST, 0
    for place in places_of(state, clause):
        variable = variable_at(state, place)
        fewest, tied = track_best(state, variable, harm_of(state, variable), fewest, tied)
    state.tally.evaluations += length_of(state, clause)
    if fewest > 0 and chance(state, settings.noise):
        return random_variable_of(state, clause), NOISE
    return break_tie(state, tied), GREEDY if fewest > 0 else FREE


@kernel
def step(state: State, settings: Settings) -> int:
    variable, why = pick(state, settings)
    flip(state, variable)
    return why


@entry
def search(state: State, settings: Settings) -> None:
    run_steps(unchecked(state), unchecked(settings), step, start_at_random)


def pseudocode(noise: float) -> list[Line]:
    return [
        PICK_CLAUSE,
        line("count each flip's breaks", value="$break_counts"),
        line("if one of them breaks no clause:"),
        line("  flip it", FREE, value="$flip"),
        line(f"else, with probability {noise:g}:"),
        line("  flip any of its variables", NOISE, value="$flip"),
        line("else:"),
        line("  flip one that breaks fewest", GREEDY, value="$flip"),
    ]


class WalkSat(CostAlgorithm):
    """Repairs a random false clause with the flip that breaks fewest, or now and then any flip."""

    key, title = "walksat", "WalkSAT"
    family = Family.FOCUSED
    counts_evaluations = True

    noise = probability(
        0.5, "Chance of a random flip when every flip breaks something.", softbounds=(0.05, 0.55)
    )

    def plan(self, formula: Formula, seed: int) -> Plan:
        return Plan(search, Settings(self.noise), pseudocode(self.noise))
