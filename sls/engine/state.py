"""Everything the engine knows about a search, as arrays that kernels share."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from sls.engine.jit.compiler import new_record
from sls.model import limits
from sls.model.arrays import Array, Cell
from sls.model.events import EVENT_BITS_TYPE
from sls.model.formula import Formula
from sls.model.job import checkpoint
from sls.model.objective import Objective

NONE = 0  # no variable, or no clause: both are numbered from 1
UNIT_BITS = 20
UNIT = 1 << UNIT_BITS  # a weight of 1. Weights are fixed-point, so that sums never drift.
SUM_BITS = 60  # that the first weights of all clauses may take together
RANKS = 16
LONGEST_SHORTLIST = 160  # to read a longer one at each step costs more than ranks do
OPERATIONS = 64
LOG_STEPS = 1 << 16


class Tally:
    """The numbers that change, or that kernels need in place of an array's length."""

    random: np.uint64  # the generator's whole state
    step: int  # the step being taken, or the next
    variables: int
    used: int  # the variables that are in some clause
    originals: int  # clauses in the formula
    clauses: int  # with the added ones
    false_count: int
    unsat: int
    overlap: int
    refuted: bool  # the formula is proved unsatisfiable
    evaluations: int
    longest: int  # literals in the longest clause
    busiest: int  # occurrences of the commonest literal
    # Soft clauses
    soft_count: int
    false_soft: int
    cost: int
    goal_cost: int  # that of the empty ones, which no flip can save
    wanted_cost: int  # the highest that would be a new best
    # What the algorithm needs kept up to date: see Needs.
    needs_makes: bool  # even without ranks
    keeps_ranks: bool
    keeps_shortlist: bool
    keeps_involved: bool
    keeps_blockers: bool
    level_moves: int
    adds_clauses: bool
    longest_shortlist: int  # 0 if it never has one: see bookkeeping.py
    next_review: int  # the step at which ranks may next give way to a shortlist
    # Weights
    base_weight: int  # a clause weighs this plus its extra
    hard_weight: int  # the base before any change: see CostWeights
    mean_cost_weight: float
    soft_mean: int  # see soft_weights.py, for this and the next two
    headroom: int
    false_light: int
    extra_sum: int
    heavy_count: int
    fractional: bool  # some weight may not be a whole number
    # Lists
    top_rank: int  # no higher rank has a member
    shortlisted: int
    steepest_change: int  # on the shortlist, as this step began
    involved_count: int
    draft_length: int
    added_end: int  # of the part of `added_occurrences` that is in use
    # Tries
    phase: int
    restart_interval: int
    try_start: int  # the step that began this try
    restart_forgets: int
    next_forgets: int
    clause_resets: int  # how often the added clauses were dropped
    # The step being taken
    events: int
    subject: int  # the clause that it looked at
    is_paused: bool  # see loop.treat_false_clauses
    treated: int  # so many of the false clauses,
    to_treat: int  # out of so many
    # When to return to Python
    last_step: int
    stop_events: int
    stop_cost: int  # a new best that costs no more ends the search
    work: int  # roughly, clauses visited since Python called
    literals_read: int  # likewise; they count too, since a clause may be of any length
    logged: int
    taped: int
    tape_room: int
    clause_room: int
    literal_room: int


class Level(IntEnum):
    """Which of the variables whose flip changes nothing are ranked."""

    NO = 0
    IN_FALSE_CLAUSES = 1
    ALL = 2


@dataclass(frozen=True)
class Needs:
    """What an algorithm asks the engine to keep. A flip pays only for these, and break counts."""

    makes: bool = False
    ranks: bool = False  # weighted scores, in order; includes makes
    shortlist: bool = False  # where few flips are good, one list will do: see shortlist.py
    level: Level = Level.NO
    involved: bool = False  # a list of the variables in false clauses; needs ranks
    weights: bool = False
    weights_outlive_tries: bool = False
    added: bool = False  # needs ranks
    island: Array | None = None  # per clause: whether it is in the island


class Log(NamedTuple):
    """The steps taken since Python last emptied the log."""

    tape: Array  # their operations
    ends: Array  # per step: where its operations end
    unsat: Array
    hard: Array  # like `costs`, only with soft clauses
    costs: Array
    overlap: Array
    events: Array
    reasons: Array
    subjects: Array
    counts: Array  # per operation: how often it was recorded since a run last took these


