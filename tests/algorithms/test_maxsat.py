"""NuWLS, SPB and the older algorithms on costs, against their rules in plain Python."""

import math

import pytest

from sls import Formula, Kind, Run
from sls.engine.state import UNIT
from tests import oracles
from tests.algorithms.stepwise import as_likely_as, hard_formula, steps_of

CLAUSES = hard_formula().clauses
CLOSE = {"abs": 1e-3, "rel": 1e-6}


def with_costs(is_equal, has_hard, every=2):
    costs = [4 if is_equal else 1 + n % 7 for n in range(len(CLAUSES))]
    return Formula(
        CLAUSES, costs=[None if has_hard and n % every == 1 else c for n, c in enumerate(costs)]
    )


def shares_of(formula, mean):
    soft = {n: cost for n, cost in enumerate(formula.costs, 1) if cost}
    return {
        n: cost * mean * len(soft) / sum(soft.values()) if mean else cost
        for n, cost in soft.items()
    }


def with_best(steps):
    """Each step, the score before it, and the best feasible cost before it."""
    best = math.inf
    for s in steps:
        hard, cost = oracles.score(s.before.formula, s.before.assignment)
        best = best if hard else min(best, cost)
        yield s, hard, cost, best


def is_oldest_best(variable, variables, change, flipped_at):
    keys = {v: (change[v], flipped_at.get(v, 0)) for v in variables}
    return keys[variable] == min(keys.values())


@pytest.mark.parametrize("key", ["nuwls", "spb"])
def test_a_step_goes_downhill_or_else_repairs_a_clause_and_a_hard_one_first(key):
    formula, flipped_at, greedy, repaired = with_costs(False, True), {}, [], []
    for s in steps_of(key, 600, formula, random_flip=0.3, walk=0):
        (variable,) = s.flipped

        if s.best < 0:
            assert s.change[variable] < 0 and not s.gains
            greedy.append("By chance" not in s.after.explanation)
            assert not greedy[-1] or is_oldest_best(variable, s.change, s.change, flipped_at)
        else:
            hard = [n for n in s.false if formula.costs[n - 1] is None]
            assert s.taken.subject in (hard or s.false)
            change, own = s.taken.before_flip.change, s.variables_of(s.taken.subject)
            repaired.append(is_oldest_best(variable, own, change, flipped_at))
        flipped_at[variable] = s.number
    assert as_likely_as(greedy, 0.7) and len(repaired) > 50 and all(repaired)


def test_with_a_small_sample_the_best_flip_is_found_as_often_as_draws_allow():
    found, chances = [], []
    for s in steps_of("spb", 900, with_costs(False, True), sample=2, random_flip=0):
        downhill = [change for change in s.change.values() if change < 0]
        if len(downhill) >= 2:
            found.append(s.change[s.flipped[0]] == s.best)
            chances.append(1 - (1 - downhill.count(s.best) / len(downhill)) ** 2)
    assert as_likely_as(found, chances)


@pytest.mark.parametrize(
    ("is_equal", "has_hard", "h", "step", "headroom", "mean"),
    [
        (False, True, 30, 10, 200, 3000),
        (False, False, 0, 1, 0, 0),
        (True, True, 1, 1, 183, 1000),
        (True, False, 0, 1, 550, 397),
    ],
)
def test_nuwls_weighs_as_its_table_says(is_equal, has_hard, h, step, headroom, mean):
    formula = with_costs(is_equal, has_hard, every=20)  # with few, it is soon feasible
    start = Run(formula, "spb")
    start.advance(500)
    options = {"soft_decay": 0.1, "hard_decay": 0.1 * has_hard, "start": start.best_assignment}
    joined, *steps = steps_of("nuwls", 1000, formula, **options)
    shares, seen = shares_of(formula, mean), set()
    first = [shares.get(n, 1) for n in joined.clauses]
    assert joined.after.weights[1:].tolist() == pytest.approx(first, **CLOSE)
    for s, hard, cost, best in with_best(steps):
        true = set(s.clauses) - set(s.false)
        hard_moves = {
            "raise hard": {n: h for n in s.false if n not in shares},
            "lower hard": {n: -h for n in true if n not in shares and s.weights[n] > h},
        }
        light = [n for n in s.false if n in shares and s.weights[n] < shares[n] + headroom - 1e-3]
        soft_moves = {
            "raise soft": dict.fromkeys(light if cost >= best and not hard else [], step),
            "lower soft": {
                n: -step for n in true & set(shares) if s.weights[n] > step and cost >= best
            },
        }
        for moves, is_soft in ((hard_moves, False), (soft_moves, True)):
            gains = {n: gain for n, gain in s.gains.items() if (n in shares) == is_soft}
            assert gains in moves.values() if s.best >= 0 else not gains
            seen |= {name for name, move in moves.items() if gains and move == gains}
    assert len(seen) == 2 + 2 * has_hard


