"""Getting runs, and more steps of them, ready to be drawn. All of it happens off the event loop."""

from collections.abc import Callable
from typing import Any

from sls import Formula, InputError, Kind, Run
from sls.algorithms import Algorithm
from sls.analysis.revisits import revisits
from sls.model import limits
from sls.model.wording import counted
from sls.pictures import picture_of
from sls.precompile import compile_for_drawing
from views.state.jobs import PageJob
from views.state.store import RECORDING, RunRequest, Store
from views.state.work import irreplaceable

FIRST_STEPS = 10_000  # recorded as soon as a run is made, if that is quick
STEPS_AHEAD = 1_000  # recorded at a time when the cursor passes the end
MAX_STEPS_AT_ONCE = 10_000_000
SLICE_SECONDS = 0.05  # seconds of search between checks for cancellation
SLICE_BYTES = 32 * limits.MEGABYTE  # more than a slice adds to a run
UNDO_HINT = "Undo, in the top bar, goes back."


def new_run(formula: Formula, algorithm: str | Algorithm, seed: int, **options: Any) -> Run:
    """A run with a visitor's memory budget."""
    return Run(formula, algorithm, seed, memory_limit=limits.VISITOR_BYTES, **options)


def record(run: Run, last_step: int, job: PageJob, until: Kind | None = None) -> None:
    """Advance to a step, or to an event. `job.partial` is the last step that is ready to draw."""
    while run.steps < last_step and run.can_advance and not job.cancelled:
        before = run.steps
        if before >= FIRST_STEPS:  # growing a column copies it
            job.checkpoint(SLICE_BYTES + run.own_bytes // 2)
        try:
            run.advance(last_step - run.steps, until, timeout=SLICE_SECONDS)
        finally:  # a plugin that fails has still taken its earlier steps
            precompute_for_drawing(run)
            job.partial = run.steps
        best = run.formula.objective.describe(run.best_score)
        job.progress = f"{counted(run.steps, 'step')}, {best} at best"
        if until and run.trace.find(until, before):
            break


def precompute_for_drawing(run: Run) -> None:
    """Work out what drawing the run needs. For a fork that means copying some columns."""
    trace = run.trace
    revisits(trace, min(len(trace.events), len(trace.unsat), len(trace.overlap)) - 1)
    if picture := picture_of(run.formula):
        picture.precompute()


async def open_run(
    store: Store,
    make: Callable[[PageJob], Run],
    cursor: int | Callable[[Run], int] = 0,
    *,
    as_branch: bool = False,
    continued: Run | None = None,
    ahead: int = FIRST_STEPS,
    choices: dict[str, Any] | None = None,
    can_be_stopped: bool = True,
) -> bool:
    """Make a run, record it past the cursor, and show it. If that fails, nothing has changed.

    Returns False if it was cancelled, or overtaken by a later request.
    """

    def prepare(job: PageJob) -> tuple[Run, int]:
        job.can_be_stopped = can_be_stopped
        run = make(job)
        compile_for_drawing()  # so that the event loop never waits for the compiler
        wanted = cursor if isinstance(cursor, int) else 0
        if run.can_advance and run not in store.branches:
            record(run, wanted, job)
            round_number = (wanted // ahead + 1) * ahead if ahead else 0
            run.advance(max(round_number - run.steps, 0), timeout=0.5)
        precompute_for_drawing(run)
        step = min(cursor if isinstance(cursor, int) else cursor(run), run.steps)
        run.at(step)  # replayed here, and kept for the first frame
        return run, step

    dialog, store.playing = store.dialog, False
    prepared = await store.opening.run(RunRequest(prepare, choices or {}))
    if prepared is None:
        return False
    forks = set(store.branches[1:]) - {continued}
    store.show(*prepared, as_branch=as_branch, continued=continued)
    store.tasks.notice, store.dialog = None, None if store.dialog == dialog else store.dialog
    if lost := len(forks - set(store.branches)):
        store.tasks.notify_briefly(f"{counted(lost, 'fork')} set aside. {UNDO_HINT}")
    return True


async def undo(store: Store) -> None:
    """Go back to the work that was last replaced. What that replaces in turn waits at the end."""
    if not store.earlier:
        raise InputError("The server ran short of memory, and no longer has your earlier work.")
    *rest, work = store.earlier
    left = store.work
    if await open_run(store, lambda _: work.run, work.cursor, ahead=0):
        earlier = irreplaceable([left, *rest], [work.run])
        store.param.update(
            branches=work.branches, zoom=work.zoom, seed=work.branches[0].seed, earlier=earlier
        )


async def show_branch(store: Store, run: Run) -> None:
    await open_run(store, lambda _: run, store.cursor, as_branch=True, ahead=0)


async def extend(store: Store, last_step: int, until: Kind | None = None) -> bool:
    """Record more of the run on show. Returns False if another has taken its place meanwhile."""
    run = store.run
    async with store.recording:
        if run is store.run and run.can_advance and run.steps < last_step:
            await _record_in_view(store, last_step, until)
            if run.stopped:
                store.tasks.notify(f"The run has stopped, and keeps all its steps. {run.stopped}")
    return run is store.run


async def _record_in_view(store: Store, last_step: int, until: Kind | None) -> None:
    """The page shows the new steps with each report of progress."""
    run = store.run

    def show_steps(job: PageJob) -> None:
        if run is store.run and job.partial:
            store.steps = job.partial

    await store.tasks.run_job(
        RECORDING,
        lambda job: record(run, last_step, job, until),
        keeps_partial=True,
        on_progress=show_steps,
    )


async def extend_to_move(store: Store, last_step: int, until: Kind | None = None) -> bool:
    """Extend for a move of the cursor. Returns False if a later move has overtaken it."""
    store.moves = move = store.moves + 1
    return await extend(store, last_step, until) and move == store.moves


async def move_to(store: Store, step: int) -> None:
    if step > store.steps + MAX_STEPS_AT_ONCE:
        raise InputError(f"The page records at most {MAX_STEPS_AT_ONCE:,} more steps at a time.")
    if step <= store.steps or await extend_to_move(store, step + 1):  # the map looks a step ahead
        store.seek(step)


async def run_to_end(store: Store) -> None:
    store.param.update(playing=False, zoom=None)
    if store.run_going_to_end is store.run:  # a second press adds nothing
        return
    store.run_going_to_end = run = store.run
    try:
        if await extend_to_move(store, store.steps + MAX_STEPS_AT_ONCE):
            store.seek(store.steps)
    finally:
        if store.run_going_to_end is run:
            store.run_going_to_end = None
