"""Getting runs, and more steps of them, ready to be drawn. All of it happens off the event loop."""

from collections.abc import Callable
from typing import Any

from sls import Formula, InputError, Kind, Run, limits
from sls.algorithms import Algorithm
from sls.analysis.revisits import revisits
from sls.generators.pictures import picture
from sls.wording import counted
from views.jobs import Job, Stopped
from views.store import OPENING, RECORDING, Store
from views.warming import warming_up

FIRST_STEPS = 10_000  # recorded as soon as a run is made, if that is quick
STEPS_AHEAD = 1_000  # recorded at a time when the cursor passes the end
MOST_STEPS_AT_ONCE = 10_000_000
SLICE = 0.05  # seconds of search between looks at the cancel button
COMPILING = "on first use, an algorithm is compiled for this machine, which takes some seconds"


def new_run(formula: Formula, algorithm: str | Algorithm, seed: int, **options: Any) -> Run:
    """A run with a visitor's memory budget."""
    return Run(formula, algorithm, seed, memory_limit=limits.VISITOR_BYTES, **options)


def record(
    run: Run,
    last_step: int,
    job: Job,
    until: Kind | None = None,
    ready: dict[Run, int] | None = None,
) -> None:
    """Advance to a step, or to an event, and work out what the trajectory will need.

    Only then are the new steps entered in `ready`, so that no frame has to wait for them.
    """
    while run.steps < last_step and run.can_advance and not job.cancelled.is_set():
        before = run.steps
        run.advance(last_step - run.steps, until, timeout=SLICE)
        digest(run)
        if ready:
            ready[run] = run.steps
        job.progress = f"{counted(run.steps, 'step')}, best unsat {run.best_unsat:,}"
        if until and run.trace.find(until, before):
            break


def digest(run: Run) -> None:
    revisits(run.trace, len(run.trace.events) - 1)


async def open_run(
    store: Store,
    make: Callable[[Job], Run],
    cursor: int | Callable[[Run], int] = 0,
    *,
    as_branch: bool = False,
    ahead: int = FIRST_STEPS,
    choices: dict[str, Any] | None = None,
) -> bool:
    """Make a run, record it past the cursor, and show it. If that fails, nothing has changed.

    Returns False if it was cancelled, or overtaken by a later request.
    """

    def prepare(job: Job) -> tuple[Run, int]:
        job.progress = COMPILING
        with warming_up():
            run = make(job)
        wanted = cursor if isinstance(cursor, int) else 0
        if run.can_advance and run not in store.branches:
            record(run, wanted, job)
            round_number = (wanted // ahead + 1) * ahead if ahead else 0
            run.advance(max(round_number - run.steps, 0), timeout=1)
        digest(run)
        step = min(cursor if isinstance(cursor, int) else cursor(run), run.steps)
        picture(run.formula, run.at(step).cell)
        if store.run:
            job.check()
        return run, step

    store.drop_opening()
    ticket, dialog, store.choices = store.openings, store.dialog, choices or {}
    try:
        prepared = await store.work(OPENING, prepare)
    except Stopped:
        return False
    finally:
        if ticket == store.openings:
            store.choices, store.changed = {}, True
    if ticket != store.openings:
        return False
    store.show(*prepared, as_branch=as_branch)
    store.param.update(notice=None, dialog=None if store.dialog == dialog else store.dialog)
    return True


async def extend(store: Store, last_step: int, until: Kind | None = None) -> bool:
    """Record more of the run on show. Returns False if another has taken its place meanwhile."""
    run = store.run
    async with store.recording:
        if run is store.run and run.can_advance and run.steps < last_step:
            ready = store.ready_steps = {run: run.steps}
            try:
                await store.work(RECORDING, lambda job: record(run, last_step, job, until, ready))
            finally:
                store.ready_steps, store.changed = {}, True
            if run.stopped:
                store.tell(f"The run has stopped, and keeps all its steps. {run.stopped}")
    return run is store.run


async def extend_to_move(store: Store, last_step: int, until: Kind | None = None) -> bool:
    """Extend for a move of the cursor. Returns False if a later move has overtaken it."""
    store.moves = ticket = store.moves + 1
    return await extend(store, last_step, until) and ticket == store.moves


async def make_way(store: Store, steps: int) -> bool:
    """Extend, if so many steps from the cursor pass the end."""
    needed = store.cursor + steps
    return needed <= store.steps or await extend(store, needed + max(STEPS_AHEAD, 4 * steps))


async def move_to(store: Store, step: int) -> None:
    if step > store.steps + MOST_STEPS_AT_ONCE:
        raise InputError(f"The page records at most {MOST_STEPS_AT_ONCE:,} more steps at a time.")
    if step <= store.steps or await extend_to_move(store, step + 1):  # the map looks a step ahead
        store.seek(step)
