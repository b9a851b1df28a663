"""Short runs in forked processes. They are mostly set-up in Python, which holds the GIL.

Neither pool of the standard library will do. `multiprocessing.Pool` hangs when a worker dies.
`ProcessPoolExecutor` cannot kill its workers before Python 3.14, and leaves them running when its
parent is killed. Both return a chunk of tasks only as a whole, so one long run would hold back
finished rows.
"""

import multiprocessing
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, suppress
from itertools import chain, islice
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from sls.algorithms import Family, family_of
from sls.experiments.batch import Batch, Task, algorithm_of
from sls.experiments.row import Row, StopCheck
from sls.experiments.threads import POLL_SECONDS, in_threads, job_count

Work = Callable[[Task, StopCheck], Row]

SHORT = 0.01  # mean seconds of search, under which threads mostly contend for the GIL
TRIAL_RUNS = 16  # to judge that by
MIN_RUNS = 100  # in a batch that is worth forking for


def run_in_parallel(
    work: Work, batch: Batch, tasks: Iterator[Task], jobs: int | None, stop: threading.Event | None
) -> Generator[Row, None, None]:
    """Rows as they finish: from threads, until the runs prove short, and then from processes."""
    jobs = job_count(jobs)
    if jobs > 1 and len(batch) >= MIN_RUNS and _may_fork(batch):
        yield from _until_short(work, batch, tasks, jobs, stop)
        if (first := next(tasks, None)) is None:
            return
        tasks = chain([first], tasks)
        done: set[Task] = set()
        yield from _in_processes(work, tasks, jobs, stop, done)
        # Each worker consumed its own copy of `tasks`. Failed tasks are retried here.
        tasks = (task for task in tasks if task not in done)
    yield from in_threads(work, tasks, jobs, stop)


def _may_fork(batch: Batch) -> bool:
    """Not in a server's threads, nor with a plugin, whose side effects would be lost."""
    has_plugin = any(family_of(type(algorithm_of(a))) == Family.OWN for a in batch.algorithms)
    is_main = threading.current_thread() is threading.main_thread()
    is_free = is_main and not multiprocessing.current_process().daemon
    return sys.platform == "linux" and is_free and not has_plugin


def _until_short(
    work: Work, batch: Batch, tasks: Iterator[Task], jobs: int, stop: threading.Event | None
) -> Generator[Row, None, None]:
    """Every algorithm has run when it returns, so no worker needs the compiler."""
    untried, runs, seconds = set(batch.algorithms), 0, 0.0

    def next_task() -> Task | None:
        is_short = not untried and runs >= TRIAL_RUNS and seconds < SHORT * runs
        return None if is_short else next(tasks, None)

    with closing(in_threads(work, iter(next_task, None), jobs, stop)) as rows:
        for row in rows:
            untried.discard(row.algorithm)
            runs, seconds = runs + 1, seconds + row.seconds
            yield row


def _in_processes(
    work: Work, tasks: Iterator[Task], jobs: int, stop: threading.Event | None, done: set[Task]
) -> Generator[Row, None, None]:
    context = multiprocessing.get_context("fork")
    workers: list[BaseProcess] = []
    pipes: list[Connection] = []
    try:
        with suppress(OSError):  # if forking fails, use fewer workers, or none
            taken = context.Value("q", 0)
            while len(workers) < jobs and not (stop and stop.is_set()):
                reading, writing = context.Pipe(duplex=False)
                arguments = work, tasks, taken, writing, [*pipes, reading]
                worker = context.Process(target=_worker_main, args=arguments, daemon=True)
                with writing:
                    worker.start()
                workers.append(worker)
                pipes.append(reading)
        while pipes and not (stop and stop.is_set()):
            for pipe in list[Any](wait(pipes, POLL_SECONDS)):
                try:
                    rows = pipe.recv()
                except (EOFError, OSError):
                    pipes.remove(pipe)
                    continue
                done.update(row.task for row in rows)
                yield from rows
    finally:
        for each in workers:
            each.kill()
            each.join()


def _worker_main(
    work: Work, tasks: Iterator[Task], taken: Any, pipe: Connection, others: list[Connection]
) -> None:
    """Take the next unclaimed task, again and again, and send the rows in batches."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    for other in others:
        other.close()  # so that sending fails once the parent is gone
    rows: list[Row] = []
    sent_at, passed = time.monotonic(), 0

    def check_stop() -> None:
        nonlocal rows, sent_at
        if time.monotonic() - sent_at > POLL_SECONDS:
            pipe.send(rows)
            rows, sent_at = [], time.monotonic()

    with suppress(Exception):
        while True:
            with taken.get_lock():
                index, taken.value = taken.value, taken.value + 1
            task = next(islice(tasks, index - passed, None), None)
            if task is None:
                break
            row, passed = work(task, check_stop), index + 1
            rows.append(row)
            check_stop()
        pipe.send(rows)
