"""Properties of every algorithm in the registry, under its defaults and under each option."""

import io
from itertools import combinations

import numpy as np
import param
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sls import Formula, Kind, Run
from sls.algorithms import ALGORITHMS, Family, by_family
from sls.engine.recount import FROZEN_BREAKS
from sls.engine.state import UNIT
from sls.formats import saved_runs
from sls.generators import generate
from sls.run import parse_run
from sls.runs import trace
from tests import oracles
from tests.oracles import seeds, small_formulas


def variants():
    for key, algorithm in ALGORITHMS.items():
        yield key, {}
        yield key, {"restart": 7}
        for name, field in algorithm.fields().items():
            if isinstance(field, param.Boolean):
                yield key, {name: not field.default}
            elif isinstance(field, param.Selector):
                yield from ((key, {name: o}) for o in field.objects if o != field.default)
            elif name == "walk":
                yield key, {name: 0.5}


VARIANTS = [
    pytest.param(key, options, marks=[pytest.mark.slow] if options else [])
    for key, options in variants()
]
every_variant = pytest.mark.parametrize(("key", "options"), VARIANTS, ids=str)
every_algorithm = pytest.mark.parametrize("key", ALGORITHMS)
few = settings(max_examples=5)


def live_state(run):
    """The solver's own cell, clauses and weights, not those of a replay."""
    state = run._search.engine.state
    count, offsets = state.tally.clauses, state.offsets
    added = range(run.formula.clause_count + 1, count + 1)
    clauses = [state.literals[offsets[c] : offsets[c + 1]].tolist() for c in added]
    weights = (state.extra[1 : count + 1] + state.tally.base_weight) / UNIT
    return run.assignment, clauses, weights.tolist()


def states_of(run, steps):
    yield live_state(run)
    while run.steps < steps and run.status == "unknown":
        run.advance(1)
        yield live_state(run)


def same_steps(one, other):
    return one.steps == other.steps and all(
        np.array_equal(a, b)
        for a, b in zip(*(columns(run.trace) for run in (one, other)), strict=True)
    )


def columns(trace):
    words = trace.words(0, trace.steps)
    return words, trace.unsat, trace.overlap, trace.events, trace.reasons, trace.subjects


@every_variant
@few
@given(small_formulas(), seeds())
def test_the_incremental_state_equals_a_recount(key, options, formula, seed):
    run = Run(formula, key, seed, **options)
    for cell, added, weights in states_of(run, 25):
        state, clauses = run._search.engine.state, formula.clauses + added
        false = {n for n, clause in enumerate(clauses, 1) if oracles.is_false(clause, cell)}
        assert sorted(state.false_clauses[: state.tally.false_count]) == sorted(false)
        assert state.tally.unsat == sum(n <= formula.clause_count for n in false)
        here = oracles.overlap(clauses, weights, cell)
        for variable in range(1, formula.variables + 1):
            neighbour = oracles.flipped(cell, variable)
            there = {n for n, c in enumerate(clauses, 1) if oracles.is_false(c, neighbour)}
            if not state.tally.keeps_shortlist:
                assert state.breaks[variable] % FROZEN_BREAKS == len(there - false)
            has_ranks = state.tally.keeps_ranks and not state.tally.keeps_shortlist
            if has_ranks or state.tally.needs_makes or state.tally.level_moves:
                assert state.makes[variable] == len(false - there)
            if state.tally.keeps_ranks:
                change = sum(weights[n - 1] for n in there) - here
                assert (state.change[variable] / UNIT, state.tally.overlap / UNIT) == (change, here)
                if state.tally.keeps_shortlist:
                    assert state.is_shortlisted[variable] or change >= 0
                else:
                    assert (state.rank[variable] >= 2) == (change < 0)


def arrays_in(value):
    if isinstance(value, tuple):
        return [array for part in value for array in arrays_in(part)]
    return [value] if isinstance(value, np.ndarray) else []


