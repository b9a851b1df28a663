import itertools
import threading
import time
from collections import Counter

import pytest

import sample_instances
import sls
from sls import InputError, Run
from sls.experiments.batch import Batch, algorithm_of, label_of
from sls.experiments.row import measure
from sls.experiments.runner import rows_of
from sls.experiments.sweep import Sweep
from sls.experiments.threads import in_threads
from sls.model import limits
from tests.clock import Clock
from tests.waiting import DEADLINE

EASY, UNSOLVABLE = sample_instances.load("random-100"), sample_instances.load("pigeonhole")


@pytest.mark.slow
def test_one_thread_and_many_give_the_rows_of_single_runs():
    def table(jobs):
        labels = ["paws", "walksat:noise=0.3"]
        found = sls.compare([EASY, UNSOLVABLE], labels, 5, seed=7, max_steps=3000, jobs=jobs)
        return found.drop(columns="seconds")

    one = table(1)
    assert one.equals(table(4))
    assert Counter(one.seed) == dict.fromkeys(range(7, 12), 4)
    assert set(one.status) == {"satisfiable", "unknown"}
    for row in one.itertuples():
        name, settings = ("paws", {}) if row.algorithm == "paws" else ("walksat", {"noise": 0.3})
        run = Run(EASY if row.instance == EASY.name else UNSOLVABLE, name, row.seed, **settings)
        run.advance(3000)
        assert (row.status, row.steps, row.flips) == (run.status, run.steps, run.flips)


def test_revisits_and_try_ends_match_a_count_cell_by_cell():
    (row,) = rows_of(Batch.of([UNSOLVABLE], ["gsat:restart=6"], 1, max_steps=400, revisits=True))
    run = Run(UNSOLVABLE, "gsat", restart=6)
    run.advance(400)
    cells = [tuple(run.at(step).assignment) for step in range(401)]
    returns = [s for s in range(1, 401) if cells[s] != cells[s - 1] and cells[s] in cells[:s]]
    assert row.revisits == len(returns) > 0
    assert row.tries_by_unsat == Counter(run.at(step).unsat for step in [*range(6, 400, 7), 400])


def test_a_time_limit_censors_a_run():
    (row,) = rows_of(Batch.of([UNSOLVABLE], ["walksat"], 1, max_steps=10**14, timeout=0.01))
    assert not row.solved and row.seconds >= 0.01


def test_stopping_ends_runs_that_would_never_end():
    stop, before = threading.Event(), set(threading.enumerate())
    batch = Batch.of([EASY, UNSOLVABLE], ["walksat"], 50, max_steps=10**14)
    rows = rows_of(batch, jobs=2, stop=stop)
    assert next(rows).solved
    workers = set(threading.enumerate()) - before
    stop.set()
    assert len(list(rows)) < 3
    for worker in workers:
        worker.join(DEADLINE)
    assert workers and not any(worker.is_alive() for worker in workers)


def test_an_error_in_a_thread_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        list(in_threads(lambda item, _: 1 / item, [1, 0, 2]))


def test_files_of_one_name_are_told_apart_and_one_file_is_run_once(tmp_path):
    for folder in "ab":
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "x.cnf").write_text("p cnf 1 1\n1 0\n")
    paths = [tmp_path / "a/x.cnf", tmp_path / "b/x.cnf", tmp_path / "b/../a/x.cnf"]
    batch = Batch.of([*paths, sls.Formula([[1]]), sls.Formula([[2]])], ["paws", "PAWS"])
    assert list(batch.instances) == ["a/x.cnf", "b/x.cnf", "formula", "formula (2)"]
    assert batch.algorithms == ("paws",)


