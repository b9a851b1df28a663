"""One limit on the memory of all visitors together, whichever worker serves them.

It counts what the processes really hold, so formulas, runs and maps need no bookkeeping.
Work says beforehand what it is about to allocate, through `sls.model.job.checkpoint`.
"""

import ctypes
import gc
import math
import sys
import threading
import time
from collections.abc import Callable, MutableSequence
from contextlib import suppress

import psutil

from sls import InputError
from sls.experiments import machine
from sls.model.limits import MEGABYTE

GIGABYTE = 1024 * MEGABYTE
SMALL = 4 * MEGABYTE  # always granted, so that a newcomer to a full server gets a small run
COLLECTION_INTERVAL = 2  # seconds between garbage collections, which hold everybody up
PUBLISH_INTERVAL = 0.25  # seconds between a worker's reports to the others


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
        self._evict: Callable[[], bool] = lambda: False
        self._before = 0
        self._claims: dict[threading.Thread, int] = {}  # granted, and perhaps not allocated yet
        self._used: MutableSequence[int] = [0]  # by each worker, with its claims
        self._worker = 0
        self._collected = -math.inf
        self._lock = threading.Lock()

    def start(self, gigabytes: float | None, evict: Callable[[], bool]) -> None:
        """`evict` frees some of this process's memory, and returns False if it cannot."""
        self.limit = machine.memory() / 2 if gigabytes is None else gigabytes * GIGABYTE
        self._evict, self._before = evict, _resident()

    def share(self, used: MutableSequence[int], worker: int) -> None:
        """With other workers. `used` is in shared memory, and each writes only its own item."""

        def publish_for_ever() -> None:
            while True:
                with self._lock:
                    self._publish()
                time.sleep(PUBLISH_INTERVAL)

        self._used, self._worker, self._before = used, worker, _resident()
        threading.Thread(target=publish_for_ever, daemon=True).start()

    def claim(self, size: int) -> None:
        """Raise ServerFull, unless this thread may allocate so many bytes."""
        if size <= SMALL or self.limit == math.inf:
            return
        with self._lock:
            # It is published before it is checked, so two workers never get the same room.
            self._claims[threading.current_thread()] = size
            if size > self.limit or not self._find_room():
                del self._claims[threading.current_thread()]
                self._publish()
                raise ServerFull(size, self.limit)

    def _find_room(self) -> bool:
        if self._is_exceeded() and time.monotonic() - self._collected > COLLECTION_INTERVAL:
            self._collect()
        while (is_exceeded := self._is_exceeded()) and self._evict():
            self._collect()
        return not is_exceeded

    def _is_exceeded(self) -> bool:
        self._publish()
        return sum(self._used) > self.limit

    def _publish(self) -> None:
        self._claims = {thread: size for thread, size in self._claims.items() if thread.is_alive()}
        self._used[self._worker] = _resident() - self._before + sum(self._claims.values())

    def _collect(self) -> None:
        gc.collect()
        if sys.platform == "linux":
            with suppress(AttributeError):  # only glibc has it, and keeps freed pages without it
                ctypes.CDLL(None).malloc_trim(0)
        self._collected = time.monotonic()


def _resident() -> int:
    return int(psutil.Process().memory_info().rss)


BUDGET = MemoryBudget()
