"""Filling the cache of compiled code beforehand, so that nobody waits for the compiler.

Each task makes a tiny, ordinary use of some entry points, which compiles them for the argument
types that real work has.
"""

import gc
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

import numpy as np
import psutil

from sls.algorithms import BUILT_IN, Algorithm
from sls.analysis.revisits import VisitedCells
from sls.analysis.rings import ring_angles
from sls.checking import check, rule_of
from sls.engine.engine import EVERYTHING, Engine
from sls.engine.jit.cache import is_writable
from sls.engine.jit.compiler import is_cache_full
from sls.engine.python_steps import PythonSteps
from sls.engine.replay import replay
from sls.maps import hypercube
from sls.maps.landscape import landscape
from sls.maps.tracks import track_of
from sls.model.formula import Formula
from sls.runs.run import CoreRun

FIRST_ALGORITHM = "weight"  # the page opens on a run of it
CLAUSES = [[1, 2, 3], [-1, 2, -3], [1, -2, 3]]

_start_lock = threading.Lock()


def tasks() -> dict[str, Callable[[], object]]:
    """Everything to compile, by label, in the order that a visitor needs it."""
    algorithms = sorted(BUILT_IN, key=lambda algorithm: algorithm.key != FIRST_ALGORITHM)
    return {
        "Drawing": compile_for_drawing,
        **{algorithm.title: partial(_compile_search, algorithm) for algorithm in algorithms},
        "Maps": _compile_for_maps,
        "Plugins": _compile_for_plugins,
        "Checking": _compile_for_checking,
    }


@cache
def compile_for_drawing() -> None:
    """Compile or load, in this process, what it takes to draw any run."""
    replay(Engine(Formula(CLAUSES), EVERYTHING).state, np.zeros(0, np.uint32), 0)
    VisitedCells(1)
    ring_angles(np.array([0.0, 3.0]), [(0, 1)], np.array([0.0, np.nan]))


def _compile_search(algorithm: type[Algorithm]) -> None:
    CoreRun(Formula(CLAUSES), algorithm())


def _compile_for_maps() -> None:
    space = landscape(Formula(CLAUSES))
    numbers, heights = space.plateaus.numbers, np.arange(len(space.plateaus))
    hypercube.flood(np.arange(1), numbers, heights, 0, heights.copy())
    run = CoreRun(Formula([[1], [-1]]), FIRST_ALGORITHM)
    run.advance(1)
    track_of(run, 0, np.array([1]), lambda: None)


def _compile_for_plugins() -> None:
    PythonSteps().submit(Engine(Formula(CLAUSES), EVERYTHING).state, np.zeros(0, np.uint32), 0)


def _compile_for_checking() -> None:
    run = CoreRun(Formula([[1], [-1]]), FIRST_ALGORITHM)
    run.advance(1)
    check(run.trace, rule_of(FIRST_ALGORITHM))


def start_in_background() -> subprocess.Popen[bytes] | None:
    """Fill the cache in a child process of low priority, which ends when this process does.

    Only the first call starts one; later calls return the same. There is none if the cache is
    full or cannot be written.
    """
    with _start_lock:
        return _start_child()


@cache
def _start_child() -> subprocess.Popen[bytes] | None:
    if is_cache_full() or not is_writable():
        return None
    paths = filter(None, [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")])
    try:
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
            stdin=subprocess.PIPE,  # never written: it closes when this process ends
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,  # what fails there fails again, visibly, on first use
        )
    except OSError:
        return None
    with suppress(psutil.Error):
        psutil.Process(child.pid).nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))
    threading.Thread(target=child.wait, daemon=True).start()  # leaves no zombie
    return child


def exit_with_parent(pipe: int) -> None:
    """End this process when its parent does, which closes the other end of the pipe."""

    def wait_and_exit() -> None:
        os.read(pipe, 1)
        os._exit(0)

    threading.Thread(target=wait_and_exit, daemon=True).start()


if __name__ == "__main__":
    exit_with_parent(sys.stdin.fileno())
    gc.set_threshold(100_000)  # the compiler makes many objects, and little garbage
    for task in tasks().values():
        task()
