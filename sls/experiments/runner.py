"""Running a batch: here or on a cluster, from the start or from where its CSV stops."""

import os
import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Mapping
from contextlib import ExitStack, closing
from typing import TYPE_CHECKING, Any

from sls.algorithms import Algorithm
from sls.experiments.batch import MAX_STEPS, RUNS, Batch, Task
from sls.experiments.fresh_formulas import CONFLICTS
from sls.experiments.processes import run_in_parallel
from sls.experiments.results_file import cells_of, open_results
from sls.experiments.row import Row, StopCheck, measure
from sls.experiments.sweep import parsed_sweep, swept
from sls.experiments.targets import targets_of
from sls.formats.files import PathLike
from sls.model.errors import InputError
from sls.model.formula import Formula

if TYPE_CHECKING:
    import pandas

WITH_GAPS = {"evaluations", "revisits", "conflicts", "best_hard", "best_cost"}
WITH_GAPS |= {"target", "steps_to_target"}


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
        return measure(batch.instances[task.instance], task, batch.options_for(task), check_stop)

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
    sweep: str | Mapping[str, Iterable[Any]] | None = None,
    conflicts: int = CONFLICTS,
    soft: Mapping[str, object] | None = None,
    target: int | None = None,
) -> "pandas.DataFrame":
    """Run each algorithm many times on each instance. The table has one row a run.

    >>> table = compare(Formula([[1, 2], [-1, 2]]), ["paws", "walksat:noise=0.3"], runs=5)
    >>> len(table), set(table.status)
    (10, {'satisfiable'})

    A run whose status is "unknown" met the cutoff: its length is a lower bound.

    An instance may be a generator's recipe, which gives a fresh formula for each seed. The complete
    solver has so many `conflicts` to decide it, and an unsatisfiable one is not searched.

    >>> table = compare("random:variables=20", "walksat", runs=5, sweep={"ratio": [1, 9]})
    >>> table.groupby("ratio").status.agg(set).to_dict()
    {1.0: {'satisfiable'}, 9.0: {'unsatisfiable'}}

    `soft` softens each formula, as `Formula.softened` does. With soft clauses a run stops at the
    `target` cost, or else at the optimum, if that is quickly proved.

    >>> table = compare(Formula([[1, 2], [-1], [-2]], costs=[None, 5, 3]), "spb", runs=2)
    >>> table.best_cost.tolist(), table.target.tolist()
    ([3, 3], [3, 3])
    """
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
        conflicts=conflicts,
        soft=soft,
        target=target,
    )
    if sweep is not None:
        batch, _ = swept(batch, *_parameter_and_values(sweep))
    batch = batch.with_optima()
    with closing(rows_of(batch, csv=csv, jobs=jobs, scheduler=scheduler)) as finishing:
        rows = {row.task: row for row in finishing}
    return _table(batch, [rows[task] for task in batch])


def _table(batch: Batch, rows: list[Row]) -> "pandas.DataFrame":
    import pandas

    lines, targets = [cells_of(batch, row) for row in rows], targets_of(batch, rows)
    for line, row in zip(lines, rows, strict=True) if targets else ():
        cost = line["target"] = targets[row.instance].cost if row.has_costs else None
        judged = row.up_to(cost) if row.has_costs else row
        line["steps_to_target"] = (
            judged.steps if judged.status in ("satisfiable", "optimum") else None
        )
    table: dict[str, Any] = {name: [line[name] for line in lines] for name in lines[0]}
    # Left to itself, pandas makes floats of a column with gaps, which rounds large costs.
    gapped = {name: pandas.array(table[name], "Int64") for name in WITH_GAPS & table.keys()}
    return pandas.DataFrame(table | gapped)


def _parameter_and_values(sweep: str | Mapping[str, Iterable[Any]]) -> tuple[str, Iterable[Any]]:
    if isinstance(sweep, str):
        return parsed_sweep(sweep)
    if isinstance(sweep, Mapping) and len(sweep) == 1:
        ((parameter, values),) = sweep.items()
        if isinstance(values, Iterable):
            return str(parameter), values.split(",") if isinstance(values, str) else values
    raise InputError('A sweep is one parameter and its values, such as {"ratio": [3, 4, 5]}.')
