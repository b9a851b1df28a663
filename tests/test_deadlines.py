"""Time may run out at any reading of the clock, and what is said then is still true."""

import itertools
import json

import pytest

import sls
from sls import Formula, Run
from sls.cli.diagnosis_text import lines_of
from sls.diagnosis import ladder
from sls.diagnosis.ground_truth import ground_truth
from sls.diagnosis.remedies import Remedy
from sls.diagnosis.trials import TrialRunner
from sls.diagnosis.tuning import Tuning
from sls.generators import generate
from sls.model.job import Job
from tests import oracles
from tests.clock import Clock
from tests.engine.test_every_algorithm import same_steps

SATISFIABLE = generate("random", variables=60, ratio=4.2, satisfiable=True)
SECONDS = 100
ALL_OF_IT, ONE_RUNG = 10 * SECONDS, 0.3 * SECONDS


def each_deadline(monkeypatch, work, by=ALL_OF_IT):
    """The work's results, with the clock jumping at its first reading, its second, and so on."""
    for reading in itertools.count():
        clock = Clock(monkeypatch, reading, by)
        yield work()
        if clock.readings <= reading:
            assert reading > 1
            return


def test_a_search_goes_on_where_its_time_ran_out(monkeypatch):
    def cut():
        run = Run(formula, "walksat")
        run.advance(200_000, timeout=SECONDS)
        return run

    formula = generate("pigeonhole")
    *runs, whole = each_deadline(monkeypatch, cut)
    assert len({run.steps for run in runs}) > 2
    for run in runs:
        run.advance(whole.steps - run.steps)
        assert same_steps(run, whole)


def test_a_run_of_a_batch_that_runs_out_of_time_is_censored(monkeypatch):
    def batch():
        return sls.compare(formula, "walksat", 2, max_steps=100_000, timeout=SECONDS, jobs=1)

    formula = generate("pigeonhole")
    for table in each_deadline(monkeypatch, batch):
        assert list(table.status) == ["unknown"] * 2
        assert ((table.steps == 100_000) | (table.seconds > SECONDS)).all()


@pytest.mark.parametrize("by", [ALL_OF_IT, 0.6 * SECONDS])
def test_the_complete_solver_says_only_what_it_has_proved(monkeypatch, by):
    formula = generate("random", 2, variables=10, ratio=4, satisfiable=True)
    here, every = Run(formula).at(0), oracles.solutions(formula.clauses, 10)
    backbone = set.intersection(*map(set, every))
    nearest = min(oracles.hamming(here.assignment, cell) for cell in every)
    for truth in each_deadline(monkeypatch, lambda: ground_truth(formula, here.cell, SECONDS), by):
        assert truth.satisfiable is not False and set(truth.backbone) <= backbone
        assert set(truth.backbone) == backbone or not truth.backbone_complete
        assert truth.distance == nearest or not truth.exact
        assert truth.is_complete or "ran out" in truth.sentences[-1]


@pytest.mark.parametrize("algorithm", ["walksat", "anc"])
def test_tuning_has_finalists_however_early_it_ends(monkeypatch, algorithm):
    def tune():
        tuning = Tuning(Remedy("own", "unlucky", run.algorithm, SATISFIABLE, 3))
        return tuning, tuning.finalists(TrialRunner(SECONDS, Job(), 1), [1], 1)

    run = Run(SATISFIABLE, algorithm)
    for tuning, finalists in each_deadline(monkeypatch, tune):
        assert finalists and all(finalist.settings for finalist in finalists)
        assert tuning.is_complete == (len(tuning.points) == sum(map(len, tuning.rounds)))


@pytest.mark.slow
@pytest.mark.parametrize("by", [ALL_OF_IT, ONE_RUNG])
@pytest.mark.parametrize("steps", [3, 400], ids=["no cure", "a cure"])
def test_a_diagnosis_names_only_a_cure_that_it_saw_work(monkeypatch, steps, by):
    def diagnose():
        diagnosis = run.diagnose()
        diagnosis.find_cause(SECONDS, cores=1, seeds=[1], steps=steps)
        return diagnosis

    def quickly(_formula, level, job):  # or each diagnosis would start a process
        job.check()
        return simpler[level]

    run = Run(Formula([*SATISFIABLE.clauses, [61]]), "anc")
    simpler = {level: ladder.simplified(run.formula, level) for level in ladder.LEVELS}
    monkeypatch.setattr(ladder, "simplified", quickly)
    monkeypatch.setattr(ladder, "OTHER_ALGORITHMS", ("saps",))
    run.advance(3)
    for diagnosis in each_deadline(monkeypatch, diagnose, by):
        cause = diagnosis.cause
        assert cause.cure.branch(run).status == "satisfiable" if cause.cure else cause.grounds
        assert json.dumps(diagnosis.summary(), allow_nan=False)
        assert cause.sentence in "\n".join(lines_of(diagnosis, []))
    assert (cause.name == "no_cure") == (steps == 3)
