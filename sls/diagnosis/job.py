"""A handle on slow work, shared by the thread that does it and the one that waits."""

import threading
from collections.abc import Callable


class Job:
    """Work that is cancelled stops soon, and returns what it has.

    `on_progress` gets the share that is done, and what is being done. Setting `stop` cancels too.
    """

    def __init__(
        self,
        on_progress: Callable[[float, str], object] | None = None,
        stop: threading.Event | None = None,
    ) -> None:
        self._on_progress, self._stop = on_progress, stop or threading.Event()

    @property
    def cancelled(self) -> bool:
        return self._stop.is_set()

    def cancel(self) -> None:
        self._stop.set()

    def report(self, share: float, doing: str) -> None:
        if self._on_progress:
            self._on_progress(min(share, 1.0), doing)
