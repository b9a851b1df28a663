"""A simplified run answers for the original formula."""

import doctest
import json
import subprocess
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.solvers import Glucose4

import sls
from sls import Flip, Formula, InputError, Run
from sls.algorithms import ALGORITHMS
from sls.engine.tape import Op
from sls.generators import generate
from sls.model.job import Cancelled, Job
from sls.runs import simplification
from sls.runs.simplification import simplified
from tests.oracles import small_formulas

LEVELS = ["units", "full"]
FACTORING = generate("factoring", bits=12)
formulas = small_formulas() | st.builds(
    generate, st.sampled_from(["factoring", "parity", "blocks", "colouring"]), st.integers(1, 99)
)


def satisfies(assignment, formula):
    true = set(assignment)
    return len(true) == formula.variables and all(true & set(each) for each in formula.clauses)


def is_satisfiable(formula):
    with Glucose4() as solver:
        solver.append_formula(formula.clauses)
        return solver.solve()


def test_the_example_in_the_docstring():
    assert doctest.testmod(simplification) == (0, 2)


@pytest.mark.slow
@pytest.mark.parametrize("level", LEVELS)
@given(formula=formulas)
def test_every_answer_agrees_with_a_complete_solver(level, formula, tmp_path_factory):
    run, path = Run(formula, "saps", simplify=level), tmp_path_factory.mktemp("runs") / "run.flips"
    run.advance(20_000)
    run.save(path)
    opened, satisfiable = sls.load(path), is_satisfiable(formula)
    assert is_satisfiable(run.formula) == satisfiable
    assert (opened.simplify, opened.status) == (level, run.status)
    assert opened.formula.original.clauses == formula.clauses
    assert (opened.formula.clauses, opened.formula.meanings) == (
        run.formula.clauses,
        formula.meanings,
    )
    assert run.status != ("unsatisfiable" if satisfiable else "satisfiable")
    if run.status == "satisfiable":
        for solved in (run, opened, opened.fork(), opened.at(run.steps)):
            assert satisfies(solved.assignment, formula)


@given(formulas)
def test_units_leave_what_the_textbook_rule_leaves(formula):
    clauses = [set(each) for each in formula.clauses if not any(-x in each for x in each)]
    while set() not in clauses and (units := [each for each in clauses if len(each) == 1]):
        (unit,) = units[0]
        clauses = [each - {-unit} for each in clauses if unit not in each]
    left = list(map(set, simplified(formula, "units").clauses))
    assert set() in left if set() in clauses else left == clauses


@pytest.mark.parametrize("key", ALGORITHMS)
def test_no_algorithm_flips_a_removed_variable(key):
    pigeons = generate("pigeonhole")
    padded = Formula([*pigeons.clauses, *([v] for v in range(pigeons.variables + 1, 200))])
    run = Run(padded, key, simplify="units")
    run.advance(1500)
    flipped = run.trace.operations(0, run.steps).only(Op.FLIP).values
    assert np.flatnonzero(run.formula.removed).tolist() == [*range(pigeons.variables + 1, 200)]
    assert flipped.max(initial=0) <= pigeons.variables
    assert run.assignment[pigeons.variables :] == [*range(pigeons.variables + 1, 200)]


def test_a_fork_keeps_the_simplification_and_cannot_change_it():
    run = Run(FACTORING, "walksat", simplify="FULL")
    run.advance(5)
    fork = run.by_hand(Flip(abs(run.formula.clauses[0][0])), 2).fork(None, "saps", simplify="full")
    fork.advance(10**7)
    assert fork.simplify == "full" and satisfies(fork.assignment, FACTORING)
    with pytest.raises(InputError, match="start a new run"):
        run.fork(simplify="none")
    with pytest.raises(InputError, match="Choose from: none, units, full"):
        Run(FACTORING, simplify=True)


def test_a_plugin_keeps_its_own_parameter_of_that_name(monkeypatch):
    monkeypatch.setitem(ALGORITHMS, "mine", None)

    @sls.algorithm
    def mine(here, simplify=False):
        return Flip(1)

    run = Run(FACTORING, "mine", simplify=True)
    assert (run.simplify, run.algorithm.simplify) == ("none", True)


@pytest.mark.slow
def test_stopping_ends_the_preprocessor(monkeypatch):
    def started(*arguments, **options):
        children.append(popen(*arguments, **options))
        threading.Timer(0.1, job.cancel).start()
        return children[-1]

    popen, children, job = subprocess.Popen, [], Job()
    monkeypatch.setattr(subprocess, "Popen", started)
    with pytest.raises(Cancelled):
        simplified(generate("random", variables=200_000), "full", job)
    assert children[0].returncode not in (None, 0)


@pytest.mark.parametrize("level", LEVELS)
def test_the_commands_take_it(flipscope, tmp_path, level):
    file, saved = tmp_path / "f.cnf", tmp_path / "f.flips"
    flipscope("generate", "blocks", "-o", file)
    code, output, _ = flipscope("solve", file, "--simplify", level, "--json", "--save", saved)
    result = json.loads(output)
    assert code == 10 and satisfies(result["assignment"], sls.read(file))
    assert sls.compare(file, "paws", 1, simplify=level).steps[0] == result["steps"]
    assert flipscope("compare", file, "-a", "paws", "--runs", 3, "--simplify", level)[0] == 0
    output = flipscope("diagnose", file, "--simplify", level, "--json", "--budget", 0)[1]
    assert json.loads(output)["last_step"] == result["steps"]
    assert "start a new run" in flipscope("diagnose", saved, "--simplify", "none")[2]