class State(NamedTuple):
    tally: Tally
    log: Log
    # The clauses, added ones last
    literals: Array
    offsets: Array  # per clause: where it starts in `literals`
    occurrences: Array  # the original clauses of each literal, end to end
    occurrence_offsets: Array  # per literal slot: where it starts in `occurrences`
    added_occurrences: Array  # the added clauses of each literal, with gaps: see added_index.py
    added_starts: Array  # per literal slot: where it starts in `added_occurrences`
    added_sizes: Array  # per literal slot: how many added clauses have it
    added_steps: Array  # per added clause: the step that added it
    # Per clause
    support: Array  # how many literals are true, and above them the sum of their variables
    extra: Array  # its weight above the base, or below it
    is_heavy: Array  # whether it is in `heavy`
    island: Array  # whether it is in the island
    false_places: Array  # where it is in `false_clauses`
    is_soft: Array  # this and the next three are empty if none is
    costs: Array
    cost_weights: Array  # see CostWeights
    shares: Array  # see soft_weights.py
    # Per variable
    cell: Cell
    breaks: Array  # how many clauses its flip would make false
    makes: Array  # how many false clauses its flip would make true
    change: Array  # what its flip would add to the overlap
    blockers: Array  # how many island clauses its flip would make false
    frozen: Array  # whether it is not to be flipped
    unused: Array  # whether it is in no clause, so that no search picks it
    rank: Array  # see ranks.py
    rank_places: Array  # where it is among its rank
    is_shortlisted: Array
    involved_places: Array  # where it is in `involved`
    in_draft: Array  # whether it is in `draft`
    # Unordered lists
    false_clauses: Array
    soft_clauses: Array
    heavy: Array  # the clauses whose extra may not be 0
    involved: Array  # the variables in false clauses
    ranked: Array  # one row of variables per rank
    rank_sizes: Array
    draft: Array  # the literals of the clause being built
    turned: Array  # scratch space for the clauses that a flip makes true or false
    ties: Array  # scratch space for equally good variables, or clauses


class CostWeights(NamedTuple):
    """Before any change, a soft clause weighs its cost, and a hard one 1 more than all of those.

    So the overlap orders cells as their scores do. Huge costs are scaled down and rounded up,
    which may blur a choice between two flips, but never a cost.
    """

    hard: int
    soft: Array  # per clause
    mean: float  # of the soft clauses that cost something, or else of all

    @classmethod
    def of(cls, objective: Objective) -> "CostWeights":
        if not objective.has_soft:
            return cls(UNIT, np.zeros(0, np.int64), UNIT)
        everything = (objective.total + 1) * (objective.hard_count + 2)
        shift = min(SUM_BITS - everything.bit_length(), UNIT_BITS)
        soft = objective.costs << shift if shift >= 0 else -(-objective.costs >> -shift)
        total = int(soft.sum())
        mean = max(total, 1) / max(int(np.count_nonzero(soft)), 1)
        return cls(total + (1 << max(shift, 0)), soft, mean)


