"""Batches of short runs, which move from threads to processes."""

import multiprocessing
import os
import sys
import threading

import pytest

from sls.experiments import processes, runner
from sls.experiments.batch import Batch
from sls.experiments.row import measure
from sls.generators import generate

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks"),
]

BATCH = Batch.of([generate("random", variables=20)], ["walksat", "paws"], 150, max_steps=200)


def untimed(rows):
    return sorted(row._replace(seconds=0) for row in rows)


@pytest.fixture
def in_a_worker(monkeypatch):
    """Has a function called before each run that a copy makes."""
    monkeypatch.setattr(processes, "SHORT", 100)
    parent = os.getpid()

    def install(function):
        def watched(formula, task, options, check_stop):
            if os.getpid() != parent:
                function(task)
            return measure(formula, task, options, check_stop)

        monkeypatch.setattr(runner, "measure", watched)

    return install


def test_processes_give_the_rows_of_one_thread(in_a_worker, tmp_path):
    in_a_worker(lambda task: (tmp_path / f"{task.algorithm}-{task.seed}").touch(exist_ok=False))
    assert untimed(runner.rows_of(BATCH, jobs=3)) == untimed(runner.rows_of(BATCH, jobs=1))
    assert list(tmp_path.iterdir()) and not multiprocessing.active_children()


def test_no_row_is_lost_with_a_worker_that_dies(in_a_worker):
    in_a_worker(lambda task: task.seed == 140 and os._exit(1))
    assert untimed(runner.rows_of(BATCH, jobs=2)) == untimed(runner.rows_of(BATCH, jobs=1))


def test_no_row_is_lost_where_forking_is_refused(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert untimed(runner.rows_of(BATCH, jobs=2)) == untimed(runner.rows_of(BATCH, jobs=1))


def test_stopping_ends_the_workers(in_a_worker):
    in_a_worker(lambda task: None)
    stop, batch = threading.Event(), Batch.of(BATCH.instances.values(), ["walksat"], 100_000)
    for count, _ in enumerate(runner.rows_of(batch, jobs=2, stop=stop)):
        if multiprocessing.active_children():
            stop.set()
        assert count < 50_000
    assert stop.is_set() and not multiprocessing.active_children()
