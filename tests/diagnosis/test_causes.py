"""Runs that are built to have a cause, and the trials that find it."""

import threading
from itertools import pairwise

import pytest

import sls
from sls import Flip, Formula, InputError, Run
from sls.algorithms import ALGORITHMS
from sls.diagnosis import Job, ladder
from sls.diagnosis.remedies import UNCHANGED, Remedy
from sls.generators import generate
from sls.model.limits import MEGABYTE
from sls.run import parse_trace

AMPLE = 3600  # seconds, so that no result depends on the machine
RANDOM = generate("random", variables=500, ratio=3.8)
SMALL = generate("random", variables=100, ratio=3)
LOOSE = generate("random", variables=60, ratio=3)


def stuck(formula, algorithm, steps, **options):
    run = Run(formula, algorithm, **options)
    run.advance(steps)
    assert run.status == "unknown"
    return run


def with_hubs(formula, forcing):
    """Hubs that must be true, though each breaks a clause for half its many followers."""
    clauses, hub = list(formula.clauses), formula.variables + 1
    for _ in range(6):
        clauses += [*forcing(hub, hub + 1), *([-hub, hub + 2 + n] for n in range(30))]
        hub += 32
    return Formula(clauses)


def chain(length):
    """Variables that are all equal and all true, with no unit clause to say so."""
    equal = ([sign * a, -sign * b] for a, b in pairwise(range(1, length + 1)) for sign in (1, -1))
    return Formula([*equal, [1, length]])


def solved_afresh(formula, cure):
    runs = [
        Run(formula, cure.algorithm.key, seed, simplify=cure.simplify, **cure.settings)
        for seed in range(100, 110)
    ]
    for run in runs:
        run.advance(cure.steps)
    return sum(run.status == "satisfiable" for run in runs)


@pytest.fixture(autouse=True)
def impatient_solver(monkeypatch):
    """It cannot decide RANDOM in any case."""
    monkeypatch.setattr("sls.diagnosis.ground_truth.SECONDS", 0.1)
    monkeypatch.setattr("sls.diagnosis.diagnosis.PRECHECK_SECONDS", 0.1)


@pytest.fixture
def patient_solver(monkeypatch):
    """Where its answer matters, it must not depend on how busy the machine is."""
    monkeypatch.setattr("sls.diagnosis.diagnosis.PRECHECK_SECONDS", AMPLE)
    monkeypatch.setattr("sls.diagnosis.ground_truth.SECONDS", AMPLE)
    monkeypatch.setattr("sls.diagnosis.ground_truth.LARGEST_COUNTER", 0)


@pytest.fixture
def noisy():
    return stuck(RANDOM, "walksat", 30_000, noise=1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "build"),
    [
        ("mistuned", lambda: stuck(RANDOM, "walksat", 30_000, noise=1)),
        ("mistuned", lambda: stuck(SMALL, "paws", 1500, restart=5)),
        ("units", lambda: stuck(with_hubs(LOOSE, lambda h, _: [[h]]), "restart", 3000)),
        ("encoding", lambda: stuck(chain(1500), "walksat", 20_000)),
        ("too_few_steps", lambda: stuck(RANDOM, "walksat", 10)),
        ("algorithm", lambda: stuck(RANDOM, "restart", 6000)),
    ],
)
def test_the_smallest_cure_is_named_and_holds_on_fresh_seeds(name, build):
    run = build()
    diagnosis = run.diagnose()
    cause = diagnosis.find_cause(AMPLE)
    assert (cause.name, cause.not_tried) == (name, [])
    assert cause is diagnosis.cause and cause.cure is diagnosis.remedies[0]
    assert solved_afresh(run.formula, cause.cure) >= 5
    assert cause.unchanged.title == UNCHANGED and cause.unchanged.score in cause.sentence
    assert cause.cure.branch(run).status == "satisfiable"


