"""The ways a visitor gets a new run: another formula, another algorithm, a file."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

from sls import Formula, Kind, Run
from sls.algorithms import ALGORITHMS, Algorithm
from sls.analysis.circles import WINDOW, episodes
from sls.engine.reasons import GIVEN_CELL
from sls.formats.trace_builder import WORDINGS
from sls.runs.simplification import simplified
from views.figures.progress import size_of
from views.state import uploads
from views.state.file_choice import QUESTIONS, FileChoice
from views.state.jobs import PageJob
from views.state.recording import FIRST_STEPS, new_run, open_run
from views.state.store import UPLOADING, Store
from views.state.uploads import Upload

DEFAULT_ALGORITHM = "weight"
NOTATION_MENU = " The menu of formulas offers that."


def current_algorithm(store: Store) -> Algorithm:
    """The algorithm that the controls show, and that a new formula gets."""
    on_show = store.has_run and store.run.algorithm
    return store.choices.get("algorithm") or on_show or ALGORITHMS[DEFAULT_ALGORITHM]()


def has_given_start(run: Run) -> bool:
    is_own = run.trace.legs[0].algorithm in ALGORITHMS
    return is_own and run.trace.record_of(0).reason == GIVEN_CELL


def is_from_elsewhere(run: Run) -> bool:
    """Whether it is another solver's trace, or was recorded from one."""
    return run.algorithm is None and run.trace.legs[0].wordings[:1] == WORDINGS[:1]


def start_of(run: Run) -> list[int] | None:
    """A run's first cell, if it was given rather than drawn."""
    return run.at(0).assignment if has_given_start(run) else None


def interesting_step(run: Run) -> int:
    """The step that it was saved at, or the first circle, or else one that has flips behind it."""
    if run.saved_step is not None:
        return run.saved_step
    last = min(run.steps, FIRST_STEPS)
    circle = next(episodes(run.trace.prefix(last)), None)
    if circle:
        return circle.tightest_step
    minimum = run.trace.find(Kind.LOCAL_MINIMUM, min(WINDOW, last))
    return minimum if minimum and minimum <= last else min(WINDOW, last)


async def rerun(store: Store, **changes: Any) -> None:
    """Start again with another `algorithm`, `seed` or `simplify`, or a formula to `read`.

    A `start` is a function from the formula to a cell. Choices made while a run is being prepared
    add up, so that a quick second one undoes nothing.
    """
    run, choices = store.run, store.choices | changes
    read, file = choices.get("read", lambda: run.formula), choices.get("file")
    algorithm = changes.get("algorithm") or current_algorithm(store)
    start = choices.get("start", lambda _formula: start_of(run))

    def make(job: PageJob) -> Run:
        formula = simplified(read(), choices.get("simplify", run.simplify), job)
        return new_run(formula, algorithm, choices.get("seed", run.seed), start=start(formula))

    try:
        if await open_run(store, make, interesting_step if file else 0, choices=choices) and file:
            _report_how_read(store, file)
    except QUESTIONS as error:
        assert file
        store.ask(FileChoice.after(error, file, partial(open_file, store)))


async def open_formula(
    store: Store, read: Callable[[], Formula], file: Upload | None = None
) -> None:
    store.tasks.cancel_jobs(UPLOADING)
    await rerun(store, read=cache(read), file=file, seed=store.seed, start=lambda _formula: None)


async def open_file(store: Store, file: Upload) -> None:
    """Open a formula, a saved run, or a flip log of the formula on show."""
    if uploads.holds_a_run(file):
        if await open_run(store, lambda _: uploads.run_in(file), interesting_step, ahead=0):
            _report_how_read(store, file)
            if is_from_elsewhere(store.run) and store.run.saved_step is None:
                store.tab = "diagnose"  # where its steps can be checked
    elif store.has_run and uploads.holds_a_log(file, store.run.formula.original):
        if await open_trace(store, file):
            store.tab = "diagnose"
    else:
        await open_formula(store, lambda: uploads.formula_in(file), file)


async def open_trace(store: Store, file: Upload, number: int | None = None) -> bool:
    formula = store.run.formula.original  # which is what the other solver was given
    is_open = await open_run(store, lambda _: uploads.trace_in(file, formula, number))
    if is_open and store.run.warnings:
        store.tasks.notify(" ".join([f"{file.name}:", *store.run.warnings]))
    return is_open


def ask_for_notation(store: Store) -> None:
    """Offer to read the file on show in another way."""
    formula = store.run.formula.original
    if file := uploads.file_of(formula):
        store.ask(FileChoice.to_read_again(file, _how_read(formula), partial(open_file, store)))


def _how_read(formula: Formula) -> str:
    return f"{formula.notation or 'a saved run'}; {size_of(formula)}"


def _report_how_read(store: Store, file: Upload) -> None:
    """Say how a file was read, and what was odd in it."""
    formula, store.file_choice = store.run.formula.original, None
    how = f"encoded as {size_of(formula)}" if file.encode else f"read as {_how_read(formula)}"
    text = " ".join([f"{file.name}: {how}.", *formula.warnings])
    if formula.warnings:
        store.tasks.notify(text + NOTATION_MENU * ("the notation" in text))
    else:
        store.tasks.notify_briefly(text)
