"""The tape: every operation of a run, one 32-bit word each. Saved runs hold these words.

A word is `value << 7 | operation << 1 | last`, where `last` marks the end of a step.
"""

from enum import IntEnum
from typing import Any

import numpy as np

from sls.engine.jit.compiler import kernel
from sls.engine.state import OPERATIONS, UNIT, State
from sls.model.events import Kind

VALUE_BITS = 25
VALUE_MASK = (1 << VALUE_BITS) - 1
NOISE_UNIT = 2.0**-24
AMOUNT_SIGN = 1 << 2 * VALUE_BITS - 1


class Op(IntEnum):
    """The operations, and what each one's value is. The numbers are part of the file format."""

    NOTHING = 0  # fills a step that did nothing
    # The cell
    FLIP = 1  # a variable
    SET = 2  # a variable, changed without counting as a flip
    RESTART = 3
    FORGET = 4  # bits of Forget
    # Weights. Each uses an amount, which is 1 unless AMOUNT words come first.
    AMOUNT = 5  # the next 25 bits of the amount, highest first, in 50-bit two's complement
    BUMP = 6  # a clause, which gains the amount
    BUMP_FALSE = 7  # every false clause gains the amount
    SCALE_FALSE = 8  # every false clause's weight is multiplied by the amount
    DECAY = 9  # every weight above the base loses 1
    LIFT = 10  # every clause gains the amount
    SHRINK = 11  # every weight is divided by the amount
    # Added clauses
    DRAFT = 12  # a false clause, to begin the draft with
    RESOLVE = 13  # a clause, to resolve the draft with
    EXTEND = 14  # a variable, whose false literal joins the draft
    ADD_RESOLVENT = 15  # the number that the draft gets
    ADD_CLAUSE = 16  # likewise, for a draft that is no resolvent
    REPEAT = 17  # the clause that equals the draft, and gains weight in its place
    REFUTE = 18  # the formula is proved unsatisfiable
    # Notes, which change nothing but are there to be shown
    CONSIDER = 19  # a variable that was picked, and not flipped or not at once
    TRAP = 20
    FREE = 21  # the blocked variable that is being freed
    MODULE = 22  # the module that the next MOVE or HOLD is about
    MOVE = 23  # the minterm that it moves to, plus 64 times the picked variable's place in it
    HOLD = 24  # the minterm that it starts with, or still has
    ROUND = 25  # the level of the round that begins
    LEVEL = 26  # the new level
    DECIDE = 27  # a literal's slot
    PROPAGATE = 28  # a literal's slot
    BACKTRACK = 29  # how many literals stay on the trail
    FREEZE = 30  # how many variables are frozen from here on
    FROZEN_PICK = 31  # a frozen variable that the inner search wanted to flip
    # Since format 2: weights
    RAISE_BASE = 32  # every clause gains the amount, as a try begins
    DECAY_TRUE = 33  # every true clause's weight above the base loses 1
    RESCALE = 34  # thousandths to add to each weight times the amount, before rounding down
    NEAR_DONOR = 35  # a clause that gives, chosen among the receiver's neighbours
    FAR_DONOR = 36  # one chosen from the whole formula
    TRANSFER = 37  # a clause, which takes the amount from the donor just named
    # Since format 2: notes
    NOISE = 38  # the new noise, in units of NOISE_UNIT
    BAR = 39  # a variable whose flip gains, and yet is not promising
    UNBAR = 40  # a variable of which that is no longer so
    # Since format 3: weights, where some clauses are soft. See soft_weights.py.
    WEIGH_APART = 41  # a SoftStart; the amount is the mean of the soft clauses' shares
    BUMP_HARD = 42  # what every false hard clause gains
    BUMP_SOFT = 43  # how far above its share a false soft clause still gains the amount
    GROW_SOFT = 44  # millionths by which every soft weight grows, after it has gained its share
    DECAY_HARD = 45  # what every true hard clause loses, if it weighs more
    DECAY_SOFT = 46  # likewise


KINDS = {
    Op.FLIP: Kind.FLIP,
    Op.RESTART: Kind.RESTART,
    Op.BUMP: Kind.WEIGHT_BUMP,
    Op.BUMP_FALSE: Kind.WEIGHT_BUMP,
    Op.SCALE_FALSE: Kind.WEIGHT_BUMP,
    Op.REPEAT: Kind.WEIGHT_BUMP,
    Op.BUMP_HARD: Kind.WEIGHT_BUMP,
    Op.BUMP_SOFT: Kind.WEIGHT_BUMP,
    Op.GROW_SOFT: Kind.WEIGHT_BUMP,
    Op.DECAY: Kind.SMOOTHING,
    Op.DECAY_HARD: Kind.SMOOTHING,
    Op.DECAY_SOFT: Kind.SMOOTHING,
    Op.LIFT: Kind.SMOOTHING,
    Op.DECAY_TRUE: Kind.SMOOTHING,
    Op.RESCALE: Kind.SMOOTHING,
    Op.TRANSFER: Kind.WEIGHT_TRANSFER,
    Op.ADD_RESOLVENT: Kind.RESOLVENT_ADDED,
    Op.ADD_CLAUSE: Kind.CLAUSE_ADDED,
    Op.TRAP: Kind.ISLAND_TRAP,
    Op.MOVE: Kind.MINTERM_MOVE,
    Op.LEVEL: Kind.LEVEL_CHANGE,
    Op.DECIDE: Kind.DECISION,
    Op.PROPAGATE: Kind.PROPAGATION,
    Op.BACKTRACK: Kind.BACKTRACK,
}
LAST_OPERATION = int(max(Op))
EVENT_BITS = np.array([KINDS[op].bit if op in KINDS else 0 for op in Op])


@kernel
def word(operation: Any, value: Any) -> Any:
    return value << 7 | operation << 1


@kernel
def operation_of(words: Any) -> Any:
    return words >> 1 & OPERATIONS - 1


@kernel
def value_of(words: Any) -> Any:
    return words >> 7


@kernel
def record(state: State, operation: int, value: int) -> None:
    tally = state.tally
    state.log.tape[tally.taped] = word(operation, value)
    state.log.counts[operation] += 1
    tally.taped += 1
    tally.events |= EVENT_BITS[operation]


@kernel
def record_amount(state: State, amount: int) -> None:
    if not 0 <= amount <= VALUE_MASK:
        record(state, Op.AMOUNT, amount >> VALUE_BITS & VALUE_MASK)
    if amount != UNIT:
        record(state, Op.AMOUNT, amount & VALUE_MASK)


@kernel
def longer_amount(amount: int, value: int) -> int:
    """An amount that is being read, after one more AMOUNT word."""
    bits = (amount & VALUE_MASK) << VALUE_BITS | value
    return (bits ^ AMOUNT_SIGN) - AMOUNT_SIGN


def amount_words(amount: int) -> list[int]:
    """The words that give the next operation this amount."""
    return [word(Op.AMOUNT, part & VALUE_MASK) for part in (amount >> VALUE_BITS, amount)]
