"""One limit on the memory of all visitors together.

It counts what the process really holds, so formulas, runs, maps and kept work need no bookkeeping.
Work says beforehand what it is about to allocate, through `sls.model.job.checkpoint`.
"""

import ctypes
import gc
import math
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

import psutil

from sls import InputError
from sls.experiments import machine
from sls.model.limits import MEGABYTE

GIGABYTE = 1024 * MEGABYTE
SMALL = 4 * MEGABYTE  # always granted, so that a newcomer to a full server gets a small run
COLLECTION_INTERVAL = 2  # seconds between garbage collections, which hold everybody up


class ServerFull(InputError):
    def __init__(self, wanted: int, limit: float) -> None:
        super().__init__(
            f"The server has no room for this: it needs {math.ceil(wanted / MEGABYTE):,} MB more, "
            f"and all visitors share {limit / GIGABYTE:.3g} GB. Try something smaller, or try "
            "again later."
        )


class MemoryBudget:
    """It has no limit until a server gives it one: a notebook's memory is its owner's business."""

    def __init__(self) -> None:
        self.limit = math.inf
        self._evict: Callable[[int], bool] = lambda _: False
        self._before = 0
        self._claims: dict[threading.Thread, int] = {}  # granted, and perhaps not allocated yet
        self._collected = -math.inf
        self._lock = threading.Lock()

    def start(self, gigabytes: float | None, evict: Callable[[int], bool]) -> None:
        """`evict` frees about so many bytes of absent visitors' work, if there are any."""
        self.limit = machine.memory() / 2 if gigabytes is None else gigabytes * GIGABYTE
        self._evict, self._before = evict, _resident()

    def claim(self, size: int) -> None:
        """Raise ServerFull, unless this thread may allocate so many bytes."""
        if size <= SMALL or self.limit == math.inf:
            return
        with self._lock:
            me = threading.current_thread()
            self._claims = {t: n for t, n in self._claims.items() if t.is_alive() and t is not me}
            if size > self.limit or not self._find_room(size):
                raise ServerFull(size, self.limit)
            self._claims[me] = size

    def _find_room(self, size: int) -> bool:
        if self._shortfall(size) and time.monotonic() - self._collected > COLLECTION_INTERVAL:
            self._collect()
        while (shortfall := self._shortfall(size)) and self._evict(shortfall):
            self._collect()
        return not shortfall

    def _shortfall(self, size: int) -> int:
        used = _resident() - self._before + sum(self._claims.values())
        return max(math.ceil(used + size - self.limit), 0)

    def _collect(self) -> None:
        gc.collect()
        if sys.platform == "linux":
            with suppress(AttributeError):  # only glibc has it, and keeps freed pages without it
                ctypes.CDLL(None).malloc_trim(0)
        self._collected = time.monotonic()


def _resident() -> int:
    return int(psutil.Process().memory_info().rss)


BUDGET = MemoryBudget()
