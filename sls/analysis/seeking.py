"""The nearest step that flips a given variable, or makes a given clause false."""

from collections.abc import Callable

import numpy as np

from sls.engine.tape import Op
from sls.model.arrays import Array
from sls.runs.run import CoreRun

BLOCK = 1 << 17  # steps searched at a time

Finder = Callable[[CoreRun, int, int], Array]  # the steps sought, among some from first to last


def nearest(
    run: CoreRun,
    finder: Finder,
    step: int,
    direction: int = 1,
    is_cancelled: Callable[[], bool | None] = bool,
) -> int | None:
    """The first such step after this one, or (direction -1) the last before it."""
    steps = range(step + 1, run.trace.steps + 1) if direction > 0 else range(step - 1, 0, -1)
    for start in range(0, len(steps), BLOCK):
        block = steps[start : start + BLOCK]
        found = finder(run, *sorted((block[0], block[-1])))[::direction]
        if len(found) or is_cancelled():
            return int(found[0]) if len(found) else None
    return None


def flips_of(variable: int) -> Finder:
    def find(run: CoreRun, first: int, last: int) -> Array:
        flips = run.trace.operations(first, last).only(Op.FLIP)
        return flips.steps[flips.values == variable]

    return find


def falsifying(literals: list[int]) -> Finder:
    """The steps that begin with a clause true, and end with it false."""

    def find(run: CoreRun, first: int, last: int) -> Array:
        cell, changes = run.at(first - 1).cell, run.trace.changes(first, last)
        true_counts = np.zeros(last - first + 2, np.int64)  # from the step before the first
        for literal in literals:
            is_true = literal == 0 or cell[abs(literal)] == (literal > 0)
            toggles = changes.steps[changes.values == abs(literal)] - first + 1
            true_counts += (is_true + np.bincount(toggles, minlength=len(true_counts)).cumsum()) % 2
        return first + np.flatnonzero((true_counts[:-1] > 0) & (true_counts[1:] == 0))

    return find
