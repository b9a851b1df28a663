"""The Python interface, beyond what is tested for every algorithm."""

import doctest
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sls
from sls import Bump, Flip, Formula, InputError, Kind, Resolve, Run
from sls.formats import cells, reader
from sls.generators import generate
from sls.maps import landscape
from sls.model import limits
from tests import oracles
from tests.oracles import is_false, seeds, small_formulas

HARD = generate("random", variables=60, ratio=7)


@pytest.mark.parametrize(
    "module", [sls.run, sls.model.formula, sls.model.complete_solver, reader, cells, landscape]
)
def test_the_examples_in_docstrings(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize(
    ("key", "kind"),
    [
        ("walksat", "local_minimum"),
        ("anc", "resolvent_added"),
        ("pawsi", "island_trap"),
        ("gsat", "restart"),
    ],
)
def test_until_stops_at_the_very_next_event(key, kind):
    formula = generate("colouring", planted=False, colours=3) if key == "pawsi" else HARD
    whole, stopping, stops = Run(formula, key), Run(formula, key), []
    whole.advance(3000)
    for _ in range(3):
        stopping.advance(3000, until=kind)
        stops.append(stopping.steps)
    assert stops == whole.trace.steps_with(Kind(kind))[:3].tolist()
    assert (
        whole.trace.find(Kind(kind), stops[0])
        == whole.trace.find(Kind(kind), stops[2], -1)
        == stops[1]
    )
    assert whole.trace.find(Kind(kind), stops[0], -1) is None


def test_runs_on_threads_do_not_disturb_each_other():
    def unsat(seed):
        run = Run(HARD, "paws", seed)
        run.advance(50_000)
        return run.trace.unsat.tolist()

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(unsat, [1, 2, 1, 2]))
    assert together == [unsat(1), unsat(2)] * 2
    assert together[0] != together[1]


def test_a_fork_has_new_random_numbers_but_is_repeatable():
    run = Run(HARD, "walksat", noise=0.3)
    run.advance(400)
    forks = [run.fork(100), run.fork(100), run.fork(100, seed=2, restart=500)]
    for fork in forks:
        fork.advance(300)
    unsat = [each.trace.unsat.tolist() for each in (run, *forks)]
    assert unsat[0] != unsat[1] == unsat[2] != unsat[3]
    assert forks[2].algorithm.values() == {"noise": 0.3, "restart": 500}


def test_moves_by_hand_are_recorded_and_handed_back():
    run = Run(Formula([[1, 2], [-1, 3], [-2, -3], [-3, 1], [2, 3]]), "anc", start=[-1, -2, -3])
    hand = run.by_hand(Bump([1], 2.5)).by_hand(Resolve(1, 2)).by_hand(Flip(3))
    assert run.steps == 0
    assert hand.at(1).explanation == "It adds weight: the weight of clause 1 rises by 2.5."
    assert (hand.at(2).added_clauses, hand.at(2).overlap) == ([], 5.5)  # clause 5 is that resolvent
    assert hand.at(3).assignment == [-1, -2, 3]
    hand.advance(100)
    assert (hand.status, hand.assignment) == ("satisfiable", [1, -2, 3])
    assert [leg.algorithm for leg in hand.trace.legs] == ["anc", "hand", "hand", "hand", "anc"]


def test_a_run_stops_at_its_memory_budget_and_keeps_what_it_has():
    run = Run(HARD, "walksat", memory_limit=limits.MEGABYTE)
    run.advance(10**9)
    assert run.stopped == "It reached its memory budget of 1 MB."
    assert limits.MEGABYTE < run.trace.nbytes < 2 * limits.MEGABYTE
    last = run.at(run.steps)
    assert last.unsat == sum(oracles.is_false(clause, last.assignment) for clause in HARD.clauses)


def test_an_early_fork_is_charged_only_for_its_own_steps():
    run = Run(HARD, "paws")
    run.advance(10)
    early = run.trace.nbytes
    run.advance(300_000)
    assert len(run.trace.keyframes) > 1
    assert run.fork(10).trace.nbytes < 2 * early


