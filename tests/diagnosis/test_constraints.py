"""Conflicts, what to give up and the families left out, against PySAT and brute force."""

from itertools import combinations

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import sample_instances
import sls
from sls import Formula
from sls.diagnosis import Job
from sls.diagnosis.conflict import Conflict
from sls.generators import generate
from sls.model.complete_solver import CompleteSolver
from sls.model.job import Cancelled
from tests.oracles import (
    grouped_formulas,
    groups_by_clause,
    is_false,
    is_satisfiable,
    small_formulas,
)


def owners_of(formula):
    by_number = [f"clause {number}" for number in range(1, formula.clause_count + 1)]
    return groups_by_clause(formula) if formula.groups else by_number


def can_hold(formula, names):
    pairs = zip(formula.clauses, owners_of(formula), strict=True)
    return is_satisfiable([clause for clause, owner in pairs if owner is None or owner in names])


def stuck(formula, steps=2000, algorithm="walksat", **options):
    run = sls.Run(formula, algorithm, **options)
    run.advance(steps)
    return run


@given(st.one_of(grouped_formulas(), small_formulas(4)))
def test_a_conflict_is_minimal_and_no_fewer_can_be_given_up(formula):
    assume(not is_satisfiable(formula.clauses))
    found, every = Conflict(formula).find(600), set(owners_of(formula)) - {None}
    members = set(found.names(found.members))
    assert found.is_complete and not can_hold(formula, members)
    assert all(can_hold(formula, members - {member}) for member in members)
    if not members:
        assert found.to_give_up is None
        return
    given_up = found.names(found.to_give_up)
    assert can_hold(formula, every.difference(given_up))
    assume(len(given_up) <= 4)
    fewer = combinations(every, len(given_up) - 1)
    assert not any(can_hold(formula, every.difference(some)) for some in fewer)
    enough = {member for member in members if can_hold(formula, every - {member})}
    assert set(found.names(found.alternatives)) == enough


def test_rc2_improves_on_the_greedy_answer():
    """Each small constraint conflicts with both large ones, and greed gives up the small."""
    clauses = [[1], [2], [3], *([-v] for v in (1, 2, 3, 1, 2, 3))]
    found = Conflict(Formula(clauses, groups=[*"abc", *"xxxyyy"])).find()
    assert (found.names(found.to_give_up), found.is_fewest) == (["x", "y"], True)


def test_what_the_best_assignment_breaks_is_the_first_answer():
    formula = generate("random", variables=100, ratio=10)
    run, found = stuck(formula, algorithm="gsat"), Conflict(formula)
    found.consider(run.best_assignment)
    assert (len(found.to_give_up), found.is_fewest) == (run.best_unsat, False)
    assert can_hold(formula, set(owners_of(formula)).difference(found.names(found.to_give_up)))


def test_rc2_can_be_stopped():
    pigeons, calls = generate("pigeonhole", holes=30), []

    def check():
        calls.append(None)
        if len(calls) > 5:
            raise Cancelled

    with CompleteSolver(check) as solver, pytest.raises(Cancelled):
        solver.cheapest((clause, None) for clause in pigeons.clauses)


def test_what_was_found_before_a_stop_is_true_and_marked():
    formula = generate("random", variables=30, ratio=8)
    seen = set()
    for reports in 1, 3, 10, 30, 100, 300, 500, 1000:
        left = iter(range(reports))
        job = Job(lambda *_, left=left: next(left, None) is None and job.cancel())  # noqa: B023
        found = Conflict(formula).find(600, job)
        seen.add((found.members is not None, found.is_minimal))
        assert found.members is None or not can_hold(formula, found.names(found.members))
    assert seen == {(False, False), (True, False), (True, True)}


@pytest.mark.parametrize("simplify", ["none", "units", "full"])
def test_a_roster_is_explained_in_its_own_words(simplify):
    formula = sample_instances.load("roster-course")
    found = stuck(formula, 20_000, simplify=simplify).diagnose().constraints
    (day,) = {name.split()[-1] for name in formula.groups if name.startswith("course")}
    assert all(day in name.split() for name in found.conflict)
    assert found.conflict_sentence.endswith(f"All are about {day}.")
    assert found.give_up[0].startswith("course") and len(found.give_up) == 1
    assert "cover" in found.culprits and {*found.culprits} <= {"cover", "one_shift", "course"}


def test_families_are_left_out_without_a_proof_and_are_never_the_cure():
    pigeons = generate("pigeonhole", holes=14)
    extra = pigeons.variables + 1
    formula = Formula([*pigeons.clauses, [extra]], groups=[*groups_by_clause(pigeons), "lights on"])
    diagnosis = stuck(formula).diagnose()
    assert diagnosis.find_cause(20, steps=2000).cure is None
    summary = diagnosis.summary()["constraints"]
    assert summary["conflict"] is None
    assert set(summary["culprits"]) == set(pigeons.families)
    assert {"family": "lights on", "solved": 0, "trials": 2} in summary["left_out"]
    assert not any(remedy.title.startswith("without") for remedy in diagnosis.remedies)


def test_a_solved_or_an_unlucky_run_blames_no_family():
    formula = generate("queens")
    assert stuck(formula, 100_000).diagnose().constraints.culprits == []
    diagnosis = stuck(formula, 1).diagnose()
    assert diagnosis.find_cause(steps=100_000).name == "unlucky"
    assert diagnosis.constraints.left_out is None


@given(grouped_formulas())
def test_shares_of_families_and_constraints_are_those_of_the_steps(formula):
    run = stuck(formula, 40)
    blame, groups = run.diagnose().blame, groups_by_clause(formula)
    false = [
        [g for c, g in zip(formula.clauses, groups, strict=True) if is_false(c, at.assignment)]
        for at in map(run.at, blame.steps.tolist())
    ]
    every = [group for step in false for group in step]
    named = {each.name: each.share for each in blame.worst_constraints(99)}
    expected = {g: sum(g in step for step in false) / len(false) for g in every if g}
    assert named == pytest.approx(expected)
    families = [group.split()[0] for group in every if group]
    assert blame.family_shares == pytest.approx(
        {f: families.count(f) / len(every) for f in families}
    )
