"""A batch on a Dask cluster. Only this file imports Dask."""

import queue
import threading
import warnings
from collections.abc import Generator, Iterable
from itertools import islice
from typing import Any

from sls.algorithms import ALGORITHMS
from sls.experiments.batch import Batch, Instance, RunOptions, Task, algorithm_of
from sls.experiments.row import Row, measure
from sls.experiments.threads import POLL_SECONDS
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import Cancelled
from sls.runs.simplification import SimplifiedFormula

try:
    import distributed
except ImportError:
    raise InputError('A cluster needs Dask. Run: pip install "dask[distributed]"') from None

CONNECT_SECONDS = 10
TASKS_PER_THREAD = 8  # submitted ahead: enough to keep a worker busy, few enough to cancel at once


def on_cluster(
    batch: Batch, tasks: Iterable[Task], address: str, stop: threading.Event | None = None
) -> Generator[Row, None, None]:
    """Rows as they finish. Dask gives the runs of a lost worker to the others."""
    with _connected(address) as client:
        _check_workers(client, batch, address)
        formulas = {name: _sent(client, formula) for name, formula in batch.instances.items()}
        remaining, pending = iter(tasks), set[Any]()
        finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        ahead = TASKS_PER_THREAD * max(sum(client.nthreads().values()), 4)
        while not (stop and stop.is_set()):
            for task in islice(remaining, ahead - len(pending)):
                future = client.submit(
                    _run, formulas[task.instance], task, batch.options_for(task), pure=False
                )
                future.add_done_callback(finished.put)
                pending.add(future)
            if not pending:
                return
            try:
                future = finished.get(timeout=POLL_SECONDS)
                row = future.result()
            except queue.Empty:
                continue
            except (distributed.KilledWorker, distributed.CancelledError, OSError) as error:
                raise InputError(f"{address}: the cluster lost a run. {error}") from None
            pending.remove(future)
            yield row


def _connected(address: str) -> Any:
    try:
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise InputError(
            f'No Dask scheduler answers at "{address}". Start one with "dask scheduler", and '
            "give the address that it prints."
        ) from None


def _check_workers(client: Any, batch: Batch, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        known = client.run(_algorithm_names)
    except TimeoutError:
        raise InputError(f'{address} has no workers. Start "dask worker {address}".') from None
    except ImportError:
        raise InputError(f"{address}: install Flipscope on the scheduler and workers.") from None
    for key in (algorithm_of(label).key for label in batch.algorithms):
        for worker, names in known.items():
            if key not in names:
                raise InputError(
                    f'The worker at {worker} has no algorithm "{key}". Install it on every '
                    "worker, or run this batch without a scheduler."
                )


def _sent(client: Any, formula: Instance) -> Any:
    """A formula on the cluster: as a task, since scattered data would die with its worker."""
    if not isinstance(formula, Formula):
        return formula  # a worker makes a recipe's formulas itself
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        costs = formula.objective.as_array() if formula.objective.has_soft else None
        if not isinstance(formula, SimplifiedFormula):
            arrays = formula.literals, formula.offsets, formula.variables
            return client.submit(
                Formula.from_arrays, *arrays, name=formula.name, costs=costs, pure=False
            )
        parts = formula.simplify, formula.literals, formula.offsets, formula.fixed
        original = _sent(client, formula.original)
        return client.submit(SimplifiedFormula.of, original, *parts, costs=costs, pure=False)


def _algorithm_names() -> list[str]:
    return list(ALGORITHMS)


def _run(formula: Instance, task: Task, options: RunOptions) -> Row:
    """On a worker. Dask cannot interrupt a thread, so the run polls for cancellation."""
    worker = distributed.get_worker()
    state = worker.state.tasks[worker.get_current_task()]

    def check_stop() -> None:
        if state.state == "cancelled":
            raise Cancelled

    return measure(formula, task, options, check_stop)
