from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

from sls.generators import generate


def test_every_possible_clause_is_equally_likely():
    clauses = [
        tuple(clause)
        for seed in range(4)
        for clause in generate("random", seed, variables=5, ratio=1000).clauses
    ]
    assert all(len(set(map(abs, clause))) == 3 for clause in clauses)
    counts = Counter(clauses)
    assert len(counts) == 10 * 8 * 6
    assert chisquare(list(counts.values())).pvalue > 0.001


def test_a_share_of_the_clauses_is_shorter():
    formula = generate("random", variables=50, ratio=2, length=4, shorter=0.3)
    assert Counter(map(len, formula.clauses)) == {3: 30, 4: 70}


def test_satisfiable_passes_over_the_unsatisfiable_draws(solutions):
    def solved(satisfiable):
        parameters = {"variables": 20, "ratio": 5, "satisfiable": satisfiable}
        formulas = [generate("random", seed, **parameters) for seed in range(20)]
        return sum(len(solutions(formula, most=1)) for formula in formulas)

    assert solved(False) < solved(True) == 20


@pytest.mark.parametrize("shorter", [0, 0.5])
def test_a_planted_formula_has_every_clause_that_its_solution_allows(solutions, shorter):
    formula = generate("random", variables=5, ratio=1000, shorter=shorter, planted=True)
    assert len(solutions(formula)) == 1
    counts = Counter(frozenset(clause) for clause in formula.clauses if len(clause) == 3)
    assert len(counts) == 10 * 7
    assert chisquare(list(counts.values())).pvalue > 0.001


@pytest.mark.parametrize("variables", [8, 9, 50, 200])
@pytest.mark.parametrize("seed", range(4))
def test_one_solution_formulas_are_3_sat_with_one_solution(solutions, variables, seed):
    formula = generate("one-solution", seed, variables=variables)
    assert formula.clause_count == 2 * variables
    assert all(len(clause) == len(set(map(abs, clause))) == 3 for clause in formula.clauses)
    assert len(solutions(formula)) == 1


def test_one_solution_formulas_use_their_variables_evenly():
    uses = np.bincount(np.abs(generate("one-solution", variables=200).literals))[1:]
    assert uses.std() < np.sqrt(uses.mean()) / 2  # half the spread of uniform choices
