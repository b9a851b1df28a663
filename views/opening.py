"""The ways a visitor gets a new run: another formula, another algorithm, a file."""

from collections.abc import Callable
from functools import cache
from typing import Any

from sls import Formula, Run, limits
from sls.algorithms import ALGORITHMS, Algorithm
from sls.engine.reasons import GIVEN_CELL
from views import uploads
from views.recording import new_run, open_run
from views.store import Store
from views.view import Upload

USUAL_ALGORITHM = "weight"
MOST_KEPT_BYTES = 3 * limits.MEGABYTE  # browsers give a page's storage about five


def current_algorithm(store: Store) -> Algorithm:
    """The algorithm that the controls show, and that a new formula gets."""
    on_show = store.run and store.run.algorithm
    return store.choices.get("algorithm") or on_show or ALGORITHMS[USUAL_ALGORITHM]()


def start_of(run: Run) -> list[int] | None:
    """A run's first cell, if it was given rather than drawn."""
    leg = run.trace.legs[0]
    was_given = leg.algorithm in ALGORITHMS and run.trace.reasons[0] == GIVEN_CELL
    return run.at(0).assignment if was_given else None


async def rerun(store: Store, **changes: Any) -> None:
    """Start again with another `algorithm`, `seed` or `start`, or a formula to `read`.

    Choices made while a run is being prepared add up, so that a quick second one undoes nothing.
    """
    run, choices = store.run, store.choices | changes
    read, file = choices.get("read", lambda: run.formula), choices.get("file")
    algorithm, seed = changes.get("algorithm") or current_algorithm(store), choices.get("seed")
    start = choices["start"] if "start" in choices else start_of(run)

    def make(_job: object) -> Run:
        return new_run(read(), algorithm, run.seed if seed is None else seed, start=start)

    if await open_run(store, make, choices=choices) and file:
        _welcome(store, file)


async def open_formula(
    store: Store, read: Callable[[], Formula], file: Upload | None = None
) -> None:
    await rerun(store, read=cache(read), file=file, seed=store.seed, start=None)


async def open_file(store: Store, file: Upload) -> None:
    if not uploads.holds_a_run(file):
        await open_formula(store, lambda: uploads.formula_in(file), file)
    elif await open_run(store, lambda _: uploads.run_in(file), ahead=0):
        _welcome(store, file)


def _welcome(store: Store, file: Upload) -> None:
    """Have the browser keep the file for a reload, and say what was odd in it."""
    kept = file.content if len(file.content) <= MOST_KEPT_BYTES else b""
    store.outbox = [*store.outbox, {"order": "keep", "name": file.name, "content": kept}]
    if warnings := store.run.formula.warnings:
        store.tell(f"{file.name}: {' '.join(warnings)}")
