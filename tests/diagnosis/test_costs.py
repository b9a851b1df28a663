"""Diagnoses of runs with soft clauses, against brute force and plain restatements."""

import json
import random
from itertools import pairwise, product

import pytest

from sls import Formula, Run
from sls.diagnosis import longest_stagnation
from sls.diagnosis.measures import measures
from sls.diagnosis.plateau import explore
from sls.model.optimum import Optimum

AMPLE = 600
BASES = [0, 2**58]  # with the second, floats cannot tell the costs apart


def weighted(seed, base=0, variables=7, soft=24):
    rng, numbers = random.Random(seed), range(1, variables + 1)
    sizes = [3] * 5 + [2] * soft
    clauses = [[v * rng.choice([1, -1]) for v in rng.sample(numbers, size)] for size in sizes]
    costs = [None] * 5 + [base + rng.randint(0, 3) for _ in range(soft)]
    groups = [None] * 5 + [f"{rng.choice(['wish', 'hope'])} {n // 2}" for n in range(soft)]
    return Formula(clauses, variables, costs=costs, groups=groups)


def false_in(formula, literals):
    return [c for c, clause in enumerate(formula.clauses) if not set(clause) & set(literals)]


def score(formula, literals):
    costs = [formula.costs[c] for c in false_in(formula, literals)]
    return costs.count(None), sum(filter(None, costs))


def lowest_cost(formula):
    signs = product(*[(v, -v) for v in range(1, formula.variables + 1)])
    return min(score(formula, literals) for literals in signs)[1]


def ran(formula, steps, algorithm="walksat", **options):
    run = Run(formula, algorithm, **options)
    run.advance(steps)
    return run


@pytest.mark.parametrize("base", BASES)
def test_the_answer_agrees_with_brute_force(base):
    answers = set()
    for seed in range(12):
        formula = weighted(seed, base)
        run, optimum = ran(formula, [0, 3, 300][seed % 3]), lowest_cost(formula)
        diagnosis = run.diagnose()
        cause = diagnosis.find_cause(AMPLE, steps=300, seeds=[1, 2])
        summary = json.loads(json.dumps(diagnosis.summary()))
        assert summary["truth"]["optimum"] == optimum
        assert summary["best_cost"] == run.best_cost
        assert (cause.name == "optimal") == (run.best_cost == optimum)
        assert (diagnosis.verdict == "never_feasible") == (run.best_cost is None)
        for remedy in diagnosis.remedies:
            again = remedy.branch(run)
            wanted = (
                again.best_cost is not None if run.best_cost is None else again.best_cost == optimum
            )
            assert remedy.best_trial.solved == wanted
        answers.add(run.best_cost and run.best_cost == optimum)
    assert answers == {None, False, True}


def test_without_a_proof_it_looks_for_any_better_cost(monkeypatch):
    monkeypatch.setattr("sls.diagnosis.ground_truth.optimum", lambda *_: Optimum(None))
    formula = weighted(1)
    diagnosis = ran(formula, 1000).diagnose()
    cause = diagnosis.find_cause(AMPLE, steps=100, seeds=[1])
    assert diagnosis.best_score.cost == lowest_cost(formula) == diagnosis.target.cost + 1
    assert (cause.name, cause.offers, diagnosis.is_optimal) == ("no_cure", [], False)
    assert "the optimum is not proved" in cause.sentence


def test_a_given_target_counts_unless_it_is_out_of_reach():
    formula = weighted(2, variables=12, soft=60)
    run, optimum = Run(formula, "spb"), lowest_cost(formula)
    run.advance(1000, target=formula.objective.total)
    assert run.diagnose(target=run.best_cost).cause.name == "solved"
    for given, used in (optimum + 1, optimum + 1), (optimum - 1, optimum):
        diagnosis = run.diagnose(target=given)
        cause = diagnosis.find_cause(AMPLE, steps=1000, seeds=[1])
        assert diagnosis.target.cost == used >= cause.cure.best_trial.best.cost
        assert ("No search can reach" in cause.sentence) == (given < optimum)


def test_a_better_cost_is_offered_where_nothing_reaches_the_optimum():
    formula = weighted(3, variables=200, soft=500)
    run = Run(formula, "walksat")
    run.advance(1000, target=formula.objective.total)
    cause = run.diagnose().find_cause(AMPLE, steps=2, seeds=[1, 2])
    assert cause.cure is None and cause.better.branch(run).best_cost < run.best_cost


@pytest.mark.parametrize("base", BASES)
def test_the_cost_is_broken_down_by_constraint_and_family(base):
    formula = weighted(4, base, variables=12, soft=30)
    run = ran(formula, 6, "annealing")
    diagnosis = run.diagnose()
    best, optimal = run.best_assignment, diagnosis.truth.summary()["optimal_cell"]
    steps = [run.at(step).assignment for step in range(run.steps + 1)]
    feasible = [each for each in steps if not score(formula, each)[0]]

    def cost(name, literals):
        own = [c for c in false_in(formula, literals) if formula.costs[c]]
        names = {c: formula.grouping.name_of(c + 1) for c in own}
        return sum(formula.costs[c] for c in own if name in (names[c], names[c].split()[0]))

    for rows in diagnosis.costs.families, diagnosis.costs.constraints:
        assert sum(row.best for row in rows) == run.best_cost
        for row in rows:
            assert (row.best, row.optimum) == (cost(row.name, best), cost(row.name, optimal))
            total = sum(cost(row.name, each) for each in feasible)
            assert abs(row.mean * len(feasible) - total) <= (len(feasible) if base else 1e-9)


@pytest.mark.parametrize("base", BASES)
def test_up_down_and_level_are_by_exact_scores(base):
    formula = weighted(5, base)
    run = ran(formula, 60)
    cells = [run.at(step).assignment for step in range(61)]
    scores = [score(formula, cell) for cell in cells]
    found = measures(run, 0, 60)
    assert found.up == sum(a < b for a, b in pairwise(scores)) / 60
    assert found.down == sum(a > b for a, b in pairwise(scores)) / 60
    records = [s for s in range(61) if all(scores[s] < earlier for earlier in scores[:s])]
    first, following = max(pairwise([*records, 61]), key=lambda pair: pair[1] - pair[0])
    assert longest_stagnation(run.trace) == (first, following - 1)
    for cell, own in zip(cells, scores, strict=True):
        plateau = explore(formula, formula.cell(cell))
        for number, flipped in enumerate(plateau.cells):
            around = {
                near: score(formula, [-v if abs(v) in near else v for v in cell])
                for near in (flipped ^ {variable} for variable in range(1, 8))
            }
            assert (number in plateau.exits) == (min(around.values()) < own)
            assert {near for near in around if around[near] == own} == around.keys() & plateau.cells


def test_a_conflict_is_of_hard_clauses_and_each_softening_ends_it():
    groups = ["wish 1", "leave 1", "cover 1", "leave 2", "rest 2"]
    formula = Formula([[1], [-1], [1], [2], [-2]], groups=groups, costs=[4, *[None] * 4])
    found = ran(formula, 50).diagnose().constraints
    assert found.conflict in (["leave 1", "cover 1"], ["leave 2", "rest 2"])
    assert found.softenings == [{"leave": 5}]  # the only family that is in both conflicts
    assert ran(formula.softened(found.softenings[0]), 200, "spb").best_cost == 10
    nameless = Formula(formula.clauses[:3], costs=formula.costs[:3])
    found = ran(nameless, 50).diagnose().constraints
    assert (found.conflict, found.softenings) == (["clause 2", "clause 3"], [])
