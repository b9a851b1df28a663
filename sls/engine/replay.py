"""Taking steps from a tape instead of from an algorithm.

Seeking, saved runs, other solvers' traces and moves made by hand all come through here. Some of
those tapes are written by strangers, so every word is checked before it is carried out.
"""

from sls.arrays import Array
from sls.engine.added import add_draft, begin_draft, extend_draft, resolve_draft
from sls.engine.clauses import critical_variable, true_count
from sls.engine.compiler import entry, kernel, unchecked
from sls.engine.flip import toggle
from sls.engine.loop import close_step, has_room, open_step
from sls.engine.state import UNIT, State
from sls.engine.tape import VALUE_BITS, Op, operation_of, record, value_of
from sls.engine.weights import (
    bump,
    bump_false_clauses,
    decay,
    forget,
    lift,
    scale_false_clauses,
    shrink,
)

REFUSED = -1


@entry
def replay(state: State, tape: Array, position: int) -> int:
    """Carry out whole steps while there is room. Returns the new position, or REFUSED."""
    return replay_steps(unchecked(state), unchecked(tape), position, len(tape))


@kernel
def replay_steps(state: State, tape: Array, position: int, end: int) -> int:
    while position < end and has_room(state):
        first_word = open_step(state)
        amount, last, drafting = 0, False, False
        while not last:
            if position == end or tape[position] < 0 or state.tally.taped >= state.tally.tape_room:
                return REFUSED
            word = tape[position]
            operation, value, last = operation_of(word), value_of(word), word & 1 == 1
            position += 1
            if operation == Op.AMOUNT:
                amount = (amount & (1 << VALUE_BITS) - 1) << VALUE_BITS | value
                continue
            if not is_allowed(state, operation, value, amount or UNIT, drafting):
                return REFUSED
            carry_out(state, operation, value, amount or UNIT)
            amount, drafting = 0, Op.DRAFT <= operation <= Op.EXTEND
        close_step(state, first_word, 0)
    return position


@kernel
def is_allowed(state: State, operation: int, value: int, amount: int, drafting: bool) -> bool:
    tally = state.tally
    is_variable, is_clause = 1 <= value <= tally.variables, 1 <= value <= tally.clauses
    if operation == Op.FLIP or operation == Op.SET:
        return is_variable
    if operation == Op.CONSIDER or operation == Op.FREE or operation == Op.FROZEN_PICK:
        return is_variable
    if operation == Op.DECIDE or operation == Op.PROPAGATE:
        return 1 <= value >> 1 <= tally.variables
    if operation == Op.BUMP:
        return is_clause
    if operation == Op.SCALE_FALSE or operation == Op.SHRINK:
        return amount >= UNIT
    if operation == Op.DRAFT:
        return is_clause and true_count(state, value) == 0
    if operation == Op.RESOLVE:
        critical = drafting and is_clause and true_count(state, value) == 1
        return critical and state.in_draft[critical_variable(state, value)]
    if operation == Op.EXTEND:
        return drafting and is_variable
    if Op.ADD_RESOLVENT <= operation <= Op.REPEAT:
        literals = state.offsets[tally.clauses + 1] + tally.draft_length
        return drafting and tally.clauses < tally.clause_room and literals <= tally.literal_room
    return True


@kernel
def carry_out(state: State, operation: int, value: int, amount: int) -> None:
    if operation == Op.FLIP or operation == Op.SET:
        record(state, operation, value)
        toggle(state, value)
    elif operation == Op.BUMP_FALSE:
        bump_false_clauses(state, amount)
    elif operation == Op.BUMP:
        bump(state, value, amount)
    elif operation == Op.SCALE_FALSE:
        scale_false_clauses(state, amount)
    elif operation == Op.DECAY:
        decay(state)
    elif operation == Op.LIFT:
        lift(state, amount)
    elif operation == Op.SHRINK:
        shrink(state, amount)
    elif operation == Op.FORGET:
        forget(state, value)
    elif operation == Op.DRAFT:
        begin_draft(state, value)
    elif operation == Op.RESOLVE:
        resolve_draft(state, value)
    elif operation == Op.EXTEND:
        extend_draft(state, value)
    elif Op.ADD_RESOLVENT <= operation <= Op.REPEAT:
        add_draft(state, Op.ADD_CLAUSE if operation == Op.ADD_CLAUSE else Op.ADD_RESOLVENT)
    else:
        record(state, operation, value)
        state.tally.refuted |= operation == Op.REFUTE
