"""Every view calls a variable by its name, and says when it lists only some of what there is."""

import re

import pytest

import sample_instances
import sls
from sls.algorithms import ALGORITHMS
from sls.analysis.candidates import candidates
from sls.formats import dimacs
from sls.runs.mlsls_decisions import decisions_at
from sls.runs.short_names import short_names
from tests import oracles
from tests.views.texts import text_of
from views.figures.registry import DETAILS, EXPLORE, offered
from views.tabs.explore.variable_input import as_typed, variables_from

BARE_NUMBER = re.compile(r"\bx\d+\b(?! \()")  # in a sentence, "x7 (its name)" is right
STYLES = "r{}c1=2", "nurse {} is on call during the whole of the weekend"


def named(sample, style):
    formula = sample_instances.load(sample)
    names = [f"c var {v} {style.format(v)}" for v in range(1, formula.variables + 1)]
    clauses = [line for line in dimacs.write(formula).splitlines() if line[0] != "c"]
    return sls.parse("\n".join(names + clauses))


def run_of(formula, algorithm, steps=60, **settings):
    run = sls.Run(formula, algorithm, **settings)
    run.advance(steps)
    return run


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_no_view_of_a_step_falls_back_to_numbers(algorithm):
    for style, sample in zip(STYLES, ("parity", "pigeonhole"), strict=True):
        run = run_of(named(sample, style), algorithm)
        for name in offered(run, [*EXPLORE, *DETAILS]):
            for step in (2, run.steps):
                assert not BARE_NUMBER.findall(text_of(name, run, min(step, run.steps))), name


@pytest.mark.parametrize("name", ["interactions", "churn", "false-clauses", "plateau", "space"])
def test_no_view_of_a_run_falls_back_to_numbers(name):
    run = run_of(named("pigeonhole", STYLES[1]), "walksat", 300)
    text = text_of(name, run, 200)
    assert re.search(r"nurse \d|\bn\d", text) and not BARE_NUMBER.findall(text)


@pytest.mark.parametrize("sample", ["queens", "colouring", "blocks", "pigeonhole"])
@pytest.mark.parametrize("most", [6, 9, 14])
def test_short_names_fit_and_differ(sample, most):
    formula = sample_instances.load(sample)
    names = short_names(range(1, formula.variables + 1), formula, most)
    assert max(map(len, names)) <= most and len(set(names)) == formula.variables


def test_pinned_variables_are_shown_by_name_and_read_back():
    formula = sls.Formula([[1, 2, 3, 4, 5]])
    formula.meanings = {1: "q(1, 2)", 2: "wet grass", 3: "wet", 4: "wet"}
    text = as_typed([2, 1, 3, 4, 5], formula)
    assert text == "wet grass, q(1, 2), wet, 4, 5"
    assert variables_from(text, formula) == [2, 1, 3, 4, 5]


def test_candidates_says_how_many_it_leaves_out():
    run = run_of(sample_instances.load("random-100"), "gsat")
    here = set(run.at(2).assignment)
    false = [clause for clause in run.formula.clauses if not here & set(clause)]
    offered_flips = {abs(literal) for clause in false for literal in clause}
    assert f"before the step: 5 of {len(offered_flips)}<" in text_of("choice", run, 3)


@pytest.mark.parametrize(
    ("sample", "algorithm", "settings", "view", "step", "words"),
    [
        ("pigeonhole", "anc", {}, "added", 200, r"Newest: 8 of \d+"),
        ("pigeonhole", "weight", {}, "weights", 200, "Heaviest now: 4 of 45"),
        ("pigeonhole", "walksat", {}, "churn", 200, "most flipped: 12 of 20"),
        ("pigeonhole", "walksat", {}, "false-clauses", 200, r"12 of \d+ shown"),
        ("random-250", "walksat", {}, "karnaugh", 1, r"\nand \d+ more"),
        ("random-250", "mlsls", {"level": 20}, "trail", 31, r"And \d+ earlier level"),
    ],
)
def test_other_lists_say_so_too(sample, algorithm, settings, view, step, words):
    run = run_of(sample_instances.load(sample), algorithm, 200, **settings)
    assert re.search(words, text_of(view, run, step))


def test_the_flips_that_would_leave_the_island_are_marked():
    run, marked = run_of(sample_instances.load("pigeonhole"), "pawsi"), 0
    is_in_island = run.trace.legs[0].facts["island"][1:]
    island = [
        clause for clause, is_in in zip(run.formula.clauses, is_in_island, strict=True) if is_in
    ]
    for step in range(1, run.steps):
        for candidate in candidates(run.at(step), 8):
            there = oracles.flipped(run.at(step - 1).assignment, candidate.variable)
            leaves = any(oracles.is_false(clause, there) for clause in island)
            assert (candidate.status == "blocked") == leaves
            marked += leaves
    assert marked


def test_the_frozen_flips_are_marked():
    run, refused = run_of(sample_instances.load("colouring"), "mlsls", 300, level=3), 0
    for step in range(1, run.steps):
        after = run.at(step)
        if decisions_at(after.before).is_frozen and after.taken.choice:
            (chosen,) = (candidate for candidate in candidates(after, 5) if candidate.chosen)
            assert (chosen.status == "frozen") == (after.assignment == after.before.assignment)
            refused += chosen.status == "frozen"
    assert refused


def test_a_variable_without_a_name_changes_no_short_name():
    formula = sls.parse("c var 1 node 1 is red\nc var 2 node 1 is blue\np cnf 3 1\n1 2 3 0")
    assert short_names([1, 2, 3], formula, 8) == ["n1 red", "n1 blue", "x3"]