def test_a_run_stops_at_the_limit_on_added_clauses(monkeypatch):
    monkeypatch.setattr(limits, "ADDED_CLAUSES", 500)
    run = Run(HARD, "half")
    run.advance(10**9)
    assert "500 added clauses" in run.stopped
    assert len(run.at(run.steps).added_clauses) > 500
    fork = run.fork()
    fork.advance(10)
    assert (fork.stopped, fork.steps) == (run.stopped, run.steps)
    without_them = run.fork(algorithm="paws")
    without_them.advance(10)
    assert (without_them.stopped, without_them.steps) == (None, run.steps + 10)


def test_a_solution_is_checked_before_it_is_claimed():
    run = Run(Formula([[1], [2]]), "walksat")
    run.advance()
    run._best.later[:] = 0
    with pytest.raises(RuntimeError, match="does not accept"):
        _ = run.status


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda run: Run(HARD, start=[61]), "literals run from 1 to 60"),
        (lambda run: Run(HARD, start=[1, -1]), "both true and false"),
        (lambda run: Run(HARD, seed=1.5), "The seed must be a whole number"),
        (lambda run: Run("problem.cnf"), "needs a Formula"),
        (lambda run: Run(HARD, record=False).at(0), "keeps no trace"),
        (lambda run: run.at(11), "from 0 to 10"),
        (lambda run: run.at(-1), "from 0 to 10"),
        (lambda run: run.fork(11), "from 0 to 10"),
        (lambda run: run.advance(-1), "The number of steps"),
        (lambda run: run.advance(1, until="trap"), 'no event "trap"'),
        (lambda run: run.by_hand(Flip(0)), "from 1 to 60"),
        (lambda run: run.by_hand(Bump([421])), "from 1 to 420"),
        (
            lambda run: run.by_hand(Resolve(*[run.at(10).false_clauses[0]] * 2)),
            "would not be false here",
        ),
        (lambda run: run.by_hand(3), "A move is a Flip"),
        (lambda run: run.advance(5, timeout="1"), "a number of seconds"),
        (lambda run: run.advance(5, timeout=float("nan")), "a number of seconds"),
        (lambda run: Run(HARD, start=5), "An assignment is a list of literals"),
        (lambda run: sls.parse(None), "expected text or bytes"),
        (lambda run: Formula([1, 2]), "lists of literals"),
        (lambda run: Formula([[1, [2]]]), "lists of literals"),
        (lambda run: Formula([[[1, 2]]]), "whole numbers"),
        (lambda run: Formula([[1, 0]]), "0 is not a literal"),
        (lambda run: Formula([[1.5]]), "whole numbers"),
        (lambda run: Formula([[3]], variables=2), "the clauses use 3"),
    ],
)
def test_a_mistake_gets_a_clear_error(attempt, message):
    run = Run(HARD)
    run.advance(10)
    with pytest.raises(InputError, match=message):
        attempt(run)


@pytest.mark.parametrize("name", [None, "paws", "PAWS"])
def test_a_fork_keeps_its_settings_however_the_algorithm_is_spelt(name):
    assert Run(HARD, "paws", max_inc=77).fork(algorithm=name).algorithm.max_inc == 77


@given(small_formulas(), st.sampled_from(["walksat", "gsat", "paws", "mlsls", "cmcf"]), seeds())
def test_the_best_assignment_is_the_first_lowest_with_or_without_a_trace(formula, name, seed):
    recorded, unrecorded = (sls.Run(formula, name, seed, record=keeps) for keeps in (True, False))
    for steps in 0, 3, 200:
        recorded.advance(steps)
        unrecorded.advance(steps)
        heights = recorded.trace.unsat.tolist()
        best = recorded.at(heights.index(min(heights))).assignment
        assert recorded.best_assignment == unrecorded.best_assignment == best
        assert recorded.fork().best_assignment == best
        assert sum(is_false(clause, best) for clause in formula.clauses) == recorded.best_unsat


def test_the_best_assignment_after_preprocessing_is_nearly_as_good_for_the_original():
    formula = generate("roster", nurses=12, days=14)
    run = sls.Run(formula, "walksat", simplify="full", record=False)
    run.advance(300)
    best = set(run.best_assignment)
    assert 0 < sum(best.isdisjoint(clause) for clause in formula.clauses) <= 2 * run.best_unsat
