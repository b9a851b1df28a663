import itertools
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.solvers import Solver

from sls import Formula, InputError, Run, read
from sls.algorithms import cmcf
from sls.algorithms.minterms import TRUE, convert
from sls.generators import generate
from sls.runs.cmcf_modules import modules_at
from tests import oracles
from tests.algorithms.stepwise import as_likely_as
from tests.oracles import small_formulas


def minterms(module):
    cells = itertools.product(*([-v, v] for v in reversed(module.variables)))
    return [set(cell) for m, cell in enumerate(cells) if module.table >> m & 1]


def solutions_after_conversion(formula):
    modules, stand_ins = convert(formula)
    clauses = [[TRUE]]
    for module in modules:
        allowed = minterms(module)
        cells = itertools.product(*([-v, v] for v in module.variables))
        clauses += [[-literal for literal in cell] for cell in cells if set(cell) not in allowed]
    for v in range(1, formula.variables + 1):
        clauses += [[-v, stand_ins[v]], [v, -stand_ins[v]]]
    if [] in clauses:
        return set()
    small = {TRUE: 999, -TRUE: -999}
    with Solver(bootstrap_with=[[small.get(x, x) for x in c] for c in clauses]) as solver:
        return {cell for cell in oracles.all_cells(formula.variables) if solver.solve(cell)}


@given(small_formulas(10))
def test_the_conversion_keeps_exactly_the_solutions(formula):
    expected = oracles.solutions(formula.clauses, formula.variables)
    assert solutions_after_conversion(formula) == expected


@pytest.mark.slow
@given(st.integers(6, 12), st.randoms())
def test_a_long_clause_excludes_just_its_one_cell(length, random):
    clause = [random.choice([-v, v]) for v in range(1, length + 1)]
    allowed = solutions_after_conversion(Formula([clause]))
    assert set(oracles.all_cells(length)) - allowed == {tuple(-literal for literal in clause)}


@given(small_formulas(20))
def test_no_value_or_equivalence_is_left_to_propagate(formula):
    for module in convert(formula)[0]:
        allowed = minterms(module)
        assert len(module.variables) <= 6 and len(allowed) < 2 ** len(module.variables)
        for one in module.variables:
            assert len({one in minterm for minterm in allowed}) != 1
        for one, other in itertools.combinations(module.variables, 2):
            assert len({(one in minterm) == (other in minterm) for minterm in allowed}) != 1


def test_an_odd_ring_of_inequalities_is_refuted_without_a_step():
    ring = [[s * v, s * (v % 21 + 1)] for v in range(1, 22) for s in (1, -1)]
    run = Run(Formula(ring), "cmcf")
    assert (run.status, run.steps) == ("unsatisfiable", 0)
    assert "no minterm satisfies clauses" in run.at(0).explanation


def test_what_is_too_large_is_refused(monkeypatch):
    with pytest.raises(InputError, match="split into"):
        Run(Formula([list(range(1, 61))] * 100), "cmcf")
    monkeypatch.setattr(cmcf, "MAX_LITERALS", 5)
    with pytest.raises(InputError, match="6 literals is past the limit of 5"):
        Run(Formula([[1, 2, 3], [4, 5, 6]]), "cmcf")


def cost(held):
    votes = Counter(itertools.chain(*held))
    return sum(min(votes[v], votes[-v]) for v in votes if v > 0)


def cost_with(held, index, minterm):
    return cost([*held[:index], minterm, *held[index + 1 :]])


def moves_of(steps=40, **options):
    """Each step: the minterms on offer, those held before and after, the pick, the evaluations."""
    run = Run(generate("random", variables=14, ratio=5.5, seed=2), "cmcf", **options)
    offered, held = read_modules(run)
    for _ in range(steps):
        evaluations, before = run.evaluations, held
        run.advance(1)
        held, picked = read_modules(run)[1], modules_at(run.at(run.steps)).picked
        assert {picked, -picked} <= {literal for minterm in before for literal in minterm}
        yield offered, before, held, picked, run.evaluations - evaluations


def read_modules(run):
    seen = modules_at(run.at(run.steps))
    modules = [seen.module(index) for index in range(len(seen))]
    return [m.minterms for m in modules], [m.minterms[m.held] for m in modules]


@pytest.mark.slow
@pytest.mark.parametrize("must_change", [False, True])
def test_a_greedy_step_is_the_best_change_of_one_minterm(must_change):
    for offered, before, after, picked, evaluations in moves_of(noise=0, must_change=must_change):
        moves = [
            (index, minterm)
            for index, old in enumerate(before)
            for minterm in offered[index]
            if picked in map(abs, old) and minterm != old
            if not must_change or (picked in minterm) != (picked in old)
        ]
        (made,) = [(index, new) for index, new in enumerate(after) if new != before[index]]
        assert made in moves and evaluations == len(moves)
        assert cost(after) == min(cost_with(before, *move) for move in moves)


def test_a_random_step_moves_each_dissenter_to_its_best_agreeing_minterm():
    values = []
    for offered, held, after, picked, evaluations in moves_of(noise=1):
        (agreed,) = {literal for minterm in after for literal in minterm if abs(literal) == picked}
        values.append(agreed > 0)
        held = list(held)
        for index in [index for index, minterm in enumerate(held) if -agreed in minterm]:
            costs = [cost_with(held, index, m) for m in offered[index] if agreed in m]
            held[index], evaluations = after[index], evaluations - len(costs)
            assert cost(held) == min(costs)
        assert (held, evaluations) == (after, 0)
    assert as_likely_as(values, 0.5)


def evaluations_to_solve(formula, key, seed, cutoff):
    run = Run(formula, key, seed, record=False)
    while run.status == "unknown" and run.evaluations < cutoff:
        run.advance(20_000)
    return run.evaluations if run.status == "satisfiable" else np.inf


@pytest.mark.slow
@pytest.mark.parametrize("number", [1, 2])
def test_parity_takes_a_tenth_of_walksats_evaluations(instances, number):
    formula = read(instances / f"parity/par8-{number}.cnf")
    ours = [evaluations_to_solve(formula, "cmcf", seed, 10**8) for seed in range(5)]
    assert max(ours) <= 10**8
    bar = 10 * np.median(ours)
    assert np.median([evaluations_to_solve(formula, "walksat", s, bar) for s in range(3)]) >= bar