@pytest.mark.slow
def test_the_slowest_of_many_seeds_was_unlucky_and_none_cut_short_is_given_a_fault():
    rows = sls.compare(RANDOM, "walksat", 20).sort_values("steps")[3::4]
    names = [
        stuck(RANDOM, "walksat", steps, seed=seed).diagnose().find_cause(AMPLE).name
        for seed, steps in zip(
            rows.seed, [*rows.steps[:-1] // 2, rows.steps.max() - 1], strict=True
        )
    ]
    assert names[-1] == "unlucky" and set(names) == {"unlucky", "too_few_steps"}


@pytest.mark.slow
def test_a_run_whose_rare_seed_was_about_to_solve_is_told_so_and_given_a_surer_cure():
    formula = generate("all-interval", notes=6)
    rows = sls.compare(formula, "gsat:restart=0", 100, max_steps=2000)
    lucky = rows[rows.status == "satisfiable"].iloc[0]
    run = stuck(formula, "gsat", lucky.steps // 2, seed=lucky.seed, restart=0)
    cause = run.diagnose().find_cause(AMPLE)
    assert cause.name == "too_few_steps" and f"needs {lucky.steps:,} steps" in cause.sentence
    assert cause.cure.solved < 5 <= solved_afresh(formula, cause.next_cure)


def test_where_preprocessing_needs_no_search_the_next_cure_searches():
    run = stuck(with_hubs(Formula([]), lambda h, x: [[h, x], [h, -x]]), "restart", 3000)
    cause = run.diagnose().find_cause(AMPLE)
    assert cause.cure.needs_no_search and "outright" in cause.sentence
    assert cause.next_cure.best_trial.steps > 0 and solved_afresh(run.formula, cause.next_cure) >= 5


def test_no_cure_lists_what_was_tried_and_praises_nothing(monkeypatch, patient_solver):
    monkeypatch.setattr(ladder, "MANY_STEPS", 0)
    diagnosis = stuck(generate("parity", bits=14), "walksat", 1000).diagnose()
    cause = diagnosis.find_cause(AMPLE)
    assert (cause.name, cause.cure, cause.not_tried) == ("no_cure", None, [])
    assert f"Of {len(diagnosis.remedies) - 1} changes tried" in cause.sentence
    assert "complete solver finds a solution" in cause.sentence
    assert ("most successful" in cause.sentence) == any(r.solved for r in diagnosis.remedies)


def test_there_is_nothing_to_cure_in_a_solved_run_or_an_unsatisfiable_formula(patient_solver):
    solved = Run(LOOSE)
    solved.advance(10**6)
    for run, name in (
        (solved, "solved"),
        (stuck(generate("pigeonhole"), "paws", 99), "unsatisfiable"),
    ):
        diagnosis = run.diagnose()
        assert (diagnosis.cause.name, diagnosis.cause.cure, diagnosis.remedies) == (name, None, [])


def test_a_number_of_steps_that_is_given_holds_for_every_change(noisy):
    remedies = noisy.diagnose().try_remedies(steps=20, seconds=AMPLE)
    assert len(remedies) > 5
    assert {remedy.budget for remedy in remedies} == {20}


def test_a_solved_run_gets_its_ground_truth(patient_solver):
    run = sls.Run(sls.Formula([[1], [-1, 2]]), "gsat")
    run.advance(100)
    diagnosis = run.diagnose()
    diagnosis.find_cause(AMPLE)
    assert diagnosis.summary()["truth"]["satisfiable"] is True


def test_without_time_it_says_what_was_not_tried(noisy):
    cause = noisy.diagnose().find_cause(0)
    assert cause.name == "no_cure" and "No change was tried" in cause.sentence
    assert {"other seeds", "some settings", "preprocessing", "SAPS"} <= set(cause.not_tried)


def test_every_trial_is_a_run_that_anyone_can_repeat(noisy):
    for remedy in noisy.diagnose(0, 4000).try_remedies([4, 5], 20_000, AMPLE):
        for trial in remedy.trials:
            run = Run(RANDOM, remedy.algorithm.key, trial.seed, **remedy.settings)
            run.advance(remedy.budget)
            assert trial.seed in (4, 5)
            assert trial[1:4] == (run.status == "satisfiable", run.steps, (run.best_unsat, 0))


def test_the_cores_are_limited_and_change_no_result(noisy, monkeypatch):
    def attempt(remedy, seed, should_continue):
        nonlocal most
        running.add(threading.get_ident())
        most = max(most, len(running))
        try:
            return trying(remedy, seed, should_continue)
        finally:
            running.remove(threading.get_ident())

    trying, running, most = Remedy.attempt, set(), 0
    monkeypatch.setattr(Remedy, "attempt", attempt)
    one, many = noisy.diagnose(), noisy.diagnose()
    one.find_cause(AMPLE, cores=1)
    assert most == 1
    many.find_cause(AMPLE, cores=5)
    assert (one.cause.summary(), one.tuning_so_far) == (many.cause.summary(), many.tuning_so_far)


def test_trials_fill_in_and_stop_and_a_stopped_second_attempt_loses_nothing(noisy):
    def watch(_share, _doing):
        seen.append(sum(len(remedy.trials) for remedy in diagnosis.tried_so_far))
        if seen[-1] >= 3:
            job.cancel()

    diagnosis, seen, job = noisy.diagnose(), [], Job(watch)
    cause = diagnosis.find_cause(AMPLE, job, cores=1)
    assert {1, 2, 3} == set(seen) - {0} and "It was stopped" in cause.sentence
    cause, remedies, truth = diagnosis.find_cause(AMPLE), diagnosis.remedies, diagnosis.truth_so_far
    diagnosis.find_truth(job=job)
    assert diagnosis.find_cause(job=job) is cause and cause.name == "mistuned"
    assert diagnosis.remedies == remedies and diagnosis.truth is truth


def test_the_sweep_halves_its_field_over_the_declared_range(noisy):
    diagnosis = noisy.diagnose()
    diagnosis.find_cause(AMPLE)
    points = diagnosis.tuning_so_far
    rounds = [{p.changes.get("noise", 1): p for p in points if p.round == n} for n in (1, 2, 3)]
    assert sorted(rounds[0]) == [0.05, 0.15, 0.25, 0.35, 0.45, 0.5, 0.55, 1]
    assert [len(each) for each in rounds] == [8, 3, 2]
    assert max(rounds[0].values(), key=lambda point: point.mean_best_unsat).changes == {}


@pytest.mark.slow
@pytest.mark.parametrize("tuning", [None, {"noise": (0.1, 0.4)}])
def test_a_plugin_is_tuned_too(monkeypatch, tuning):
    monkeypatch.setitem(ALGORITHMS, "mine", None)
    monkeypatch.setattr("sls.diagnosis.tuning.FRACTIONS", (1,))  # its steps are slow
    monkeypatch.setattr("sls.diagnosis.tuning.VALUES", 3)
    monkeypatch.setattr(ladder, "SEEDS", 6)

    @sls.algorithm(tuning=tuning)
    def mine(here, noise=0.99):
        variables = here.variables_of(here.random.choice(here.false_clauses))
        here.random.shuffle(variables)
        return Flip(
            variables[0] if here.random.random() < noise else min(variables, key=here.breaks)
        )

    formula = generate("random", variables=100, ratio=3.5)
    cause = stuck(formula, "mine", 1000).diagnose().find_cause(AMPLE)
    assert cause.name == "mistuned" and cause.cure.settings["noise"] <= (0.4 if tuning else 0.7)
    with pytest.raises(InputError, match="lowest and highest"):
        sls.algorithm(tuning={"noise": 3})(mine)


def test_another_solvers_run_has_a_cure_but_nothing_unchanged():
    log = "\n".join([" ".join(map(str, [*range(1, 26), 0])), *["1"] * 100])
    diagnosis = parse_trace(generate("queens", size=5), log.encode(), "log").diagnose()
    cause = diagnosis.find_cause(AMPLE)
    assert (cause.name, cause.unchanged, cause.cure.solved) == ("algorithm", None, 6)
    assert UNCHANGED not in {remedy.title for remedy in diagnosis.remedies}


def test_a_run_at_its_memory_budget_gets_whole_trials_and_a_whole_branch():
    run = stuck(generate("pigeonhole"), "walksat", 10**9, memory_limit=MEGABYTE)
    remedy = Remedy("", "unlucky", run.algorithm, run.formula, 3 * run.steps)
    remedy.trials.append(remedy.attempt(1))
    branch = remedy.branch(run)
    assert remedy.trials[0].steps == branch.steps == 3 * run.steps
    assert branch.memory_limit == MEGABYTE
