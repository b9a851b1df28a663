"""Handling of Ctrl-C, which depends on whether there are results to save."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from sls.run import Run

EXIT_CODE = 128 + signal.SIGINT
INTERRUPTED = "It was interrupted."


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
    try:
        yield
    except KeyboardInterrupt:
        sys.stdout.flush()
        print(message, file=sys.stderr, flush=True)
        os._exit(EXIT_CODE)  # a thread may be deep in the compiler, where a tidy exit can crash


def advance_until_interrupted(run: Run, steps: int, timeout: float | None) -> None:
    """Ctrl-C ends the search between two steps, so that the run is whole and can be reported."""

    def stop(*_: Any) -> None:
        run.stopped = INTERRUPTED

    with signal_handler(signal.SIGINT, stop), signal_handler(signal.SIGTERM, stop):
        run.advance(steps, timeout=timeout)
