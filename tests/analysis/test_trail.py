import numpy as np
import pytest

from sls import Run
from sls.engine.tape import Op, word
from sls.generators import generate
from sls.runs import mlsls_decisions
from sls.runs.mlsls_decisions import decisions_at, levels
from sls.runs.trace import Leg, rebuilt

FORMULA = generate("random", variables=120, ratio=5.5)


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(mlsls_decisions, "BLOCK", 7)


@pytest.mark.parametrize("level", [5, 120])
def test_the_trail_is_the_one_the_solver_had(level):
    run = Run(FORMULA, "mlsls", level=level, round_steps=25, inner="walksat", restart=130)
    memory, state = run._search.plan.memory, run._search.engine.state
    earlier, picks, rounds, undoings = [], 0, [], 0
    while run.steps < 300 and run.status == "unknown":
        snapshot = run.at(run.steps)
        seen, literals = decisions_at(snapshot), memory.trail.literals[: memory.trail.tally.length]
        assert (seen.literals, seen.level) == (literals.tolist(), memory.tally.level)
        decisions = range(memory.tally.decisions)
        expected = [(literals[memory.decided_at[d]], memory.is_second[d]) for d in decisions]
        assert [entry[:2] for entry in seen.levels] == [(None, False), *expected]
        assert seen.frozen == np.flatnonzero(state.frozen).tolist()
        kept = len(earlier) - len(seen.undone)
        assert (earlier[kept:], earlier[:kept] + seen.pushed) == (seen.undone, seen.literals)
        if snapshot.taken.of(Op.ROUND):
            picks, rounds = 0, [*rounds, (run.steps, seen.level)]
        picks += len(snapshot.taken.of(Op.FROZEN_PICK))
        assert seen.frozen_picks == picks and "?" not in snapshot.explanation
        earlier, undoings = seen.literals, undoings + bool(seen.undone)
        run.advance(1)
    assert undoings > 3
    assert list(zip(*levels(run.trace.prefix(run.steps - 1)), strict=True)) == rounds


def test_other_legs_have_no_trail_and_no_rounds():
    run = Run(FORMULA, "walksat")
    run.advance(20)
    assert decisions_at(run.at(20)) is None and levels(run.trace) is None
    fork = run.fork(algorithm="mlsls", level=3)
    fork.advance(5)
    assert decisions_at(fork.at(20)) is None and decisions_at(fork.at(21)).level == 3
    assert [column.tolist() for column in levels(fork.trace)] == [[21], [3]]


@pytest.mark.parametrize(
    "notes",
    [
        [(Op.DECIDE, 2)],
        [(Op.ROUND, 1), (Op.BACKTRACK, 1)],
        [(Op.ROUND, 1), (Op.DECIDE, 2), (Op.BACKTRACK, 2**25 - 1)],
        [(Op.ROUND, 1), (Op.DECIDE, 2), (Op.BACKTRACK, 2), (Op.DECIDE, 3)],
    ],
)
def test_forged_notes_give_nothing(notes):
    tape, zeros = np.array([word(*note) | 1 for note in notes]), np.zeros(len(notes), np.uint8)
    leg = Leg(0, "mlsls", "MLSLS", wordings=["$undone"])
    run = Run.from_trace(rebuilt(FORMULA, tape, zeros, zeros, [leg], 10**9))
    assert decisions_at(run.at(run.steps)) is None
    assert run.at(run.steps).explanation == "?"
