"""Running a batch: here or on a cluster, from the start or from where its CSV stops."""

import os
import threading
import warnings
from collections.abc import Callable, Generator, Iterable
from contextlib import ExitStack, closing
from typing import TYPE_CHECKING

from sls.algorithms import Algorithm
from sls.experiments.batch import MAX_STEPS, RUNS, Batch, Task
from sls.experiments.processes import run_in_parallel
from sls.experiments.results_file import open_results
from sls.experiments.row import Row, StopCheck, measure
from sls.formats.files import PathLike
from sls.model.formula import Formula

if TYPE_CHECKING:
    import pandas


def rows_of(
    batch: Batch,
    *,
    csv: PathLike | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    stop: threading.Event | None = None,
    warn: Callable[[str], None] = warnings.warn,
) -> Generator[Row, None, None]:
    """Every row of a batch: first those that the CSV holds, then the others as they finish."""

    def work(task: Task, check_stop: StopCheck) -> Row:
        return measure(batch.instances[task.instance], task, batch.options, check_stop)

    with ExitStack() as stack:
        results = None if csv is None else open_results(csv, batch, warn)
        earlier, keep = stack.enter_context(results) if results else ([], None)
        yield from earlier
        done = {row.task for row in earlier}
        tasks = (task for task in batch if task not in done)
        if scheduler is None:
            rows = run_in_parallel(work, batch, tasks, jobs, stop)
        else:
            from sls.experiments.cluster import on_cluster

            rows = on_cluster(batch, tasks, scheduler, stop)
        for row in stack.enter_context(closing(rows)):
            if keep:
                keep(row)
            yield row


def compare(
    instances: Formula | PathLike | Iterable[Formula | PathLike],
    algorithms: str | Algorithm | Iterable[str | Algorithm],
    runs: int = RUNS,
    seed: int = 1,
    *,
    max_steps: int = MAX_STEPS,
    timeout: float | None = None,
    revisits: bool = False,
    csv: PathLike | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    simplify: str = "none",
    notation: str | None = None,
) -> "pandas.DataFrame":
    """Run each algorithm many times on each instance. The table has one row a run.

    >>> table = compare(Formula([[1, 2], [-1, 2]]), ["paws", "walksat:noise=0.3"], runs=5)
    >>> len(table), set(table.status)
    (10, {'satisfiable'})

    A run whose status is "unknown" met the cutoff: its cost is a lower bound.
    """
    import pandas

    batch = Batch.of(
        [instances] if isinstance(instances, Formula | str | os.PathLike) else instances,
        [algorithms] if isinstance(algorithms, str | Algorithm) else algorithms,
        runs,
        seed,
        max_steps,
        timeout,
        revisits,
        simplify,
        notation=notation,
    )
    with closing(rows_of(batch, csv=csv, jobs=jobs, scheduler=scheduler)) as finishing:
        rows = {row.task: row for row in finishing}
    table = pandas.DataFrame([rows[task] for task in batch])
    return table.astype({"evaluations": "Int64", "revisits": "Int64"})
