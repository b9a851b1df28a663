"""CMCF-LS: local search over minterms (Chen, Whitley, Howe and Goldman 2016).

Each module holds one minterm, which votes on its variables. The cost is the sum of the minorities.
The search is in the paper's section "SLS Over CMCF".

Each minterm scored is one evaluation, as each flip scored is for WalkSAT. The paper has no single
assignment. Ours is the majority vote, and a fork gives each module a minterm nearest to its cell.
"""

from typing import NamedTuple

import numpy as np
import param

from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.minterms import TRUE, WIDTH, convert
from sls.algorithms.pseudocode import Line, line, start_line
from sls.algorithms.votes import (
    Votes,
    compute_switch_costs,
    cost_of_move,
    follow_majority,
    hold,
    module_at,
    new_votes,
    record_all_minterms,
    seats_of,
    shift,
    stand_in_value,
    vote_at,
)
from sls.engine.choices import WORST
from sls.engine.flip import assign, randomize
from sls.engine.jit.compiler import entry, kernel, rare_kernel, unchecked
from sls.engine.loop import run_steps
from sls.engine.random_numbers import chance, random_below
from sls.engine.reasons import reason
from sls.engine.state import State
from sls.engine.tape import Op, record
from sls.model import limits
from sls.model.arrays import Array
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.parameters import probability

STARTED = reason(
    "$start with $modules, each holding a random minterm. The assignment is their majority vote, "
    "with $unsat_after."
)
JOINED = reason(
    "$algorithm takes over with $modules, each holding a minterm nearest this assignment."
)
GREEDY = reason(
    "It picks $dispute. Among that variable's modules, the best change of minterm is in $moved. "
    "It $cost_change. $majority"
)
CONSENSUS = reason(
    "It picks $dispute, and by chance calls for a consensus on $consensus. So it moves $moved to "
    "the best minterm that agrees, which $cost_change. $majority"
)
EMPTY = reason(
    "Once values and equivalences are propagated, no minterm satisfies $empty_module. That proves "
    "that the formula has no solution."
)

MAX_LITERALS = 2_000_000  # the conversion is plain Python, and takes seconds at this size
EITHER = -1


class Memory(NamedTuple):
    noise: float
    must_change: bool
    refuted: bool
    votes: Votes


class Move(NamedTuple):
    cost: int  # what it adds to the cost
    seat: int  # the picked variable's, in the module that moves
    minterm: int
    tied: int  # how many moves were as good


@kernel
def step(state: State, memory: Memory) -> int:
    """Pick a disputed variable. Make its modules' best move, or now and then force a consensus."""
    votes = memory.votes
    variable = votes.disputed[random_below(state, votes.tally.disputed_count)]
    state.tally.work += len(seats_of(votes, variable))
    if chance(state, memory.noise):
        value, why = random_below(state, 2), CONSENSUS
        for index in seats_of(votes, variable):
            if vote_at(votes, votes.seats[index]) != value:
                move = best_move(state, votes, votes.seats[index], value, Move(WORST, 0, 0, 0))
                shift(state, votes, move.seat, move.minterm)
    else:
        move, why = Move(WORST, 0, 0, 0), GREEDY
        for index in seats_of(votes, variable):
            value = 1 - vote_at(votes, votes.seats[index]) if memory.must_change else EITHER
            move = best_move(state, votes, votes.seats[index], value, move)
        shift(state, votes, move.seat, move.minterm)
    follow_majority(state, votes)
    record_all_minterms(state, votes)
    return why


@kernel
def best_move(state: State, votes: Votes, seat: int, value: int, best: Move) -> Move:
    """The better of `best` and a module's other minterms that give this seat this value."""
    module = module_at(seat)
    compute_switch_costs(votes, module)
    choices = range(votes.minterm_offsets[module], votes.minterm_offsets[module + 1])
    for index in choices:
        minterm = votes.minterms[index]
        agrees = value == EITHER or minterm >> seat % WIDTH & 1 == value
        if agrees and minterm != votes.held[module]:
            state.tally.evaluations += 1
            best = better(state, best, cost_of_move(votes, module, minterm), seat, minterm)
    state.tally.work += WIDTH + len(choices)
    return best


