"""A handle on slow work, shared by the thread that does it and the one that waits."""

from collections.abc import Callable


class Job:
    """Work that is cancelled stops soon, and returns what it has."""

    def __init__(self, on_progress: Callable[[float, str], None] | None = None) -> None:
        self.cancelled = False
        self.share, self.doing = 0.0, ""
        self._on_progress = on_progress

    def cancel(self) -> None:
        self.cancelled = True

    def report(self, share: float, doing: str) -> None:
        self.share, self.doing = min(share, 1.0), doing
        if self._on_progress:
            self._on_progress(self.share, doing)