def test_a_label_names_its_settings_exactly():
    algorithm = algorithm_of("gsat:restart=0, walk=0.123456789:weights=yes")
    assert label_of(algorithm) == "gsat:restart=0,walk=0.123456789,weights=true"
    assert algorithm_of(label_of(algorithm)).values() == algorithm.values()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"runs": 0}, "number of runs"),
        ({"runs": limits.BATCH_RUNS, "algorithms": ["paws", "saps"]}, "past the limit"),
        ({"seed": limits.SEED}, "seed"),
        ({"timeout": float("nan")}, "time limit"),
        ({"algorithms": ["walksat:0.3"]}, "NAME=VALUE"),
        ({"algorithms": []}, "at least one"),
        ({"instances": [[[1, 2]]]}, "Formula or the path"),
        ({"jobs": 0}, "jobs"),
    ],
)
def test_a_bad_batch_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        sls.compare(**{"instances": EASY, "algorithms": "paws"} | changes)


def test_a_swept_value_is_named_even_if_it_is_the_default():
    sweep = Sweep.of(Batch.of([EASY], ["walksat"]), "noise", [0.5, 1])
    assert sweep.batch.algorithms == ("walksat:noise=0.5", "walksat:noise=1")


def test_a_sweep_picks_on_seeds_that_it_does_not_report():
    sweep = Sweep.of(Batch.of([EASY], ["walksat", "paws"], 6), "noise", ["0.2", "0.8"])
    assert sweep.batch.algorithms == ("walksat:noise=0.2", "walksat:noise=0.8", "paws")
    rows = list(rows_of(sweep.batch))
    reported = {row.seed for row in sweep.reported(rows)}
    assert len(reported) == len(set(sweep.batch.seeds) - reported) == 6

    def rigged(row):  # 0.2 wins on the reported seeds, and 0.8 on the others
        wins = ("0.2" in row.algorithm) == (row.seed in reported)
        return row._replace(steps=10 if wins else 500, status="satisfiable")

    rows = list(map(rigged, rows))
    assert sweep.best("walksat", rows, "steps") == "walksat:noise=0.8"
    (verdict,) = sweep.verdicts(rows, "steps")
    assert "median is 500 steps" in verdict and "noise=0.2 needs fewer steps" in verdict
    assert "did best" not in verdict


@pytest.mark.parametrize(
    ("steps", "status", "words"),
    [
        ((10, 500, 900), "satisfiable", "noise=0.2 did best"),
        ((10, 10, 900), "satisfiable", "from noise=0.5 (log-rank test, p = 1)"),
        ((0, 0, 0), "satisfiable", "no value stands out"),
        ((900, 900, 900), "unknown", "no value stands out"),
    ],
)
def test_a_sweep_names_a_winner_only_if_it_beats_every_other_value(steps, status, words):
    sweep = Sweep.of(Batch.of([EASY], ["walksat"], 10, max_steps=0), "noise", [0.2, 0.5, 0.8])
    length = dict(zip(sweep.batch.algorithms, steps, strict=True))
    rows = [r._replace(steps=length[r.algorithm], status=status) for r in rows_of(sweep.batch)]
    (verdict,) = sweep.verdicts(rows, "steps")
    assert words in verdict and ("did best" in verdict) == ("did best" in words)


def test_the_digests_of_release_1_0_still_hold_so_that_its_batches_resume():
    setups = Batch.of([sls.Formula([[1, 2]], name="f")], ["mlsls", "paws"]).setups
    assert {label: digest for (_, label), digest in setups.items()} == {
        "mlsls": "s024c92ea608",
        "paws": "s92d70a10d45",
    }


@pytest.mark.parametrize(("tick", "clock"), [(1 / 64, "wall"), (1e-9, "processor")])
def test_a_short_run_is_timed_by_the_processor_only_where_that_is_fine_enough(
    tick, clock, monkeypatch
):
    readings = itertools.count()
    monkeypatch.setattr(time, "thread_time", lambda: next(readings) * 1e-5 // tick * tick)
    Clock(monkeypatch, tick=2)
    batch = Batch.of([UNSOLVABLE], ["walksat"], 1, max_steps=5)
    row = measure(UNSOLVABLE, *batch, batch.options, lambda: None, in_cpu_time=True)
    assert row.seconds == {"wall": 2, "processor": 1e-5}[clock]
