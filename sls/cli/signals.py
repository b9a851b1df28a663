"""Handling of Ctrl-C and SIGTERM, which depends on whether there are results to save."""

import math
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any, TypeVar

from sls.model.job import Cancelled, Job
from sls.run import Run

Result = TypeVar("Result")

EXIT_CODE = 128 + signal.SIGINT
INTERRUPTED = "It was interrupted."
EXIT_SECONDS = 5  # that a command has for its way out, before Ctrl-C counts again


@contextmanager
def signal_handler(number: int, handler: Any) -> Iterator[None]:
    previous = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, previous)


def kill_on_interrupt() -> AbstractContextManager[None]:
    """For work that writes nothing. Python would first wait for the compiler or for NumPy."""
    return signal_handler(signal.SIGINT, signal.SIG_DFL)


@contextmanager
def exit_on_interrupt(message: str) -> Iterator[None]:
    """For work that has files to close, or findings to print, on its way out."""
    ignored_until = -math.inf

    def interrupt(*_: Any) -> None:
        nonlocal ignored_until
        if time.monotonic() > ignored_until:
            ignored_until = time.monotonic() + EXIT_SECONDS
            raise KeyboardInterrupt

    with signal_handler(signal.SIGINT, interrupt):
        try:
            yield
        except KeyboardInterrupt:
            sys.stdout.flush()
            print(message, file=sys.stderr, flush=True)
            os._exit(EXIT_CODE)  # a thread may be deep in the compiler, where a tidy exit can crash


@contextmanager
def hold_interrupts(run: Run | None = None) -> Iterator[list[int]]:
    """Signals are only listed. They end the run's search between two steps, and nothing else."""
    received: list[int] = []

    def note(number: int, _frame: Any) -> None:
        received.append(number)
        if run and run.can_advance:
            run.stopped = INTERRUPTED

    with signal_handler(signal.SIGINT, note), signal_handler(signal.SIGTERM, note):
        yield received


@contextmanager
def defer_interrupts() -> Iterator[None]:
    """For writing results. A signal takes effect once they are whole."""
    with hold_interrupts() as received:
        yield
        sys.stdout.flush()
    if received:
        signal.raise_signal(received[0])


def unless_interrupted(work: Callable[[], Result]) -> Result | None:
    """For slow work that can be done without. A signal ends it at its next checkpoint."""

    class UntilInterrupted(Job):
        def checkpoint(self, needed_bytes: int) -> None:
            if received:
                raise Cancelled

    with hold_interrupts() as received, suppress(Cancelled):
        return UntilInterrupted().run(work)
    return None
