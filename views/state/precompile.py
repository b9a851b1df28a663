"""Compiling what every run on show needs, on a second core while the first algorithm compiles.

Numba compiles one thing at a time in a process, so this runs in another and fills the cache.
"""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import numpy as np

from sls import Formula
from sls.analysis.revisits import CellMemory
from sls.analysis.rings import ring_angles
from sls.engine.engine import EVERYTHING
from sls.engine.replay import replay
from sls.engine.state import new_state


@contextmanager
def warming_up() -> Iterator[None]:
    """After the block, the event loop can draw a run without waiting for the compiler."""
    helper = _helper()
    yield
    if helper:
        helper.wait()
    _compile()


@cache
def _helper() -> subprocess.Popen[bytes] | None:
    folder = replay.stats.cache_path  # type: ignore[attr-defined]
    if folder is None or any(Path(folder).glob("replay.*")):
        return None
    command = [sys.executable, "-c", f"from {__name__} import _compile; _compile()"]
    return subprocess.Popen(command, cwd=Path(__file__).parents[2])


@cache
def _compile() -> None:
    replay(new_state(Formula([]), EVERYTHING), np.zeros(0, np.uint32), 0)
    CellMemory(1)
    ring_angles(np.array([0.0, 3.0]), [(0, 1)], np.array([0.0, np.nan]))
