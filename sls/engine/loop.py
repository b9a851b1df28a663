"""The search loop. It returns to Python when a buffer or time slice ends, and can resume."""

from collections.abc import Callable
from enum import IntEnum
from typing import Any

from sls.engine.bookkeeping import review_bookkeeping
from sls.engine.clauses import false_clause
from sls.engine.false_clauses import is_at_goal, is_feasible, score_of
from sls.engine.flip import randomize
from sls.engine.jit.compiler import kernel
from sls.engine.ranks import IMPROVING, top_rank
from sls.engine.reasons import RANDOM_CELL, TOOK_OVER
from sls.engine.shortlist import keeps_level, prune_shortlist
from sls.engine.state import LOG_STEPS, UNIT, State
from sls.engine.tape import Op, record
from sls.engine.weights import forget
from sls.model.events import Kind

LOCAL_MINIMUM = Kind.LOCAL_MINIMUM.bit
SOLVED = Kind.SOLVED.bit
NEW_BEST = Kind.NEW_BEST.bit
WORK_PER_CALL = 1 << 20  # some milliseconds: the latency of Ctrl-C, and the spacing of keyframes
WORK_PER_STEP = 8
LITERALS_PER_WORK = 4
UNDECIDED = -1  # in place of a reason


class Phase(IntEnum):
    BEGINNING = 0  # step 0 is still to be drawn
    JOINING = 1  # the cell came from elsewhere: from the user, or from the run that this forks
    SEARCHING = 2


@kernel
def run_steps(
    state: State, memory: Any, step: Callable[..., int], start: Callable[..., int]
) -> None:
    """Take steps while the buffers have room. Both functions return their reason.

    `step(state, memory)` makes one decision in a cell that is not the goal, or returns
    UNDECIDED to be asked again in the next call.
    `start(state, memory, fresh)` begins a try: in a new cell if `fresh`, else in the current one.
    """
    tally = state.tally
    while tally.is_paused or (has_room(state) and has_more_to_do(state)):
        first_word = 0 if tally.is_paused else open_step(state)
        if tally.phase == Phase.SEARCHING and not restart_is_due(state):
            reason = step(state, memory)
            if reason == UNDECIDED:
                break
        else:
            fresh = tally.phase != Phase.JOINING
            begin_try(state)
            reason = start(state, memory, fresh)
            if not fresh and tally.taped == first_word:
                tally.try_start -= 1  # it had nothing to change, so that was no step
                continue
        close_step(state, first_word, reason)
        if tally.refuted or tally.events & tally.stop_events:
            break


@kernel
def has_more_to_do(state: State) -> bool:
    return not is_at_goal(state) or state.tally.phase == Phase.BEGINNING


@kernel
def treat_false_clauses(state: State, memory: Any, treat: Callable[..., None]) -> bool:
    """Call `treat(state, memory, clause)`, which flips nothing, on each clause that is false now.

    That can take quadratic time, so it may pause and return False. The step must then return
    UNDECIDED, and come straight back here while `is_paused`.
    """
    tally = state.tally
    if not tally.is_paused:
        tally.treated, tally.to_treat = 0, tally.false_count  # new clauses join the list after them
    while tally.treated < tally.to_treat and not tally.refuted:
        if work_done(state) >= 2 * WORK_PER_CALL:
            tally.is_paused = True
            return False
        treat(state, memory, false_clause(state, tally.treated))
        tally.treated += 1
    tally.work += WORK_PER_CALL * tally.is_paused  # return to Python, which can keep a keyframe now
    tally.is_paused = False
    return True


@kernel
def start_at_random(state: State, _memory: Any, fresh: bool) -> int:
    """The `start` of most algorithms."""
    if not fresh:
        return TOOK_OVER
    randomize(state)
    return RANDOM_CELL


@kernel
def restart_is_due(state: State) -> bool:
    return 0 < state.tally.restart_interval < state.tally.step - state.tally.try_start


@kernel
def begin_try(state: State) -> None:
    tally = state.tally
    if tally.phase == Phase.SEARCHING:
        record(state, Op.RESTART, 0)
    forget(state, tally.next_forgets)
    tally.next_forgets = tally.restart_forgets
    tally.phase = Phase.SEARCHING
    tally.try_start = tally.step
    tally.work += tally.variables + tally.originals


@kernel
def work_done(state: State) -> int:
    return state.tally.work + state.tally.literals_read // LITERALS_PER_WORK


@kernel
def has_room(state: State) -> bool:
    tally = state.tally
    if (
        tally.step > tally.last_step
        or tally.taped >= LOG_STEPS
        or work_done(state) >= WORK_PER_CALL
    ):
        return False
    if not tally.adds_clauses:
        return True
    clauses, literals = room_needed(state)
    return clauses <= tally.clause_room and literals <= tally.literal_room


@kernel
def room_needed(state: State) -> tuple[int, int]:
    """The clauses and literals there might be after one more step of adding clauses."""
    tally = state.tally
    longest_draft = min(tally.variables, 3 * tally.longest)
    literals = state.offsets[tally.clauses + 1] + tally.false_count * longest_draft
    return tally.clauses + tally.false_count, literals


@kernel
def open_step(state: State) -> int:
    """Begin a step, and return where its words will start."""
    tally = state.tally
    tally.events = tally.subject = 0
    if tally.longest_shortlist:
        review_bookkeeping(state)
    if tally.keeps_ranks and not any_flip_gains(state) and tally.step > 0 and not is_at_goal(state):
        tally.events = LOCAL_MINIMUM
    return tally.taped


@kernel
def any_flip_gains(state: State) -> bool:
    if not state.tally.keeps_shortlist:
        return top_rank(state) >= IMPROVING
    return prune_shortlist(state, True) if keeps_level(state) else prune_shortlist(state, False)


@kernel
def close_step(state: State, first_word: int, reason: int) -> None:
    tally, log = state.tally, state.log
    if tally.taped == first_word:
        record(state, Op.NOTHING, 0)
    if is_at_goal(state):
        tally.events |= SOLVED
    row = tally.logged
    if tally.soft_count:
        log.hard[row], log.costs[row] = score_of(state)
        note_new_best(state)
    log.tape[tally.taped - 1] |= 1
    log.ends[row] = tally.taped
    log.unsat[row] = tally.unsat
    log.overlap[row] = tally.overlap / UNIT
    log.events[row] = tally.events
    log.reasons[row] = reason
    log.subjects[row] = tally.subject
    tally.logged += 1
    tally.step += 1
    tally.work += WORK_PER_STEP


@kernel
def note_new_best(state: State) -> None:
    tally = state.tally
    if is_feasible(state) & (tally.cost <= tally.wanted_cost):
        tally.events |= NEW_BEST
        tally.wanted_cost = tally.cost - 1
        if tally.cost <= tally.stop_cost:
            tally.last_step = tally.step
