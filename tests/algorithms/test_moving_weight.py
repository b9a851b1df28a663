"""DDFW and TaSSAT, and what they say of themselves, against their rules in plain Python."""

import re

import numpy as np
import pytest
from hypothesis import given

from sls import Formula, Run
from sls.analysis.karnaugh import OverlapChange, karnaugh_map, variables_that_matter
from sls.analysis.learning import moved_weights
from sls.model.wording import number
from tests.algorithms.stepwise import as_likely_as, hard_formula, steps_of, tells_the_effect
from tests.oracles import seeds, small_formulas

INITIAL = {"ddfw": 8, "tassat": 100}
both = pytest.mark.parametrize("key", INITIAL)


def gift(key, weight):
    if key == "ddfw":
        return 2 if weight > 8 else 1
    return 100 if weight == 100 else min(weight, 0.075 * weight + 17.5)


@pytest.mark.slow
@both
@pytest.mark.usefixtures("either_bookkeeping")
def test_it_flips_the_best_variable_of_the_false_clauses_if_that_gains(key):
    level = []
    for s in steps_of(key, 300):
        best = min(s.change[v] for v in s.involved)
        assert all(v in s.involved and s.change[v] == best <= 0 for v in s.flipped)
        assert bool(s.flipped) != bool(s.gains) and (s.flipped or best >= 0)
        assert best >= 0 or tells_the_effect(s)
        level += [bool(s.flipped)] * (best == 0)
    assert as_likely_as(level, 0.15) if key == "ddfw" else not any(level)


@pytest.mark.slow
@both
def test_each_false_clause_takes_from_a_donor(key):
    far, least = [], 8 if key == "ddfw" else 1e-9
    for s in (s for s in steps_of(key, 300, random_donor=0.2) if not s.flipped):
        weights, moves, sentences = dict(s.weights), moved_weights(s.after), []
        assert sorted(move.receiver for move in moves) == s.false
        for move in moves:
            literals, had = set(s.clauses[move.receiver]), weights[move.donor]
            near = [n for n, c in s.clauses.items() if literals & set(c) and n not in s.false]
            heaviest = max((weights[n] for n in near), default=0)
            if move.is_near:
                assert move.donor in near and had == heaviest >= least
            else:
                assert move.donor not in s.false and had >= INITIAL[key]
            far += [not move.is_near] * (heaviest >= least)
            assert move.amount == pytest.approx(gift(key, had), abs=1e-5)
            assert move.donor_weights == (had, had - move.amount)
            assert move.receiver_weights[0] == weights[move.receiver]
            weights[move.donor] -= move.amount
            weights[move.receiver] += move.amount
            how = "its heaviest" if move.is_near else "drawn from"
            sentences.append((str(move.receiver), number(move.amount), str(move.donor), how))
        assert list(weights.values()) == s.after.weights[1:].tolist()
        said = re.findall(
            r"clause (\d+) takes (\S+) from clause (\d+), (\w+ \w+)", s.after.explanation
        )
        assert said == sentences[:2]
        assert (f" {len(moves) - 2} more false" in s.after.explanation) == (len(moves) > 2)
        events = [(e.donor, *e.clauses) for e in s.taken.events if e.kind == "weight_transfer"]
        assert events == [(move.donor, move.receiver) for move in moves]
    assert as_likely_as(far, 0.2)


@both
@given(small_formulas(), seeds())
def test_the_total_weight_is_exact_and_none_is_negative(key, formula, seed):
    run = Run(formula, key, seed, restart=1500)
    run.advance(3000)
    for step in np.linspace(0, run.steps, 25, dtype=int):
        weights = run.at(step).weights[1:]
        assert weights.sum() == INITIAL[key] * formula.clause_count and weights.min() >= 0


@both
def test_a_light_clause_gives_where_no_other_can(key):
    """The one true clause soon weighs less than at first, and no random draw can succeed."""
    run = Run(Formula([[1], [-1], [2], [-2]]), key)
    run.advance(200)
    assert run.flips > 20 and run.at(200).weights[1:].sum() == 4 * INITIAL[key]


@both
def test_a_fork_adds_to_the_weights_that_it_finds_just_once(key):
    run = Run(hard_formula(), "weight")
    run.advance(100)
    fork = run.fork(algorithm=key)
    fork.advance(50)
    assert (fork.at(101).weights == run.at(100).weights + INITIAL[key] - 1).all()
    assert f"adds {INITIAL[key] - 1} to every weight" in fork.at(101).explanation
    again = fork.fork(seed=2)
    again.advance(50)
    assert again.at(200).weights.sum() == fork.at(101).weights.sum()


@both
def test_the_map_shows_the_donor_sink_and_the_false_clause_rise(key):
    moving = [s for s in steps_of(key, 200) if s.taken.transfers]
    assert moving
    for s in moving:
        cells = karnaugh_map(s.after, variables_that_matter(s.after, 6))
        first = s.taken.transfers[0]
        assert (
            cells.covered_by(first.donor).any() and cells.covered_by(first.receiver)[cells.current]
        )
        gains = sum(cells.covered_by(clause) * gain for clause, gain in s.gains.items())
        assert OverlapChange.of(s.after, cells).gains.tolist() == gains.tolist()
