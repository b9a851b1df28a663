import re
from itertools import product

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from sample_instances import SAMPLES, load
from sls import InputError
from sls.formats.dimacs import write
from sls.generators import generate


@pytest.mark.slow
@pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)
def test_a_file_is_what_its_command_and_its_recipe_make(sample):
    text = sample.path.read_text()
    family, settings, seed = re.search(r"flipscope generate (\S+)(.*) --seed (\d+)", text).groups()
    parameters = dict(re.findall(r" --set (\w+)=(\S+)", settings))
    assert write(generate(family, seed, **parameters)) == text
    assert write(generate(sample.family, sample.seed, **sample.parameters)) == text


@pytest.mark.parametrize("key", SAMPLES)
def test_a_sample_loads_cleanly_and_has_a_solution_unless_it_is_meant_not_to(solutions, key):
    formula = load(key)
    assert formula is load(key)
    assert (formula.name, formula.warnings) == (SAMPLES[key].title, [])
    assert bool(solutions(formula.hard_part, most=1)) == (
        key not in ("pigeonhole", "roster-course")
    )


@pytest.mark.parametrize(("key", "optimum"), [("talks", 6), ("roster-wishes", 22)])
def test_a_sample_with_costs_has_its_optimum(key, optimum):
    with RC2(WCNF(from_file=str(SAMPLES[key].path))) as solver:
        assert solver.compute() and solver.cost == optimum


@pytest.mark.parametrize("key", ["", "queens.cnf", "../sample_instances/queens", None, ["queens"]])
def test_a_key_is_not_a_path(key):
    with pytest.raises(InputError, match="no sample"):
        load(key)


def test_the_first_sample_has_one_solution_and_a_strict_local_minimum():
    formula = load(next(iter(SAMPLES)))
    unsat = {
        frozenset(cell): sum(set(cell).isdisjoint(clause) for clause in formula.clauses)
        for cell in product((1, -1), (2, -2), (3, -3), (4, -4))
    }
    assert formula.variables == 4
    assert list(unsat.values()).count(0) == 1
    assert any(
        all(unsat[cell ^ {literal, -literal}] > unsat[cell] > 0 for literal in cell)
        for cell in unsat
    )