@kernel
def better(state: State, best: Move, cost: int, seat: int, minterm: int) -> Move:
    """One round of a search for the cheapest move. Tied moves are equally likely to stay."""
    if cost > best.cost:
        return best
    tied = 1 if cost < best.cost else best.tied + 1
    if random_below(state, tied) == 0:
        return Move(cost, seat, minterm, tied)
    return Move(cost, best.seat, best.minterm, tied)


@rare_kernel
def start(state: State, memory: Memory, fresh: bool) -> int:
    votes = memory.votes
    if fresh:
        randomize(state)  # it settles tied votes, and the variables that no module has
    if memory.refuted:
        record(state, Op.REFUTE, 0)
        state.tally.refuted = True
        return EMPTY
    for module in range(votes.modules):
        first, end = votes.minterm_offsets[module], votes.minterm_offsets[module + 1]
        index = first + random_below(state, end - first) if fresh else nearest(state, votes, module)
        hold(state, votes, module, votes.minterms[index])
    for variable in range(1, state.tally.variables + 1):
        assign(state, variable, stand_in_value(state, votes, variable))
    return STARTED if fresh else JOINED


@kernel
def nearest(state: State, votes: Votes, module: int) -> int:
    """The index of a module's minterm that differs least from the cell."""
    best = Move(WORST, 0, 0, 0)
    for index in range(votes.minterm_offsets[module], votes.minterm_offsets[module + 1]):
        distance = 0
        for place in range(WIDTH):
            variable = votes.variables[WIDTH * module + place]
            if variable <= state.tally.variables:  # the cell has no value for a link
                distance += state.cell[variable] != votes.minterms[index] >> place & 1
        best = better(state, best, distance, 0, index)
    return best.minterm


@entry
def search(state: State, memory: Memory) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start)


START_LINES = (
    start_line("start with a random minterm in each module", STARTED, JOINED, EMPTY),
    line("  if a module has none: stop, with no solution", EMPTY),
)


def pseudocode(noise: float) -> list[Line]:
    return [
        line("pick a variable that modules disagree on", value="$disputed"),
        line(f"with probability {noise:g}:", CONSENSUS),
        line("  draw a value for it", value="$consensus"),
        line("  move each dissenter to a minterm that agrees"),
        line("else:"),
        line("  move the best of its modules to a new minterm", GREEDY),
        line("if a variable's majority has turned:"),
        line("  flip it", Op.FLIP, value="$flip"),
    ]


class Cmcf(Algorithm):
    """Keeps small groups of clauses satisfied, and searches for agreement between the groups."""

    key, title = "cmcf", "CMCF"
    family = Family.STRUCTURE
    counts_evaluations = True

    noise = probability(
        0.1,
        "Chance of forcing a consensus instead of making the best move.",
        softbounds=(0.01, 0.5),
    )
    must_change = param.Boolean(False, doc="The best move must change the picked variable's vote.")

    def plan(self, formula: Formula, seed: int) -> Plan:
        where = f"cmcf on {formula.name}"
        limits.check(len(formula.literals), MAX_LITERALS, "literals", where)
        modules, stand_ins = convert(formula)
        # A start writes two words a module, which must fit in the tape's room for one step.
        most_modules = 3 * (formula.variables + formula.clause_count)
        if len(modules) > most_modules:
            raise InputError(
                f"{where}: the clauses are so long that they split into {len(modules):,} modules, "
                f"past the limit of {most_modules:,}. Choose another algorithm."
            )
        seats = [(module.variables + [0] * WIDTH)[:WIDTH] for module in modules]
        facts: dict[str, Array] = {
            "module_variables": np.array(seats, np.int32).ravel(),
            "module_tables": np.array([module.table for module in modules], np.uint64),
            "module_clauses": np.array([(m.first, m.last) for m in modules], np.int32).ravel(),
            "stand_ins": np.array([TRUE, *(stand_ins[v + 1] for v in range(formula.variables))]),
        }
        votes = new_votes(facts["module_variables"], facts["module_tables"], facts["stand_ins"])
        refuted = not facts["module_tables"].all()
        memory = Memory(self.noise, self.must_change, refuted, votes)
        return Plan(search, memory, pseudocode(self.noise), facts=facts, start_lines=START_LINES)
