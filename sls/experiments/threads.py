"""Work on all the cores of this machine. Kernels release the GIL, so threads are enough."""

import queue
import threading
from collections.abc import Callable, Generator, Iterable
from contextvars import copy_context
from typing import Any, TypeVar

from sls.experiments import machine
from sls.experiments.row import StopCheck
from sls.model.checks import whole_number
from sls.model.job import CURRENT_JOB, Cancelled

Item = TypeVar("Item")
Result = TypeVar("Result")

MAX_THREADS = 1024
POLL_SECONDS = 0.05  # between checks for cancellation


def cores() -> int:
    """How many cores the current job, or else this process, may use."""
    if (job := CURRENT_JOB.get()) and job.cores:
        return job.cores
    return machine.cores()


def job_count(jobs: int | None) -> int:
    return cores() if jobs is None else whole_number(jobs, "The jobs", MAX_THREADS, 1)


def in_threads(
    work: Callable[[Item, StopCheck], Result],
    items: Iterable[Item],
    jobs: int | None = None,
    stop: threading.Event | None = None,
) -> Generator[Result, None, None]:
    """Results as they finish. Setting `stop`, or closing the generator, cancels the rest.

    The threads are daemons and are not waited for, unlike those of a `ThreadPoolExecutor`: one
    that is compiling calls no `check_stop` for seconds, and must not hold up Ctrl-C.
    """
    running = job_count(jobs)
    remaining, taking, is_closed = iter(items), threading.Lock(), threading.Event()
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def check_stop() -> None:
        if is_closed.is_set() or (stop and stop.is_set()):
            raise Cancelled

    def worker_main() -> None:
        try:
            while True:
                check_stop()
                with taking:
                    item = next(remaining)
                finished.put(work(item, check_stop))
        except BaseException as error:  # every thread ends by posting an exception
            finished.put(error)

    try:
        for _ in range(running):
            context = copy_context()  # with the current job
            threading.Thread(
                None, context.run, "flipscope batch", [worker_main], daemon=True
            ).start()
        while running and not (stop and stop.is_set()):
            try:
                result = finished.get(timeout=POLL_SECONDS)
            except queue.Empty:
                continue
            if isinstance(result, StopIteration | Cancelled):
                running -= 1
            elif isinstance(result, BaseException):
                raise result
            else:
                yield result
    finally:
        is_closed.set()
