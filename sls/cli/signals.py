"""What Ctrl-C does, which depends on whether there is anything to lose."""

import signal
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any


@contextmanager
def handling(number: int, handler: Any) -> Iterator[None]:
    previous = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, previous)


def ending_at_once() -> AbstractContextManager[None]:
    """For work that writes nothing. Python would first wait for the compiler or for NumPy."""
    return handling(signal.SIGINT, signal.SIG_DFL)
