"""Taking steps from a tape instead of from an algorithm.

Seeking, saved runs, other solvers' traces and moves made by hand all come through here. Some of
those tapes are untrusted, so every word is checked before it is applied.
"""

from sls.engine.added_clauses import add_draft, begin_draft, extend_draft, resolve_draft
from sls.engine.choices import WORST
from sls.engine.clauses import (
    critical_variable,
    false_clause,
    is_soft,
    true_count,
    variable_of,
    weight_of,
)
from sls.engine.flip import toggle
from sls.engine.jit.compiler import entry, kernel, rare_kernel, unchecked
from sls.engine.loop import close_step, has_room, open_step
from sls.engine.soft_weights import (
    SoftStart,
    bump_hard,
    bump_soft,
    decay_part,
    grow_soft,
    weigh_apart,
)
from sls.engine.state import UNIT, State
from sls.engine.tape import (
    LAST_OPERATION,
    NOISE_UNIT,
    Op,
    longer_amount,
    operation_of,
    record,
    value_of,
)
from sls.engine.weights import (
    bump,
    bump_false_clauses,
    decay,
    decay_true_clauses,
    forget,
    lift,
    raise_base,
    rescale,
    scale_false_clauses,
    shrink,
    transfer,
)
from sls.model.arrays import Array

REFUSED = -1


@entry
def replay(state: State, tape: Array, position: int) -> int:
    """Apply whole steps while the buffers have room. Returns the new position, or REFUSED."""
    return replay_steps(unchecked(state), unchecked(tape), position, len(tape))


@kernel
def replay_steps(state: State, tape: Array, position: int, end: int) -> int:
    while position < end and has_room(state):
        first_word = open_step(state)
        position = apply_step(state, tape, position, end)
        if position == REFUSED:
            break
        close_step(state, first_word, 0)
    return position


@kernel
def apply_step(state: State, tape: Array, position: int, end: int) -> int:
    """Apply the words of one step. Returns where the next step's begin, or REFUSED."""
    amount, has_amount, last, previous = UNIT, False, False, 0
    while not last:
        if position == end or state.tally.taped >= state.tally.tape_room:
            return REFUSED
        word = tape[position]
        operation, value, last = operation_of(word), value_of(word), word & 1 == 1
        position += 1
        if operation == Op.AMOUNT:
            amount, has_amount = longer_amount(amount if has_amount else 0, value), True
            continue
        if not is_allowed(state, operation, value, amount, previous):
            return REFUSED
        apply_operation(state, operation, value, amount, previous)
        amount, has_amount, previous = UNIT, False, word
    return position


@kernel
def is_allowed(state: State, operation: int, value: int, amount: int, previous: int) -> bool:
    """`previous` is the word of the step's previous operation, or 0."""
    drafting = Op.DRAFT <= operation_of(previous) <= Op.EXTEND
    tally = state.tally
    is_variable, is_clause = 1 <= value <= tally.variables, 1 <= value <= tally.clauses
    if operation == Op.FLIP or operation == Op.SET:
        return is_variable
    if operation == Op.CONSIDER or operation == Op.FREE or operation == Op.FROZEN_PICK:
        return is_variable
    if operation == Op.BAR or operation == Op.UNBAR:
        return is_variable
    if operation == Op.NOISE:
        return value * NOISE_UNIT <= 1
    if operation == Op.DECIDE or operation == Op.PROPAGATE:
        return 1 <= variable_of(value) <= tally.variables
    if operation == Op.BUMP:
        return is_clause and weight_of(state, value) + amount >= 0
    if operation == Op.BUMP_FALSE:
        return amount >= 0 or lightest_false_weight(state) + amount >= 0
    if operation == Op.LIFT or operation == Op.RAISE_BASE or operation == Op.BUMP_SOFT:
        return amount >= 0
    if operation == Op.WEIGH_APART:
        return amount >= 0 and value <= SoftStart.SHARE
    if operation == Op.RESCALE:
        return 0 <= amount <= UNIT
    if operation == Op.NEAR_DONOR or operation == Op.FAR_DONOR:
        return is_clause
    if operation == Op.TRANSFER:
        has_donor = Op.NEAR_DONOR <= operation_of(previous) <= Op.FAR_DONOR
        return is_clause and has_donor and 0 <= amount <= weight_of(state, value_of(previous))
    if operation == Op.SCALE_FALSE or operation == Op.SHRINK:
        return amount >= UNIT
    if operation == Op.DRAFT:
        return is_clause and true_count(state, value) == 0 and not is_soft(state, value)
    if operation == Op.RESOLVE:
        critical = drafting and is_clause and true_count(state, value) == 1
        is_hard = critical and not is_soft(state, value)
        return is_hard and state.in_draft[critical_variable(state, value)]
    if operation == Op.EXTEND:
        return drafting and is_variable
    if Op.ADD_RESOLVENT <= operation <= Op.REPEAT:
        literals = state.offsets[tally.clauses + 1] + tally.draft_length
        return drafting and tally.clauses < tally.clause_room and literals <= tally.literal_room
    return operation <= LAST_OPERATION


@rare_kernel
def lightest_false_weight(state: State) -> int:
    lightest = WORST
    for index in range(state.tally.false_count):
        lightest = min(lightest, weight_of(state, false_clause(state, index)))
    return lightest


@kernel
def apply_operation(state: State, operation: int, value: int, amount: int, previous: int) -> None:
    if operation == Op.FLIP or operation == Op.SET:
        record(state, operation, value)
        toggle(state, value)
    elif operation == Op.NEAR_DONOR or operation == Op.FAR_DONOR:
        pass  # its TRANSFER follows
    elif operation == Op.TRANSFER:
        transfer(state, value_of(previous), operation_of(previous) == Op.NEAR_DONOR, value, amount)
    elif operation == Op.BUMP_FALSE:
        bump_false_clauses(state, amount)
    elif operation == Op.BUMP:
        bump(state, value, amount)
    elif operation == Op.BUMP_HARD:
        bump_hard(state, value)
    elif operation == Op.BUMP_SOFT:
        bump_soft(state, amount, value)
    elif operation == Op.GROW_SOFT:
        grow_soft(state, value)
    elif operation == Op.DECAY_HARD or operation == Op.DECAY_SOFT:
        decay_part(state, operation, value)
    elif operation == Op.WEIGH_APART:
        weigh_apart(state, amount, value)
    elif operation == Op.SCALE_FALSE:
        scale_false_clauses(state, amount)
    elif operation == Op.DECAY:
        decay(state)
    elif operation == Op.DECAY_TRUE:
        decay_true_clauses(state)
    elif operation == Op.RAISE_BASE:
        raise_base(state, amount)
    elif operation == Op.RESCALE:
        rescale(state, amount, value)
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
