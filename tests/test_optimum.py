"""RC2's optimum, against brute force."""

import random
from itertools import product

import pytest

from sls import Formula
from sls.generators import generate
from sls.model.job import Job
from sls.model.optimum import optimum


def lowest_cost(clauses, costs, variables):
    totals = []
    for values in product([False, True], repeat=variables):
        false = [
            cost
            for clause, cost in zip(clauses, costs, strict=True)
            if not any(values[abs(literal) - 1] == (literal > 0) for literal in clause)
        ]
        totals += [] if None in false else [sum(false)]
    return min(totals, default=None)


@pytest.mark.parametrize("costs", [[1], [0, 0, 1], range(9), [1, 2**58, 2**58 + 1, 2**58 - 1]])
def test_the_optimum_is_that_of_brute_force(costs):
    rng, answers = random.Random(1), set()
    for _ in range(60):
        variables = rng.randint(1, 6)
        literals = [sign * v for v in range(1, variables + 1) for sign in (1, -1)]
        sizes = rng.choices([0, 1, 2, 3], [1, 8, 8, 4], k=rng.randint(0, 30))
        clauses = [rng.choices(literals, k=size) for size in sizes]
        given = [None if rng.random() < 0.2 else rng.choice(costs) for _ in clauses]
        found = optimum(Formula(clauses, variables, costs=given))
        expected = lowest_cost(clauses, given, variables)
        assert (found.is_feasible, found.cost) == (expected is not None, expected)
        answers.add(found.is_feasible)
    assert answers == {True, False}


def test_nothing_is_claimed_after_a_stop():
    pigeons = generate("pigeonhole", holes=30)
    formula = Formula([*pigeons.clauses, [1], [2]], costs=[None] * pigeons.clause_count + [1, 2])
    job = Job(lambda share, _: job.cancel())
    for found in optimum(formula, 0.1), optimum(formula, job=job):
        assert (found.is_feasible, found.cost, found.cell) == (None, None, None)
