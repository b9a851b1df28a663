import io
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sls import Formula, Run
from sls.algorithms.minterms import TRUE
from sls.engine.tape import Op, word
from sls.formats import saved_runs
from sls.generators import generate
from sls.run import parse_run
from sls.runs.cmcf_modules import FACTS, modules_at
from sls.runs.trace import rebuilt
from tests.oracles import seeds, small_formulas


def endless_run(steps):
    run = Run(generate("random", variables=30, ratio=7), "cmcf")
    run.advance(steps)
    return run


def check_against_the_solver(run, before=None):
    snapshot = run.at(run.steps)
    seen = modules_at(snapshot)
    assert seen.held.tolist() == run._search.plan.memory.votes.held.tolist()
    modules = [seen.module(index) for index in range(len(seen))]
    votes = Counter(literal for module in modules for literal in module.minterms[module.held])
    variables = range(len(seen.votes_for))
    assert seen.votes_for.tolist() == [votes[v] for v in variables]
    assert seen.votes_against.tolist() == [votes[-v] for v in variables]
    assert seen.disputed.tolist() == [v for v in variables if votes[v] and votes[-v]]
    assert seen.cost == sum(min(votes[v], votes[-v]) for v in variables)
    votes[TRUE] = 1
    for literal in snapshot.assignment:
        stand_in = seen.stand_ins[abs(literal)] * np.sign(literal)
        assert votes[stand_in] >= votes[-stand_in]
    if before:
        assert seen.moved == np.flatnonzero(seen.held != before.held).tolist()
        assert seen.picked in before.disputed
        assert set(seen.moved) <= set(seen.modules_of(seen.picked))
    return seen


@given(small_formulas(16), seeds())
def test_the_modules_are_those_the_solver_held(formula, seed):
    run, seen = Run(formula, "cmcf", seed, noise=0.3), None
    while run.status != "unsatisfiable":
        seen = check_against_the_solver(run, seen)
        if run.steps == 30 or run.status == "satisfiable":
            break
        run.advance(1)


def test_a_picked_link_is_named():
    clauses = [[v * (-1) ** (n >> v - 1) for v in range(1, 8)] for n in range(128)]
    run, seen, links = Run(Formula(clauses), "cmcf"), None, 0
    for _ in range(15):
        seen = check_against_the_solver(run, seen)
        links += "a link in a long clause" in run.at(run.steps).explanation
        run.advance(1)
    assert links


def test_a_module_shows_its_clauses_beside_its_minterms():
    seen = modules_at(Run(Formula([[1, 2, 3, 4, 5, 6], [7, 8], [-7, 9]]), "cmcf").at(0))
    variables, clauses, minterms, _ = seen.module(1)
    assert (variables, list(clauses)) == ([7, 8, 9], [2, 3])
    assert set(minterms) == {(-7, 8, -9), (-7, 8, 9), (7, -8, 9), (7, 8, 9)}


def test_a_refutation_shows_the_empty_module():
    seen = modules_at(Run(Formula([[1, 2], [-1], [-2]]), "cmcf").at(0))
    assert (len(seen), seen.module(0).minterms, seen.module(0).held, seen.cost) == (1, [], None, 0)


@pytest.mark.slow
def test_a_late_step_needs_only_a_short_look_back(monkeypatch):
    run = endless_run(100_000)
    run.at(run.steps)
    asked, words = [], run.trace.words
    monkeypatch.setattr(run.trace, "words", lambda a, b: asked.append(a) or words(a, b))
    restated = run.trace.operations(90_000, 100_000).only(Op.HOLD).steps
    check_against_the_solver(run)
    assert min(asked) >= 90_000 and len(set(restated)) >= 3


def test_only_cmcf_legs_have_modules_and_they_survive_saving():
    run = endless_run(50).fork(algorithm="walksat")
    run.advance(5)
    run = run.fork(algorithm="cmcf")
    run.advance(5)
    file = io.BytesIO()
    saved_runs.write(run, file)
    opened = parse_run(file.getvalue(), "run.flips")
    assert [s for s in range(61) if modules_at(opened.at(s)) is None] == [51, 52, 53, 54, 55]
    assert modules_at(opened.at(60)).held.tolist() == check_against_the_solver(run).held.tolist()


@pytest.mark.parametrize("name", FACTS)
@pytest.mark.parametrize(
    "forge",
    [lambda a: a[1:], lambda a: a / 2, lambda a: a[:0], lambda a: a * 0 + 2**29],
    ids=["short", "fractional", "empty", "huge"],
)
def test_forged_facts_give_nothing(name, forge):
    run = endless_run(5)
    leg = run.trace.legs[0]
    run.trace.legs[0] = replace(leg, facts=leg.facts | {name: forge(leg.facts[name])})
    assert modules_at(run.at(5)) is None
    assert "?" in run.at(5).explanation


@given(st.sampled_from([Op.MODULE, Op.MOVE, Op.HOLD]), st.integers(400, 2**25 - 1))
def test_forged_notes_give_nothing(code, value):
    trace = endless_run(1).trace
    tape = trace.words(0, 1).astype(np.uint32)
    tape[-1] &= ~np.uint32(1)
    tape = np.append(tape, [word(code, value), word(Op.MOVE, value) | 1])
    forged = rebuilt(trace.formula, tape, trace.reasons, trace.subjects, trace.legs, 10**9)
    assert modules_at(Run.from_trace(forged).at(1)) is None
