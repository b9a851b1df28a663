"""What a tape may hold, tried on tapes written out word by word."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sls import Formula, InputError, Run
from sls.engine.state import OPERATIONS, UNIT
from sls.engine.tape import VALUE_MASK, Op, amount_words, word
from sls.engine.weights import Forget
from sls.runs.moves import as_step
from sls.runs.trace import Leg, rebuilt
from tests.oracles import overlap, weighted_clauses

FORMULA = Formula([[1], [-1], [1, 2], [-2]])  # all false, the first and the third are false


def weighing(operation, value, amount):
    return [*amount_words(round(amount * UNIT)), word(operation, value)]


def after(*steps, wording=""):
    tape = np.concatenate([as_step(words) for words in ([], *steps)])
    zeros, legs = np.zeros(len(steps) + 1, np.uint8), [Leg(0, "tape", "a tape", wordings=[wording])]
    return Run.from_trace(rebuilt(FORMULA, tape, zeros, zeros, legs, 10**9)).at(len(steps))


@pytest.mark.parametrize("amount", [-1, -0.25, 0, 1, 31.5, 32, 10**6])
def test_an_amount_is_read_back_whatever_its_sign_and_size(amount):
    snapshot = after(weighing(Op.BUMP, 3, amount))
    assert snapshot.weights[1:].tolist() == [1, 1, 1 + amount, 1]
    assert [bump.amount for bump in snapshot.taken.operations] == [amount]
    assert snapshot.overlap == 2 + amount


@pytest.mark.parametrize(
    "words",
    [
        weighing(Op.BUMP, 2, -1.5),
        weighing(Op.BUMP_FALSE, 0, -1.5),
        weighing(Op.LIFT, 0, -2),
        [word(Op.NEAR_DONOR, 2), *weighing(Op.TRANSFER, 1, 1.5)],
        [word(Op.NEAR_DONOR, 2), *weighing(Op.TRANSFER, 1, -2)],
        [word(Op.FAR_DONOR, 5), word(Op.TRANSFER, 1)],
        [word(Op.TRANSFER, 1)],
        [word(OPERATIONS - 1, 0)],
    ],
)
def test_a_negative_weight_or_an_unknown_operation_is_refused(words):
    with pytest.raises(InputError, match="Step 1 does not fit"):
        after(words)


def test_the_largest_value_survives():
    (note,) = after([word(Op.LEVEL, VALUE_MASK)]).taken.operations
    assert note.value == VALUE_MASK


@pytest.mark.parametrize(
    ("words", "weights"),
    [
        ([word(Op.FORGET, Forget.WEIGHTS)], [1, 1, 1, 1]),
        ([word(Op.DECAY, 0)], [0.5, 1, 1, 1]),
        (weighing(Op.SHRINK, 0, 2), [0.25, 0.75, 0.5, 0.5]),
    ],
)
def test_clauses_lighter_than_the_base(words, weights):
    balanced = weighing(Op.BUMP, 1, -0.5) + weighing(Op.BUMP, 2, 0.5)
    assert after(balanced, words).weights[1:].tolist() == weights


def test_a_step_may_bump_before_it_flips():
    snapshot = after([*weighing(Op.BUMP_FALSE, 0, 2), word(Op.FLIP, 1)], wording="$effect")
    assert snapshot.taken.bumped == (1, 3)
    assert snapshot.explanation == "lowers the weighted sum from 6 to 1"


def test_a_step_may_bump_between_two_flips():
    assert after([word(Op.FLIP, 2), word(Op.BUMP_FALSE, 0), word(Op.FLIP, 1)]).taken.bumped == (
        1,
        4,
    )


@pytest.mark.slow
@settings(max_examples=300)
@given(
    st.lists(st.tuples(st.sampled_from(Op), st.sampled_from([1, 2, 3, 5, VALUE_MASK])), max_size=4)
)
def test_any_words_are_refused_or_leave_a_sound_state(parts):
    try:
        snapshot = after([word(*part) for part in parts])
    except InputError:
        return
    assert snapshot.weights.min() >= 0
    assert snapshot.overlap == overlap(*weighted_clauses(snapshot), snapshot.assignment)
    assert len(snapshot.taken.transfers) == sum(e.donor is not None for e in snapshot.taken.events)