def new_state(formula: Formula, needs: Needs) -> State:
    """A state in the all-false cell. Its counts are not valid until `recount` has run."""
    table, variables, clauses = formula.table, formula.variables + 1, formula.clause_count + 1
    checkpoint(48 * clauses + 96 * variables)
    tally = new_record(Tally)
    tally.variables = formula.variables
    tally.used = formula.used_count
    tally.originals = tally.clauses = tally.clause_room = formula.clause_count
    tally.literal_room = len(table.literals)
    tally.longest = np.diff(table.offsets).max()
    tally.busiest = np.diff(table.occurrence_offsets).max()
    objective, weights = formula.objective, CostWeights.of(formula.objective)
    soft, extra = objective.soft_clauses, np.zeros(clauses, np.int64)
    extra[soft] = weights.soft[soft] - weights.hard
    tally.base_weight = tally.hard_weight = weights.hard
    tally.mean_cost_weight = weights.mean
    tally.soft_count, tally.goal_cost = len(soft), objective.goal.cost
    tally.wanted_cost, tally.stop_cost = limits.COST, -1
    tally.longest_shortlist = LONGEST_SHORTLIST * needs.shortlist
    tally.keeps_shortlist = tally.longest_shortlist > 0
    tally.needs_makes = needs.makes
    tally.keeps_ranks = needs.ranks
    tally.keeps_involved = needs.involved
    tally.keeps_blockers = needs.island is not None
    tally.level_moves = needs.level
    tally.adds_clauses = needs.added
    most_neighbours = min(tally.longest * tally.busiest, len(table.literals))
    return State(
        tally=tally,
        log=_new_log(tally, formula.clause_count),
        literals=table.literals,
        offsets=table.offsets,
        occurrences=table.occurrences,
        occurrence_offsets=table.occurrence_offsets,
        added_occurrences=np.zeros(0, np.int32),
        added_starts=np.zeros(2 * variables, np.int32),
        added_sizes=np.zeros(2 * variables, np.int32),
        added_steps=np.zeros(0, np.int64),
        support=np.zeros(clauses, np.int64),
        extra=extra,
        is_heavy=np.zeros(clauses, np.bool_),
        island=np.zeros(0, np.bool_) if needs.island is None else needs.island,
        false_places=np.zeros(clauses, np.int32),
        is_soft=objective.is_soft[: len(weights.soft)].copy(),
        costs=objective.costs[: len(weights.soft)].copy(),
        cost_weights=weights.soft,
        shares=np.zeros_like(weights.soft),
        cell=np.zeros(variables, np.uint8),
        breaks=np.zeros(variables, np.int32),
        makes=np.zeros(variables, np.int32),
        change=np.zeros(variables, np.int64),
        blockers=np.zeros(variables, np.int32),
        frozen=np.zeros(variables, np.bool_),
        unused=formula.unused,
        rank=np.zeros(variables, np.int8),
        rank_places=np.zeros(variables, np.int32),
        is_shortlisted=np.zeros(variables, np.bool_),
        involved_places=np.zeros(variables, np.int32),
        in_draft=np.zeros(variables, np.bool_),
        false_clauses=np.zeros(clauses, np.int32),
        soft_clauses=soft,
        heavy=np.zeros(clauses, np.int32),
        involved=np.zeros(variables, np.int32),
        ranked=np.empty(RANKS * variables, np.int32),
        rank_sizes=np.zeros(RANKS, np.int32),
        draft=np.zeros(variables, np.int32),
        turned=np.zeros(2 * tally.busiest + 1, np.int32),
        ties=np.zeros(max(variables, most_neighbours) + 1, np.int32),
    )


def with_room(state: State, clauses: int, literals: int) -> State:
    """The same state, in arrays that can hold this many clauses and literals."""
    tally = state.tally
    clauses, literals = max(tally.clause_room, clauses), max(tally.literal_room, literals)
    per_clause = (
        "offsets",
        "added_steps",
        "support",
        "extra",
        "is_heavy",
        "island",
        "false_places",
        "is_soft",
    )
    sizes = dict.fromkeys((*per_clause, "false_clauses", "heavy"), clauses + 2)
    added_literals = literals - state.offsets[tally.originals + 1]
    sizes |= {"literals": literals + 1, "added_occurrences": 4 * added_literals}
    arrays: dict[str, Any] = {name: _grown(getattr(state, name), sizes[name]) for name in sizes}
    log = _new_log(tally, clauses)._replace(counts=state.log.counts)
    tally.clause_room, tally.literal_room = clauses, literals  # only now: allocating may fail
    return state._replace(log=log, **arrays)


def _grown(array: Array, size: int) -> Array:
    if len(array) >= size:
        return array
    grown = np.zeros(size, array.dtype)
    grown[: len(array)] = array
    return grown


def _new_log(tally: Tally, clause_room: int) -> Log:
    # A step begins only in the first LOG_STEPS words, and no step writes more than the rest.
    tape_room = LOG_STEPS + 8 * (tally.variables + clause_room + tally.longest) + 256
    scored_steps = LOG_STEPS if tally.soft_count else 0
    log = Log(
        tape=np.empty(tape_room + 8, np.uint32),
        ends=np.empty(LOG_STEPS, np.int32),
        unsat=np.empty(LOG_STEPS, np.int32),
        hard=np.empty(scored_steps, np.int32),
        costs=np.empty(scored_steps, np.int64),
        overlap=np.empty(LOG_STEPS, np.float32),
        events=np.empty(LOG_STEPS, EVENT_BITS_TYPE),
        reasons=np.empty(LOG_STEPS, np.uint16),
        subjects=np.empty(LOG_STEPS, np.int32),
        counts=np.zeros(OPERATIONS, np.int64),
    )
    tally.tape_room = tape_room
    return log
