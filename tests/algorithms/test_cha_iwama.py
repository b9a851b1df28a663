import numpy as np
import pytest
from hypothesis import given

from sls import Run, read
from sls.engine.tape import Op
from sls.generators import generate
from tests.algorithms.stepwise import steps_of
from tests.oracles import seeds, small_formulas, solutions


def minima_of(key, **options):
    """The steps that start in a local minimum. All others must descend steepest."""
    steps = steps_of(key, 200, **options)
    for s in steps:
        assert [s.change[v] for v in s.flipped] == ([s.best] if s.best < 0 else [])
        assert s.best >= 0 or not (s.gains or s.taken.additions or s.restarted)
    minima = [s for s in steps if s.best >= 0]
    assert len(minima) > 10
    return minima


def false_originals(s):
    return [n for n in s.false if n <= s.before.formula.clause_count]


def test_restart_leaves_each_minimum_for_a_new_cell():
    assert all(s.restarted and set(s.after.assignment) != s.true for s in minima_of("restart"))


@pytest.mark.parametrize(("increment", "gain"), [("one", 1), ("two", 2)])
def test_weight_adds_to_each_false_clause(increment, gain):
    for s in minima_of("weight", increment=increment):
        assert s.gains == dict.fromkeys(s.false, gain)


def test_weight_adds_random_amounts():
    minima = minima_of("weight", increment="random")
    assert all(sorted(s.gains) == s.false for s in minima)
    gains = [gain for s in minima for gain in s.gains.values()]
    assert 0.5 <= min(gains) < 0.6 and 1.4 < max(gains) <= 1.5


def test_weight_adds_to_a_single_clause():
    for s in minima_of("weight", increment="single"):
        ((clause, gain),) = s.gains.items()
        assert clause in s.false and gain == 1


def test_weight_adds_just_enough_to_escape():
    for s in minima_of("weight", increment="enough"):
        gap = min(s.change[v] / sum(v in s.variables_of(n) for n in s.false) for v in s.involved)
        assert sorted(s.gains) == s.false
        assert all(gap < gain < gap + 0.1 for gain in s.gains.values())


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"resolve_added": True}, {"twice": True}], ids=str)
def test_anc_resolves_each_false_clause_with_a_neighbour(options):
    for s in minima_of("anc", **options):
        answered = s.taken.values(Op.BUMP)
        for addition in s.taken.additions:
            clause, *partners = addition.parents
            assert 1 <= len(partners) <= 1 + ("twice" in options)
            resolvent = set(s.clauses[clause])
            for partner in partners:
                (clash,) = s.true.intersection(s.clauses[partner])
                assert -clash in resolvent
                resolvent = (resolvent | set(s.clauses[partner])) - {clash, -clash}
            assert set(s.after.clause(addition.value)) == resolvent
            assert (addition.code == Op.REPEAT) <= (s.after.weights[addition.value] > 1)
            answered.append(clause)
        assert sorted(answered) == (s.false if "resolve_added" in options else false_originals(s))
        for clause in s.taken.values(Op.BUMP):
            assert not any(s.breaks[v] for v in s.variables_of(clause))
    added = [frozenset(clause) for clause in s.after.added_clauses]
    assert len(set(added)) == len(added)


def test_half_adds_each_false_clause_with_one_more_false_literal():
    for s in minima_of("half"):
        assert sorted(addition.parents[0] for addition in s.taken.additions) == false_originals(s)
        for addition in s.taken.additions:
            old, new = set(s.clauses[addition.parents[0]]), set(s.after.clause(addition.value))
            assert old < new and len(new) == len(old) + 1 and s.true.isdisjoint(new)


@pytest.mark.parametrize(("key", "options"), [("anc", {}), ("anc", {"twice": True}), ("half", {})])
@given(small_formulas(), seeds())
def test_no_added_clause_excludes_a_solution(key, options, formula, seed):
    run = Run(formula, key, seed, **options)
    run.advance(100)
    both = formula.clauses + run.at(run.steps).added_clauses
    assert solutions(both, formula.variables) == solutions(formula.clauses, formula.variables)


def mean_flips(key, formulas, count):
    """The mean, and how many runs were cut off. Those count the flips that they had made."""
    runs = [Run(formulas[seed % len(formulas)], key, seed, record=False) for seed in range(count)]
    for run in runs:
        run.advance(300_000)
    return np.mean([run.flips for run in runs]), sum(run.status == "unknown" for run in runs)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["generated", "aim"])
def test_anc_needs_a_third_of_weights_flips_where_there_is_one_solution(source, request):
    if source == "aim":
        folder = request.getfixturevalue("instances") / "aim"
        formulas = [read(path) for path in sorted(folder.glob("aim-200-2_0-*"))]
    else:
        formulas = [generate("one-solution", seed, variables=200) for seed in range(1, 11)]
    anc, unfinished = mean_flips(
        "anc", formulas, len(formulas)
    )  # each formula alike; WEIGHT varies more
    weight, _ = mean_flips("weight", formulas, 40)
    assert unfinished == 0  # so a cutoff can only count against the claim
    assert anc <= weight / 3
