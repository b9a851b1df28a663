"""Two worker processes and a scheduler, all on loopback."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import sample_instances
import sls
from sls import InputError
from sls.algorithms import ALGORITHMS
from sls.experiments.batch import Batch
from sls.experiments.runner import rows_of
from tests.waiting import DEADLINE, wait_until

pytestmark = pytest.mark.slow
distributed = pytest.importorskip("distributed")

EASY, UNSOLVABLE = sample_instances.load("random-100"), sample_instances.load("pigeonhole")


@pytest.fixture(scope="module")
def client():
    sls.compare(EASY, ["paws", "walksat"], 1)  # compiles once, for the workers too
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    quiet = {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with (
        distributed.LocalCluster(n_workers=2, **options, **quiet) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def untimed(rows):
    return sorted(row._replace(seconds=0) for row in rows)


def test_a_cluster_searches_and_extends_a_simplified_formula(client):
    batch = Batch.of([sample_instances.load("factoring")], ["paws"], 3, simplify="full")
    rows = untimed(rows_of(batch, scheduler=client.scheduler.address))
    assert rows == untimed(rows_of(batch)) and all(row.solved for row in rows)


@pytest.mark.parametrize("simplify", ["none", "units"])
def test_the_workers_get_the_costs_and_stop_at_the_optimum(client, simplify):
    formula = sls.Formula([[1, 2], [-1], [-2], [3], [-3]], costs=[None, 2**62, 7, None, 2**61 + 1])
    batch = Batch.of([formula], ["walksat"], 3, simplify=simplify).with_optima()
    rows = untimed(rows_of(batch, scheduler=client.scheduler.address))
    assert rows == untimed(rows_of(batch)) and all(row.steps < 1000 for row in rows)
    assert {row.best_cost for row in rows} == {2**61 + 8}


def test_the_workers_make_a_recipes_formulas(client):
    batch = Batch.of(["random:variables=20"], ["walksat"], 8)
    rows = untimed(rows_of(batch, scheduler=client.scheduler.address))
    assert rows == untimed(rows_of(batch))


def test_a_cluster_gives_the_rows_of_one_thread_and_gets_each_formula_once(client, monkeypatch):
    sent, submit = [], distributed.Client.submit

    def spy(self, function, *arguments, **options):
        sent.extend(a for a in arguments if isinstance(a, sls.Formula) or a is EASY.literals)
        return submit(self, function, *arguments, **options)

    monkeypatch.setattr(distributed.Client, "submit", spy)
    batch = Batch.of([EASY, UNSOLVABLE], ["paws", "walksat:noise=0.3"], 10, max_steps=20_000)
    rows = untimed(rows_of(batch, scheduler=client.scheduler.address))
    assert rows == untimed(rows_of(batch, jobs=1)) == untimed(rows_of(batch))
    assert len(sent) == 1


def test_stopping_a_batch_frees_the_workers(client):
    def wait_until_running(count):
        wait_until(
            lambda: count(client.run(lambda dask_worker: len(dask_worker.active_keys)).values())
        )

    stop, batch = threading.Event(), Batch.of([UNSOLVABLE], ["walksat"], 20, max_steps=10**14)
    with ThreadPoolExecutor() as pool:
        rows = pool.submit(list, rows_of(batch, scheduler=client.scheduler.address, stop=stop))
        try:
            wait_until_running(all)
        finally:
            stop.set()
    assert rows.result(DEADLINE) == []
    wait_until_running(lambda counts: not any(counts))


def test_an_algorithm_that_the_workers_lack_is_refused(client, monkeypatch):
    monkeypatch.setitem(ALGORITHMS, "mine", type("Mine", (ALGORITHMS["paws"],), {"key": "mine"}))
    assert len(sls.compare(EASY, "mine", 2)) == 2
    with pytest.raises(InputError, match='has no algorithm "mine"'):
        sls.compare(EASY, "mine", 2, scheduler=client.scheduler.address)


def test_killing_the_worker_that_holds_the_formula_loses_no_run(client):
    batch = Batch.of([UNSOLVABLE], ["walksat"], 80, max_steps=200_000)
    pids, rows = client.run(os.getpid), []
    for row in rows_of(batch, scheduler=client.scheduler.address):
        rows.append(row)
        if len(rows) == len(batch) // 2:
            holders = next(w for key, w in client.who_has().items() if "from_arrays" in key)
            os.kill(pids[holders[0]], signal.SIGKILL)
    assert set(client.run(os.getpid).values()) != set(pids.values())
    assert untimed(rows) == untimed(rows_of(batch))
