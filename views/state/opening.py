"""The ways a visitor gets a new run: another formula, another algorithm, a file."""

from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import Any

from sls import Formula, Kind, Run
from sls.algorithms import ALGORITHMS, Algorithm, default_for, fits
from sls.analysis.circles import WINDOW, episodes
from sls.analysis.cost_sources import given_up
from sls.engine.reasons import GIVEN_CELL
from sls.formats.trace_builder import WORDINGS
from sls.model.wording import counted
from sls.runs.simplification import simplified
from views.figures.progress import size_of
from views.state import uploads
from views.state.file_choice import QUESTIONS, FileChoice
from views.state.jobs import PageJob
from views.state.recording import FIRST_STEPS, UNDO_HINT, new_run, open_run
from views.state.store import UPLOADING, Store
from views.state.uploads import Upload

DEFAULT_ALGORITHM = "weight"
SOFTENED_STEPS = 100_000  # recorded in search of a best step, if that is quick
NOTATION_MENU = " The menu of formulas offers that."


def current_algorithm(store: Store) -> Algorithm:
    """The algorithm that the controls show, and that a new formula gets."""
    on_show = store.has_run and store.run.algorithm
    return store.choices.get("algorithm") or on_show or ALGORITHMS[DEFAULT_ALGORITHM]()


def fitting(algorithm: Algorithm, formula: Formula) -> Algorithm:
    """This one, or the default for soft clauses if the formula has some and it knows no costs."""
    return algorithm if fits(type(algorithm), formula) else ALGORITHMS[default_for(formula)]()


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
    """Where it was saved, or its best cost, or the first circle, or else some way in."""
    if run.saved_step is not None:
        return run.saved_step
    if run.formula.objective.has_soft:
        return run.best_step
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
        chosen = algorithm if "algorithm" in changes else fitting(algorithm, formula)
        return new_run(formula, chosen, choices.get("seed", run.seed), start=start(formula))

    try:
        if await open_run(store, make, interesting_step if file else 0, choices=choices):
            _report(store, file, _replacement(algorithm, store.run))
    except QUESTIONS as error:
        assert file
        store.ask(FileChoice.after(error, file, partial(open_file, store)))


async def soften(store: Store, costs: Mapping[str, object]) -> None:
    """Give families or constraints a cost, or None for hard, and show the best of a new run."""
    run, algorithm = store.run, current_algorithm(store)

    def make(job: PageJob) -> Run:
        formula = simplified(_with_costs(run.formula, costs), run.simplify, job)
        is_first = formula.objective.has_soft and not run.formula.objective.has_soft
        chosen = default_for(formula) if is_first else fitting(algorithm, formula)
        return new_run(formula, chosen, run.seed)

    if await open_run(store, make, lambda new: new.best_step, ahead=SOFTENED_STEPS):
        store.param.update(tab="explore", dialog=None)
        store.tasks.notify(f"{_best_found(store.run)} {UNDO_HINT}")


def _with_costs(formula: Formula, costs: Mapping[str, object]) -> Formula:
    """A family's cost replaces those of its constraints. With no cost left, it is as it was."""
    base = formula.unsoftened
    members = {base.grouping.names[g] for name in costs for g in base.families.get(name, ())}
    kept = {name: c for name, c in formula.original.softening.items() if name not in members}
    softened = base.softened({**kept, **costs})
    return softened if softened.objective.has_soft or base.objective.has_soft else base


def _best_found(run: Run) -> str:
    """For a run that shows its best step."""
    formula, title = run.formula, run.trace.legs[0].title
    found = (
        f"The best that {title} found in {counted(run.steps, 'step')} has "
        f"{formula.objective.describe(run.best_score)}."
    )
    lost = given_up(formula, run.at(run.best_step).false_clauses)
    return f"{found} It gives up {lost}." if lost and run.best_score.is_feasible else found


def _replacement(chosen: Algorithm, run: Run) -> str:
    if run.algorithm is None or run.algorithm.key == chosen.key:
        return ""
    return f"{chosen.title} knows no costs, so this run is by {run.algorithm.title}."


async def open_formula(
    store: Store, read: Callable[[], Formula], file: Upload | None = None
) -> None:
    store.tasks.cancel_jobs(UPLOADING)
    await rerun(store, read=cache(read), file=file, seed=store.seed, start=lambda _formula: None)


async def open_file(store: Store, file: Upload) -> None:
    """Open a formula, a saved run, or a flip log of the formula on show."""
    if uploads.holds_a_run(file):
        if await open_run(store, lambda _: uploads.run_in(file), interesting_step, ahead=0):
            _report(store, file)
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
    formula = store.run.formula.unsoftened
    if file := uploads.file_of(formula):
        store.ask(FileChoice.to_read_again(file, _how_read(formula), partial(open_file, store)))


def _how_read(formula: Formula) -> str:
    return f"{formula.notation or 'a saved run'}; {size_of(formula)}"


def _report(store: Store, file: Upload | None, remark: str = "") -> None:
    """Say how a file was read, and what was odd in it. A remark comes last."""
    if file is None:
        if remark:
            store.tasks.notify_briefly(remark)
        return
    formula, store.file_choice = store.run.formula.original, None
    how = f"encoded as {size_of(formula)}" if file.encode else f"read as {_how_read(formula)}"
    text = " ".join([f"{file.name}: {how}.", *formula.warnings, remark]).rstrip()
    if formula.warnings:
        store.tasks.notify(text + NOTATION_MENU * ("the notation" in text))
    else:
        store.tasks.notify_briefly(text)
