import os
import subprocess
import sys
import threading
from pathlib import Path

import numba
import psutil
import pytest

import sls
from sls import precompile
from sls.engine.jit import cache
from sls.model.job import Job
from tests.waiting import DEADLINE, wait_until
from views.state.opening import DEFAULT_ALGORITHM

ROOT = Path(sls.__file__).parents[1]

REAL_WORK = """
import gc, importlib, pkgutil
import numba, sample_instances, sls
from sls import precompile
from sls.algorithms import ALGORITHMS
from sls.analysis.revisits import revisits
from sls.checking import RULES, check
from sls.cli import app
from sls.maps.surveying import survey

app(["compile"], standalone_mode=False)
for module in pkgutil.walk_packages(sls.__path__, "sls."):
    if not module.name.endswith(("__main__", ".cluster")):
        importlib.import_module(module.name)
entries = [
    each
    for each in gc.get_objects()
    if type(each) is numba.core.registry.CPUDispatcher and each.__module__.startswith("sls.")
]
assert len(entries) > len(ALGORITHMS)
assert [each for each in entries if not each.signatures] == []
for each in entries:
    each.disable_compile()  # other argument types now raise TypeError

formula = sample_instances.load("random-20")
for key, algorithm in ALGORITHMS.items():
    variants = [{}, {"simplify": "units"}, {"start": [1]}, {"restart": 5}]
    for name, field in algorithm.fields().items():
        choices = [not field.default] if type(field.default) is bool else []
        variants += [{name: value} for value in getattr(field, "objects", choices)]
    for settings in variants:
        run = sls.Run(formula, key, **settings)
        run.advance(20)
    run.fork(1).advance(5)
    revisits(run.trace), run.at(1).explanation

run = sls.Run(sample_instances.load("four-variables"), "gsat")
run.advance(5)
run.diagnose()
for rule in RULES.values():
    check(run.trace, rule())
survey(run.formula, ["walksat"], 2, 10, current=run).valleys
sls.compare(formula, "walksat", 2, max_steps=100, revisits=True)
space = sls.landscape(sls.Formula([[1, -2], [-1, 2]] * 2 + [[1, 2]]))
assert [plateau.climb for plateau in space.plateaus][:2] == [None, 1]

@sls.algorithm
def first(here):
    return sls.Flip(1)

sls.Run(formula, "first").advance(2)
assert precompile._start_child.__wrapped__() is None
"""

PARENT = """
from sls import precompile
child = precompile.start_in_background()
assert precompile.start_in_background() is child
print(child.pid, flush=True)
input()
"""


@pytest.mark.slow
def test_real_work_needs_nothing_that_the_command_left_out():
    done = subprocess.run(
        [sys.executable, "-c", REAL_WORK],
        cwd=ROOT,
        capture_output=True,
        text=True,
        timeout=3 * DEADLINE,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith("Everything is compiled")


def test_the_opening_run_comes_first_and_the_algorithms_before_the_rest():
    titles = [algorithm.title for algorithm in sls.algorithms.BUILT_IN]
    drawing, *labels = precompile.tasks()
    assert (drawing, labels[0]) == ("Drawing", sls.algorithms.ALGORITHMS[DEFAULT_ALGORITHM].title)
    assert sorted(labels[: len(titles)]) == sorted(titles)


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.slow
def test_one_child_of_low_priority_compiles_and_ends_with_its_parent(tmp_path):
    with subprocess.Popen(
        [sys.executable, "-c", PARENT],
        cwd=ROOT,
        env=os.environ | {"FLIPSCOPE_CACHE": str(tmp_path)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as parent:
        try:
            child = psutil.Process(int(parent.stdout.readline()))
            assert psutil.Process(parent.pid).children() == [child]
            assert child.nice() == getattr(psutil, "IDLE_PRIORITY_CLASS", 19)
        finally:
            parent.kill()
    wait_until(lambda: not is_running(child))
    assert not list(tmp_path.rglob("*search*")), "it went on compiling"


@pytest.fixture
def unwritable_cache(tmp_path, monkeypatch):
    (tmp_path / "file").touch()  # not even root can make a folder in it
    monkeypatch.setattr(cache, "_folder", lambda _package: tmp_path / "file" / "cache")
    monkeypatch.setattr(cache.ForgivingCache, "has_code", lambda *_: False)


def test_nothing_is_compiled_for_a_cache_that_cannot_be_written(unwritable_cache, flipscope):
    assert precompile._start_child.__wrapped__() is None
    code, _, errors = flipscope("compile")
    assert code == 1 and "FLIPSCOPE_CACHE" in errors


class Pause(numba.core.event.Listener):
    """Holds the first compilation until it is released."""

    def __init__(self):
        self.reached, self.released = threading.Event(), threading.Event()

    def on_start(self, _event):
        self.reached.set()
        self.released.wait(DEADLINE)

    def on_end(self, _event):
        pass


def test_a_job_is_compiling_while_it_compiles_or_queues_for_the_compiler():
    first, queued, idle = Job(), Job(), Job()
    threads = [
        threading.Thread(target=job.run, args=[lambda: numba.njit(lambda: 1)()])
        for job in (first, queued)
    ]
    with numba.core.event.install_listener("numba:compile", Pause()) as pause:
        threads[0].start()
        assert pause.reached.wait(DEADLINE)
        threads[1].start()
        wait_until(lambda: queued.is_compiling)
        during = [job.is_compiling for job in (first, queued, idle)]
        pause.released.set()
        for thread in threads:
            thread.join(DEADLINE)
    assert during == [True, True, False]
    assert not first.is_compiling and not queued.is_compiling


def test_loading_from_the_cache_is_not_compiling(monkeypatch):
    precompile.compile_for_drawing()
    saved = sls.analysis.revisits._look_up
    fresh = numba.njit(saved.py_func)
    fresh._cache = cache.ForgivingCache(saved.py_func)
    job, seen, load = Job(), [], fresh._cache.load_overload

    def watched_load(*arguments):
        seen.append(job.is_compiling)
        return load(*arguments)

    monkeypatch.setattr(fresh._cache, "load_overload", watched_load)
    job.run(lambda: fresh.compile(saved.signatures[0]))
    assert fresh.stats.cache_hits and seen == [False]
