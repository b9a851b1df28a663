"""Variables that are in no clause: no search chooses one, and anyone else may flip one."""

import pytest
from hypothesis import given

import sls
from sls import Flip, Formula, Run
from sls.analysis.candidates import candidates
from sls.analysis.hole import hole
from sls.analysis.karnaugh import variables_that_matter
from sls.diagnosis.plateau import explore
from sls.engine.tape import Op
from sls.generators import generate
from sls.maps.sentences import about_the_goal
from sls.maps.surveying import survey
from tests import oracles
from tests.engine.test_every_algorithm import every_variant

DENSE = generate("random", variables=12, ratio=9)  # it has no solution, so runs go on
USED = set(range(5, 61, 5))
SPARSE = Formula([*([5 * literal for literal in clause] for clause in DENSE.clauses), [7, -7]], 64)


@given(oracles.small_formulas())
def test_a_variable_is_unused_unless_some_clause_that_can_be_false_has_it(formula):
    used = oracles.used_variables(formula)
    assert {v for v in range(1, formula.variables + 1) if not formula.unused[v]} == used
    assert formula.used_count == len(used)


@every_variant
def test_no_algorithm_chooses_one(key, options):
    run = Run(SPARSE, key, **options)
    run.advance(3000 if key == "saps" else 300)
    picks = Op.FLIP, Op.CONSIDER, Op.EXTEND, Op.FREE, Op.FROZEN_PICK
    assert set(run.trace.operations(0, run.steps).only(*picks).values.tolist()) <= USED
    assert run.steps >= 300 or run.status == "unsatisfiable"


@pytest.mark.parametrize("key", ["gsat", "gsat-tabu"])
def test_a_greedy_search_is_as_it_would_be_without_them(key):
    dense, sparse = (Run(formula, key, start=[]) for formula in (DENSE, SPARSE))
    for run in (dense, sparse):
        run.advance(121)
    assert sparse.trace.unsat[:121].tolist() == dense.trace.unsat[:121].tolist()
    assert sparse.event_counts == dense.event_counts


def test_annealing_cools_as_fast_as_without_them():
    runs = [Run(formula, "annealing") for formula in (DENSE, SPARSE)]
    assert len({tuple(run.trace.legs[0].facts["schedule"]) for run in runs}) == 1


def test_a_hand_may_flip_one_and_the_run_is_saved_whole(tmp_path):
    run = Run(SPARSE, "gsat").by_hand(Flip(1))
    run.advance(50)
    run.save(tmp_path / "run.flips")
    opened = sls.load(tmp_path / "run.flips")
    assert opened.at(1).assignment == oracles.flipped(opened.at(0).assignment, 1)
    assert opened.assignment == run.assignment


def test_the_analyses_leave_them_out_as_the_search_does():
    dense, sparse = (Run(formula, "gsat-tabu", start=[]) for formula in (DENSE, SPARSE))
    for run in (dense, sparse):
        run.advance(40)
    pairs = [(dense.at(step), sparse.at(step)) for step in range(41)]
    assert any(without.is_strict_minimum for without, _ in pairs)
    for without, at in pairs:
        assert at.is_strict_minimum == without.is_strict_minimum
        assert explore(SPARSE, at.cell).sentence == explore(DENSE, without.cell).sentence
        assert {each.variable for each in candidates(at, 64)} == USED
        assert hole(at).plain == pytest.approx(hole(without).plain)
    assert set(sparse.diagnose().blame.still_variables.tolist()) <= USED


def test_the_karnaugh_map_shows_them_last():
    solved = Run(Formula([[8, 9]], 9), start=[8]).at(0)
    assert {8, 9} <= set(variables_that_matter(solved, 4))


def test_they_add_nothing_to_a_map():
    dense = generate("random", variables=12, ratio=4, satisfiable=True)
    sparse = Formula([[5 * literal for literal in clause] for clause in dense.clauses], 64)
    found, solutions = survey(sparse, ["gsat", "saps"], 5), oracles.solutions(dense.clauses, 12)
    assert (len(found.solutions), found.is_bound) == (len(solutions), False)
    assert not found.is_symmetric and found.random_distance <= 6
    assert "apart from its unused variables" in about_the_goal(found)
    at = found.replayed(found.tracks[0], Run).at(0)
    used = [literal // 5 for literal in at.assignment if abs(literal) in USED]
    nearest = min(oracles.hamming(used, solution) for solution in solutions)
    assert found.distances[0][0] == found.distance_of(at.cell) == nearest

    valleys = survey(SPARSE, ["gsat:restart=0"], 20, 500).valleys.valleys
    assert valleys and all(set(map(abs, valley.constant)) <= USED for valley in valleys)
