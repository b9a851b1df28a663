"""Getting runs, and more steps of them, ready to be drawn. All of it happens off the event loop."""

from collections.abc import Callable
from typing import Any

from sls import Formula, InputError, Kind, Run
from sls.algorithms import Algorithm
from sls.analysis.revisits import revisits
from sls.generators.pictures import picture
from sls.model import limits
from sls.model.job import Cancelled
from sls.model.wording import counted
from views.state.jobs import BackgroundTask
from views.state.precompile import warming_up
from views.state.store import OPENING, RECORDING, Store

FIRST_STEPS = 10_000  # recorded as soon as a run is made, if that is quick
STEPS_AHEAD = 1_000  # recorded at a time when the cursor passes the end
MOST_STEPS_AT_ONCE = 10_000_000
SLICE = 0.05  # seconds of search between looks at the cancel button
SLICE_BYTES = 32 * limits.MEGABYTE  # more than a slice adds to a run
COMPILING = "on first use, an algorithm is compiled for this machine, which takes some seconds"


def new_run(formula: Formula, algorithm: str | Algorithm, seed: int, **options: Any) -> Run:
    """A run with a visitor's memory budget."""
    return Run(formula, algorithm, seed, memory_limit=limits.VISITOR_BYTES, **options)


def record(
    run: Run,
    last_step: int,
    job: BackgroundTask,
    until: Kind | None = None,
    ready: list[int] | None = None,
) -> None:
    """Advance to a step, or to an event, and work out what the trajectory will need.

    Only then is the last step appended to `ready`, so that no frame has to wait.
    """
    while run.steps < last_step and run.can_advance and not job.cancelled:
        before = run.steps
        if before >= FIRST_STEPS:  # growing a column copies it
            job.approve(SLICE_BYTES + run.own_bytes // 2)
        try:
            run.advance(last_step - run.steps, until, timeout=SLICE)
        finally:  # a plugin that fails has still taken its earlier steps
            digest(run)
            if ready is not None:
                ready.append(run.steps)
        job.progress = f"{counted(run.steps, 'step')}, best unsat {run.best_unsat:,}"
        if until and run.trace.find(until, before):
            break


def digest(run: Run) -> None:
    """Work out what drawing the run needs. For a fork that means copying some columns."""
    trace = run.trace
    revisits(trace, min(len(trace.events), len(trace.unsat), len(trace.overlap)) - 1)


async def open_run(
    store: Store,
    make: Callable[[BackgroundTask], Run],
    cursor: int | Callable[[Run], int] = 0,
    *,
    as_branch: bool = False,
    ahead: int = FIRST_STEPS,
    choices: dict[str, Any] | None = None,
    can_be_stopped: bool = True,
) -> bool:
    """Make a run, record it past the cursor, and show it. If that fails, nothing has changed.

    Returns False if it was cancelled, or overtaken by a later request.
    """

    def prepare(job: BackgroundTask) -> tuple[Run, int]:
        job.progress, job.can_be_stopped = COMPILING, can_be_stopped
        with warming_up():
            run = make(job)
        job.progress = ""
        wanted = cursor if isinstance(cursor, int) else 0
        if run.can_advance and run not in store.branches:
            record(run, wanted, job)
            round_number = (wanted // ahead + 1) * ahead if ahead else 0
            run.advance(max(round_number - run.steps, 0), timeout=0.5)
        digest(run)
        step = min(cursor if isinstance(cursor, int) else cursor(run), run.steps)
        picture(run.formula, run.at(step).cell)
        return run, step

    store.drop_opening()
    ticket, dialog, store.choices = store.openings, store.dialog, choices or {}
    try:
        prepared = await store.obtain(OPENING, prepare)
    except Cancelled:
        return False
    finally:
        if ticket == store.openings:
            store.choices = {}
    if ticket != store.openings:
        return False
    store.show(*prepared, as_branch=as_branch)
    store.workplace.notice, store.dialog = None, None if store.dialog == dialog else store.dialog
    return True


async def show_branch(store: Store, run: Run) -> None:
    await open_run(store, lambda _: run, store.cursor, as_branch=True, ahead=0)


async def extend(store: Store, last_step: int, until: Kind | None = None) -> bool:
    """Record more of the run on show. Returns False if another has taken its place meanwhile."""
    run = store.run
    async with store.recording:
        if run is store.run and run.can_advance and run.steps < last_step:
            await _record_in_view(store, last_step, until)
            if run.stopped:
                store.tell(f"The run has stopped, and keeps all its steps. {run.stopped}")
    return run is store.run


async def _record_in_view(store: Store, last_step: int, until: Kind | None) -> None:
    """The page shows the new steps with each report of progress."""
    run, ready = store.run, [store.steps]

    def show_ready(*_changes: object) -> None:
        if run is store.run:
            store.steps = ready[-1]

    watcher = store.workplace.param.watch(show_ready, "jobs")
    try:
        await store.work(RECORDING, lambda job: record(run, last_step, job, until, ready))
    finally:
        store.workplace.param.unwatch(watcher)
        show_ready()


async def extend_to_move(store: Store, last_step: int, until: Kind | None = None) -> bool:
    """Extend for a move of the cursor. Returns False if a later move has overtaken it."""
    store.moves = ticket = store.moves + 1
    return await extend(store, last_step, until) and ticket == store.moves


async def move_to(store: Store, step: int) -> None:
    if step > store.steps + MOST_STEPS_AT_ONCE:
        raise InputError(f"The page records at most {MOST_STEPS_AT_ONCE:,} more steps at a time.")
    if step <= store.steps or await extend_to_move(store, step + 1):  # the map looks a step ahead
        store.seek(step)


async def run_to_end(store: Store) -> None:
    store.param.update(playing=False, zoom=None)
    if not store.recording.locked() and await extend_to_move(
        store, store.steps + MOST_STEPS_AT_ONCE
    ):
        store.seek(store.steps)