@every_variant
def test_no_two_arrays_of_a_search_share_memory(key, options):
    """The compiler is told that they never do."""
    search = Run(generate("random", variables=20), key, **options)._live_search()
    arrays = arrays_in((search.engine.state, search.plan.memory))
    assert len(arrays) > 30
    assert not any(np.shares_memory(*pair) for pair in combinations(arrays, 2))


@every_variant
@few
@given(small_formulas(), seeds(), st.randoms())
def test_a_snapshot_is_the_state_the_solver_had(key, options, formula, seed, random):
    run = Run(formula, key, seed, **options)
    states = list(enumerate(states_of(run, 25)))
    random.shuffle(states)
    for step, (cell, added, weights) in states:
        snapshot = run.at(step)
        assert (snapshot.assignment, snapshot.added_clauses) == (cell, added)
        assert snapshot.weights[1:].tolist() == weights
        assert snapshot.overlap == oracles.overlap(formula.clauses + added, weights, cell)
        assert snapshot.unsat == run.trace.unsat[step]
        assert not set("$?") & set(snapshot.explanation)


@every_variant
@few
@given(small_formulas(), seeds(), st.lists(st.integers(0, 30), max_size=12))
def test_a_run_is_the_same_however_it_is_cut(key, options, formula, seed, cuts):
    whole, pieces = (Run(formula, key, seed, **options) for _ in range(2))
    for index, cut in enumerate(cuts):
        pieces.advance(cut, until=[None, "local_minimum", "flip"][index % 3])
    pieces.advance(400 - pieces.steps)
    whole.advance(400)
    assert same_steps(whole, pieces)


@every_variant
@settings(max_examples=12)
@given(small_formulas(), seeds())
def test_it_finds_a_solution_just_where_pysat_does(key, options, formula, seed):
    run = Run(formula, key, seed, record=False, **{"restart": 100} | options)
    is_satisfiable = oracles.is_satisfiable(formula.clauses)
    run.advance(20_000 if is_satisfiable else 1000)
    if is_satisfiable:
        assert run.status == "satisfiable"
    else:
        assert run.status in ("unknown", "unsatisfiable")
    if run.status == "satisfiable":
        assert not any(oracles.is_false(clause, run.assignment) for clause in formula.clauses)


@pytest.mark.slow
@every_algorithm
@few
@given(small_formulas(), seeds())
def test_a_local_minimum_belongs_to_each_step_that_starts_in_one(key, formula, seed):
    run = Run(formula, key, seed)
    events = [[], *(run.step() for _ in range(30))]
    for step in range(1, run.steps + 1):
        before = run.at(step - 1)
        landscape = oracles.weighted_clauses(before)
        neighbours = (oracles.flipped(before.assignment, v + 1) for v in range(formula.variables))
        lowest = min(oracles.overlap(*landscape, cell) for cell in neighbours)
        assert (step in run.trace.steps_with(Kind.LOCAL_MINIMUM)) == (lowest >= before.overlap)
        kinds = {kind for kind in Kind if run.trace.events[step] & kind.bit}
        assert {(event.kind, event.step) for event in events[step]} == {(k, step) for k in kinds}
    assert run.flips == sum(event.kind == "flip" for step in events for event in step)


@pytest.mark.slow
@every_algorithm
def test_a_long_run_is_the_same_across_chunks_and_keyframes(key, monkeypatch):
    monkeypatch.setattr(trace, "WORK_PER_KEYFRAME", 1)
    formula = generate("random", variables=300, ratio=4.6)
    whole, pieces = Run(formula, key, restart=3000), Run(formula, key, restart=3000)
    whole.advance(12_000)
    states = {}
    while pieces.steps < whole.steps:
        pieces.advance(min(997, whole.steps - pieces.steps))
        states[pieces.steps] = live_state(pieces)
    assert same_steps(whole, pieces)
    assert len(pieces.trace.keyframes) > 2 or pieces.status != "unknown"
    for step in sorted(states, reverse=True):
        snapshot = pieces.at(step)
        seen = snapshot.assignment, snapshot.added_clauses, snapshot.weights[1:].tolist()
        assert seen == states[step]
        assert snapshot.overlap == oracles.overlap(*oracles.weighted_clauses(snapshot), seen[0])


