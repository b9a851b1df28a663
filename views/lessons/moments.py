"""Finding a moment of a run from its description, such as "before first weight bump"."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from sls import InputError, Kind, Run
from sls.analysis.circles import episodes
from sls.analysis.revisits import revisits
from sls.model.arrays import Array
from sls.runs.trace import Trace

Finder = Callable[[Run], int | None]

MAX_MINIMA_TRIED = 300
ORDINALS = {"first": 0, "second": 1, "third": 2, "fourth": 3, "fifth": 4, "tenth": 9, "last": -1}


def _steps_with(kind: Kind, run: Run) -> Array:
    return run.trace.steps_with(kind)


def _strict_minima(run: Run) -> Array:
    """The steps that arrive in one."""
    leaving = run.trace.steps_with(Kind.LOCAL_MINIMUM)[:MAX_MINIMA_TRIED].tolist()
    return np.array([step - 1 for step in leaving if run.at(step - 1).is_strict_minimum], int)


def _flips_that(run: Run, change: int) -> Array:
    flips = run.trace.steps_with(Kind.FLIP)
    return flips[directions(run.trace)[flips - 1] == change]


def directions(trace: Trace) -> Array:
    """Per step from 1: whether the score falls (-1), stays (0) or rises (1)."""
    hard, cost = np.diff(trace.scores.hard), np.diff(trace.scores.cost)
    return np.sign(np.where(hard != 0, hard, cost))


def plateaus(trace: Trace) -> tuple[Array, Array]:
    """The first and last step of each stretch at one score."""
    firsts = np.flatnonzero(np.append(1, directions(trace)))
    return firsts, np.append(firsts[1:] - 1, trace.steps)


def _longest_plateau(run: Run) -> int | None:
    firsts, lasts = plateaus(run.trace)
    return int(lasts[(lasts - firsts).argmax()]) if (lasts > firsts).any() else None


def _longest_circle(run: Run) -> int | None:
    longest = max(episodes(run.trace), key=lambda e: e.last_step - e.first_step, default=None)
    return longest.tightest_step if longest else None


def _first_circle(run: Run) -> int | None:
    return next((episode.tightest_step for episode in episodes(run.trace)), None)


SERIES: dict[str, Callable[[Run], Array]] = {
    **{kind.label: partial(_steps_with, kind) for kind in Kind},
    "strict minimum": _strict_minima,
    "downhill flip": lambda run: _flips_that(run, -1),
    "sideways flip": lambda run: _flips_that(run, 0),
    "uphill flip": lambda run: _flips_that(run, 1),
    "revisit": lambda run: np.flatnonzero(revisits(run.trace)),
}
SINGLES: dict[str, Finder] = {
    "start": lambda run: 0,
    "end": lambda run: run.steps,
    "best assignment": lambda run: run.best_step,
    "longest plateau": _longest_plateau,
    "longest circle": _longest_circle,
    "first circle": _first_circle,
}

FORMER_NAME = "best cell", "best assignment"  # lessons written for release 1.1 use the first


def parse(text: str) -> Finder:
    """A function that gives the moment's step in a run, or None if the run has no such moment."""
    text = " ".join(text.lower().split()).replace(*FORMER_NAME)
    if len(text) > 200:
        raise InputError("That is too long for a moment.")
    if text in SINGLES:
        return SINGLES[text]
    if match := re.fullmatch(r"step ([0-9]{1,9})", text):
        step = int(match[1])
        return lambda run: step if step <= run.steps else None
    if text.startswith("before "):
        later = parse(text.removeprefix("before "))
        return lambda run: step - 1 if (step := later(run)) else None
    what, _, since = text.partition(" after ")
    ordinal, _, name = what.partition(" ")
    if ordinal not in ORDINALS or name not in SERIES:
        raise InputError(
            f'"{text}" is no moment. Use {", ".join(SINGLES)} or "step N"; or '
            f"{', '.join(ORDINALS)} with one of: {', '.join(SERIES)}."
        )
    origin = parse(since) if since else lambda run: -1
    return lambda run: _nth(SERIES[name](run), ORDINALS[ordinal], origin(run))


def _nth(steps: Array, index: int, after: int | None) -> int | None:
    later = steps[steps > after] if after is not None else steps[:0]
    return int(later[index]) if len(later) > max(index, 0) else None