@pytest.mark.parametrize(("is_equal", "h", "growth"), [(False, 28, 1.001), (True, 1, 1.00072)])
def test_spb_raises_all_soft_weights_while_the_cost_is_no_better(is_equal, h, growth):
    formula = with_costs(is_equal, True)
    shares, factor, spared = shares_of(formula, 1), 1, 0
    for s, _, cost, best in with_best(steps_of("spb", 500, formula)):
        is_minimum = s.best >= 0
        factor = growth * (factor + 1) if is_minimum and cost >= best else factor
        spared += is_minimum and cost < best
        bumped = {n: h for n in s.false if n not in shares and is_minimum}
        assert {n: gain for n, gain in s.gains.items() if n not in shares} == bumped
        soft = [factor * share for share in shares.values()]
        assert s.after.weights[list(shares)].tolist() == pytest.approx(soft, **CLOSE)
    assert factor > 10 and spared > 10


def test_without_hard_clauses_spb_is_nuwls():
    spb, nuwls = (steps_of(key, 200, with_costs(True, False)) for key in ("spb", "nuwls"))
    assert [s.flipped for s in spb] == [s.flipped for s in nuwls]


def test_spb_scales_its_weights_down_before_they_overflow():
    run = Run(Formula([[2], [1], [-1]], costs=[None, 3, 4]), "spb", growth=2)
    run.advance(400)
    assert any("are divided by 1,024" in run.at(step).explanation for step in range(400))
    live = run._search.engine.state
    assert 0 < run.trace.overlap.min() <= run.trace.overlap.max() < 2**62 / UNIT
    assert (live.change / UNIT)[1:].tolist() == run.at(400).change[1:].tolist()


@pytest.mark.parametrize(("key", "soft_weight"), [("spb", 0), ("nuwls", 1)])
def test_a_try_that_was_never_feasible_ends_and_the_next_cares_little_for_costs(key, soft_weight):
    run = Run(Formula([[1], [-1], [2], [-2]], costs=[None, None, 1, 3]), key, patience=10)
    run.advance(25)
    assert run.trace.steps_with(Kind.RESTART).tolist() == [11, 22]
    assert run.at(11).weights[1:].tolist() == [1, 1, soft_weight, soft_weight]


def test_a_start_propagates_hard_clauses_before_soft_ones():
    clauses, costs = [[-2], [1], [-1, 2], [3], [-3, 4], [-4, 5]], [9, None, None, 1, None, 1]
    assert {tuple(Run(Formula(clauses, costs=costs), seed=s).assignment) for s in range(20)} == {
        (1, 2, 3, 4, 5)
    }


@pytest.mark.parametrize("key", ["walksat", "textbook-walksat"])
def test_walksat_repairs_hard_clauses_first_and_weighs_what_it_breaks(key):
    formula = with_costs(False, True)
    for s in steps_of(key, 150, formula, noise=0):
        hard = [n for n in s.false if formula.costs[n - 1] is None]
        assert s.taken.subject in (hard or s.false)
        scores = {}
        for variable in s.variables_of(s.taken.subject):
            there = oracles.flipped(s.before.assignment, variable)
            judged = formula.without(s.before.false_clauses) if key == "walksat" else formula
            scores[variable] = oracles.score(judged, there)
        assert scores[s.flipped[0]] == min(scores.values())


def test_annealing_measures_a_worsening_in_mean_costs():
    formula = Formula(CLAUSES, costs=[1000 * (1 + n % 3) for n in range(len(CLAUSES))])
    taken, chances = [], []
    for s in steps_of("annealing", 500, formula, hot=2, cold=2):
        if (change := s.change[s.taken.choice.value]) > 0:
            taken.append(bool(s.flipped))
            chances.append(math.exp(-change / 2000 / 2))
    assert as_likely_as(taken, chances)