@pytest.mark.slow
@every_algorithm
@few
@given(small_formulas(), seeds())
def test_a_saved_run_reopens_with_identical_snapshots(key, formula, seed):
    run = Run(formula, key, seed, restart=25)
    run.advance(40)
    file = io.BytesIO()
    saved_runs.write(run, file)
    opened = parse_run(file.getvalue(), "run.flips")
    assert same_steps(run, opened)
    assert (opened.status, opened.flips) == (run.status, run.flips)
    for step in range(run.steps + 1):
        facts = ("assignment", "overlap", "added_clauses", "explanation")
        assert all(getattr(opened.at(step), f) == getattr(run.at(step), f) for f in facts)


@pytest.mark.slow
@every_algorithm
@pytest.mark.parametrize("parent", ["anc", "saps", "walksat"])
def test_a_fork_shares_its_past_and_keeps_only_what_it_uses(parent, key):
    formula = generate("random", variables=60, ratio=6)
    run = Run(formula, parent)
    run.advance(300)
    before = [column.copy() for column in columns(run.trace)]
    fork = run.fork(200, algorithm=key, seed=2)
    assert fork.at(200).assignment == run.at(200).assignment
    states = [fork.advance(1) or live_state(fork) for _ in range(20) if fork.status == "unknown"]
    assert fork.trace.unsat[:201].tolist() == run.trace.unsat[:201].tolist()
    assert all(map(np.array_equal, before, columns(run.trace)))
    needs, first = fork._search.plan.needs, fork.at(201)
    kept = run.at(200).added_clauses
    assert first.added_clauses[: len(kept)] == (kept if needs.added else [])
    if not needs.weights:
        assert set(first.weights) == {1}
    elif parent == "saps":
        assert first.weights.max() >= run.at(200).weights.max() - 1 > 1
    for step, (cell, added, _) in enumerate(states, 201):
        assert (fork.at(step).assignment, fork.at(step).added_clauses) == (cell, added)
        assert not set("$?") & set(fork.at(step).explanation)


@every_algorithm
def test_start_fixes_the_first_cell(key):
    formula = generate("random", variables=30, ratio=6)
    start = [v if v % 3 else -v for v in range(1, 31)]
    run = Run(formula, key, start=start)
    run.advance(5)
    assert run.at(0).assignment == start
    assert run.steps == 5 or run.status == "unsatisfiable"


@every_variant
@pytest.mark.parametrize(
    ("clauses", "variables", "answers"),
    [
        ([], 0, {"satisfiable"}),
        ([], 3, {"satisfiable"}),
        ([[1]], 1, {"satisfiable"}),
        ([[1, -1]], 1, {"satisfiable"}),
        ([[1], [-2], [3], [-4]], 4, {"satisfiable"}),
        ([[1], [-1]], 1, {"unknown", "unsatisfiable"}),
        ([[1, 2], [], [-1]], 2, {"unsatisfiable"}),
        ([[]], 0, {"unsatisfiable"}),
        ([list(range(1, 301))], 300, {"satisfiable"}),
    ],
    ids=["nothing", "free", "one", "tautology", "units", "clash", "empty", "void", "huge"],
)
def test_degenerate_formulas(key, options, clauses, variables, answers):
    for start in (None, []):
        run = Run(Formula(clauses, variables), key, start=start, **options)
        run.advance(3000)
        assert run.status in answers
        assert run.at(run.steps).explanation


@every_algorithm
def test_it_has_a_family_and_a_line_for_the_picker(key):
    assert ALGORITHMS[key] in by_family()[ALGORITHMS[key].family]
    assert Family.OWN not in by_family() and 20 < len(ALGORITHMS[key].summary()) < 100
