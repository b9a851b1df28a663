"""What DDFW and TaSSAT share: equal weights to start with, and the search for a donor.

The total weight stays exact. Among tied neighbours, the odds go by the literals shared. A fork into
either algorithm keeps the weights, and raises them all alike to its initial level.
"""

from typing import Any

from sls.algorithms.pseudocode import Line, line, start_line
from sls.engine.choices import BARRED, break_tie, track_best
from sls.engine.clauses import clause_at, occurrences_of, places_of, true_count, weight_of
from sls.engine.jit.compiler import kernel, rare_kernel
from sls.engine.jit.processor_hints import seldom, select
from sls.engine.loop import start_at_random
from sls.engine.random_numbers import chance, random_below
from sls.engine.reasons import reason
from sls.engine.state import NONE, State
from sls.engine.tape import Op
from sls.engine.weights import raise_base

TRANSFERRED = reason("No flip brings the $measure below $overlap, so weight moves. $transfers")
STARTED = reason(
    "$start from a random assignment, with $unsat_after. Every clause weighs $base_weight."
)
JOINED = reason("$algorithm takes over, and adds $base_rise to every weight to have some to move.")

MANY = 32  # neighbours, of which so few are contenders that a branch can skip the rest
MIN_DRAWS = 100


@kernel
def start(state: State, settings: Any, fresh: bool) -> int:
    why = start_at_random(state, settings, fresh)
    if state.tally.base_weight >= settings.initial:
        return why
    raise_base(state, settings.initial - state.tally.base_weight)
    return STARTED if fresh else JOINED


@kernel
def choose_donor(state: State, settings: Any, clause: int, least: int) -> tuple[int, bool]:
    """A true clause to take weight from, or NONE; and whether it was chosen as a neighbour."""
    if not chance(state, settings.random_donor):
        neighbour = heaviest_neighbour(state, clause, least)
        if neighbour != NONE:
            return neighbour, True
    return random_donor(state, settings.initial), False


@kernel
def heaviest_neighbour(state: State, clause: int, least: int) -> int:
    """Of the true clauses that share a literal with a clause, and weigh at least `least`."""
    best, tied = state.tally.base_weight - least, 0
    for place in places_of(state, clause):
        occurrences = occurrences_of(state, state.literals[place])
        for occurrence in occurrences:
            other = clause_at(state, occurrence)
            if len(occurrences) < MANY or seldom(state.extra[other] >= -best):
                score = select(true_count(state, other) > 0, -state.extra[other], BARRED)
                best, tied = track_best(state, other, score, best, tied)
        state.tally.work += len(occurrences)
    return break_tie(state, tied)


@kernel
def random_donor(state: State, least: int) -> int:
    """A true clause that weighs at least `least`. There may be none, so the draws are bounded."""
    for _ in range(MIN_DRAWS + state.tally.clauses):
        clause = 1 + random_below(state, state.tally.clauses)
        state.tally.work += 1
        if true_count(state, clause) and weight_of(state, clause) >= least:
            return clause
    return heaviest_true_clause(state)


@rare_kernel
def heaviest_true_clause(state: State) -> int:
    heaviest, weight = NONE, 0
    for clause in range(1, state.tally.clauses + 1):
        if true_count(state, clause) and weight_of(state, clause) > weight:
            heaviest, weight = clause, weight_of(state, clause)
    return heaviest


def start_lines(initial: int) -> list[Line]:
    return [start_line(f"start at random, with every weight at {initial}", STARTED, JOINED)]


def transfer_lines(random_donor: float, gift: str) -> list[Line]:
    return [
        line("  for each false clause:", TRANSFERRED),
        line(f"    with probability {random_donor:g}, or if no neighbour can give:"),
        line("      take a random true clause as donor", Op.FAR_DONOR),
        line("    else: take its heaviest true neighbour", Op.NEAR_DONOR),
        line(f"    move {gift} of the donor's weight to it", Op.TRANSFER, value="$moved_weight"),
    ]
