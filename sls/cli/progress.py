"""What the long commands share: a progress bar, and a prompt end at Ctrl-C."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from rich.progress import Progress

INTERRUPTED = 128 + signal.SIGINT

Jobs = Annotated[int | None, typer.Option(metavar="N", help="Threads. Default: one a core.")]


def progress_bar() -> "Progress":
    """On standard error, and only if that is a terminal."""
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
        disable=not sys.stderr.isatty(),
    )


@contextmanager
def ending_at_interrupt(farewell: str) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        sys.stdout.flush()
        print(farewell, file=sys.stderr, flush=True)
        os._exit(INTERRUPTED)  # a thread may be deep in the compiler, where a tidy exit can crash
