import pytest

from sls import Run, limits
from sls.algorithms import ALGORITHMS, choose
from sls.diagnosis import Job
from sls.diagnosis.remedies import Remedy
from sls.generators import generate
from sls.trace import Trace

UNSOLVABLE = generate("pigeonhole")


def outcome(branch, step):
    best_unsat = branch.trace.unsat[step + 1 :].min()
    return branch.status == "satisfiable", branch.steps - step, best_unsat


@pytest.mark.parametrize("key", ALGORITHMS)
def test_a_trial_is_what_its_branch_shows(key):
    run = Run(generate("random", variables=150, satisfiable=True), "anc")
    run.advance(60)
    remedy = Remedy(key, choose(key, {}), 50, 400)
    remedy.trials.append(trial := remedy.attempt(run, 3))
    fork = run.fork(50, remedy.algorithm, 3)
    fork.advance(400)
    assert trial[1:] == outcome(remedy.branch(run), 50) == outcome(fork, 50)


@pytest.mark.parametrize(("key", "budget"), [("walksat", 100_000), ("half", 100)])
def test_a_run_at_its_memory_budget_gets_whole_trials(key, budget):
    run = Run(UNSOLVABLE, key, memory_limit=limits.MEGABYTE)
    run.advance()
    remedy = Remedy(key, run.algorithm, run.steps, budget)
    remedy.trials.append(trial := remedy.attempt(run, 1))
    branch = remedy.branch(run)
    assert trial.steps == budget
    assert trial[1:] == outcome(branch, run.steps)
    assert branch.memory_limit == run.memory_limit


def test_a_trial_copies_no_trace(monkeypatch):
    run = Run(UNSOLVABLE, "walksat")
    run.advance(100)
    monkeypatch.delattr(Trace, "prefix")
    assert Remedy("", run.algorithm, 100, 50).attempt(run, 1).steps == 50


def test_a_second_attempt_that_is_stopped_loses_nothing():
    run = Run(generate("random", variables=60, satisfiable=True), "walksat", noise=1)
    run.advance(20)
    diagnosis, stopped = run.diagnose(), Job()
    truth, remedies = diagnosis.truth, diagnosis.try_remedies(seeds=[1], steps=100)
    stopped.cancel()
    diagnosis.find_truth(job=stopped)
    diagnosis.try_remedies(job=stopped)
    assert remedies and diagnosis.remedies == remedies and diagnosis.truth is truth
