"""The ways a visitor gets a new run: another formula, another algorithm, a file."""

from collections.abc import Callable
from typing import Any

from sls import Formula, Run, limits
from sls.algorithms import ALGORITHMS, Algorithm
from sls.engine.reasons import GIVEN_CELL
from sls.formats import dimacs, saved
from views.recording import FIRST_STEPS, new_run, open_run
from views.store import Store
from views.view import Upload

USUAL_ALGORITHM = "weight"
MOST_KEPT_BYTES = 3 * limits.MEGABYTE  # browsers give a page's storage about five


def algorithm_of(store: Store) -> Algorithm:
    """The algorithm that the controls show, and that a new formula gets."""
    return (store.run and store.run.algorithm) or ALGORITHMS[USUAL_ALGORITHM]()


def start_of(run: Run) -> list[int] | None:
    """A run's first cell, if it was given rather than drawn."""
    leg = run.trace.legs[0]
    was_given = leg.algorithm in ALGORITHMS and run.trace.reasons[0] == GIVEN_CELL
    return run.at(0).assignment if was_given else None


async def rerun(store: Store, **changes: Any) -> None:
    """Start again on the same formula, with another `algorithm`, `seed` or `start`."""
    run = store.run
    setup = {"algorithm": algorithm_of(store), "seed": run.seed, "start": start_of(run)} | changes
    await open_run(store, lambda _: new_run(run.formula, **setup))


async def open_formula(store: Store, read: Callable[[], Formula]) -> None:
    algorithm, seed = algorithm_of(store), store.seed
    await open_run(store, lambda _: new_run(read(), algorithm, seed))


def run_from(file: Upload, algorithm: Algorithm, seed: int, start: list[int] | None = None) -> Run:
    """The run in a saved file, or a new one on the formula in a DIMACS file."""
    if saved.is_saved_run(file.content):
        return saved.parse(file.content, file.name, limits.VISITOR_BYTES)
    return new_run(dimacs.parse(file.content, file.name), algorithm, seed, start=start)


def steps_ahead(file: Upload | None) -> int:
    """A saved run opens as it was saved."""
    return 0 if file and saved.is_saved_run(file.content) else FIRST_STEPS


async def open_file(store: Store, file: Upload) -> None:
    algorithm, seed = algorithm_of(store), store.seed
    if await open_run(store, lambda _: run_from(file, algorithm, seed), ahead=steps_ahead(file)):
        kept = file.content if len(file.content) <= MOST_KEPT_BYTES else b""
        store.outbox = [*store.outbox, {"order": "keep", "name": file.name, "content": kept}]
        if warnings := store.run.formula.warnings:
            store.tell(f"{file.name}: {' '.join(warnings)}")
