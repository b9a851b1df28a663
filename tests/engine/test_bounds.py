"""Compiled code checks no bounds, so nothing unchecked may reach it. Here it does check."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from sls.algorithms import ALGORITHMS
from tests.waiting import DEADLINE

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[2]
OVERREACH = """
import sls
run = sls.Run(sls.Formula([[1], [-1]]), "walksat")
run._search.engine.state.literals[2:] = -7
run.advance(5)
"""


def checking(*arguments):
    environment = os.environ | {"NUMBA_BOUNDSCHECK": "1"}
    command = [sys.executable, *arguments]
    return subprocess.run(
        command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=4 * DEADLINE
    )


def test_the_checks_are_really_on():
    assert "IndexError" in checking("-c", OVERREACH).stderr


def test_every_algorithm_stays_in_bounds():
    chosen = "degenerate or pysat or fork or long_run or test_tape or optimum_of_brute_force"
    files = (
        "tests/engine/test_every_algorithm.py",
        "tests/engine/test_tape.py",
        "tests/test_costs.py",
    )
    result = checking("-m", "pytest", "-vx", *files, "-k", chosen)
    assert result.returncode == 0, result.stdout[-3000:]
    assert [key for key in ALGORITHMS if f"keyframes[{key}] PASSED" not in result.stdout] == []


def test_no_damaged_input_gets_past_a_reader():
    result = checking("-m", "tests.fuzz", "40")
    assert result.returncode == 0, result.stderr[-3000:]
    outcomes = json.loads(result.stdout)
    assert len(outcomes) == 11 and all(outcomes.values())  # each reader took some and refused some
