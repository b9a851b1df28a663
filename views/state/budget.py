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
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.sharedctypes import RawArray

import psutil

from sls import InputError
from sls.experiments import machine
from sls.model.limits import MEGABYTE

GIGABYTE = 1024 * MEGABYTE
SMALL = 4 * MEGABYTE  # always granted, so that a newcomer to a full server gets a small run
COLLECTION_INTERVAL = 2  # seconds between garbage collections, which hold everybody up
PUBLISH_INTERVAL = 0.25  # seconds between a worker's reports to the others
WAIT_SECONDS = 1.5  # long enough for the others to notice, and to collect their garbage


class ServerFull(InputError):
    def __init__(self, wanted: int, limit: float) -> None:
        super().__init__(
            f"The server has no room for this: it needs {math.ceil(wanted / MEGABYTE):,} MB more, "
            f"and all visitors share {limit / GIGABYTE:.3g} GB. Try something smaller, or try "
            "again later."
        )


class Usage:
    """In memory that forked workers share. Each writes only its own items, so it needs no lock."""

    def __init__(self, workers: int) -> None:
        self.bytes = RawArray("q", workers)  # with those that it has claimed
        self.is_waiting = RawArray("b", workers)  # for the others to free some


class MemoryBudget:
    """It has no limit until a server gives it one: a notebook's memory is its owner's business."""

    def __init__(self) -> None:
        self.limit = math.inf
        self._evict: Callable[[], bool] = lambda: False
        self._before = 0
        self._claims: dict[threading.Thread, int] = {}  # granted, and perhaps not allocated yet
        self._usage: Usage | None = None
        self._worker = 0
        self._collected = self._waited = -math.inf
        self._lock = threading.Lock()

    def start(self, gigabytes: float | None, evict: Callable[[], bool]) -> None:
        """`evict` frees some of this process's memory, and returns False if it cannot."""
        self.limit = machine.memory() / 2 if gigabytes is None else gigabytes * GIGABYTE
        self._evict, self._before = evict, _resident()

    def share(self, usage: Usage, worker: int) -> None:
        """With the other workers."""

        def publish_for_ever() -> None:
            while True:
                with self._lock:
                    if self._is_exceeded() and any(usage.is_waiting):
                        self._find_room()
                time.sleep(PUBLISH_INTERVAL)

        usage.is_waiting[worker] = False  # one that it replaces may have died waiting
        self._usage, self._worker, self._before = usage, worker, _resident()
        threading.Thread(target=publish_for_ever, daemon=True).start()

    def claim(self, size: int) -> None:
        """Raise ServerFull, unless this thread may allocate so many bytes."""
        if size <= SMALL or self.limit == math.inf:
            return
        with self._lock:
            # It is published before it is checked, so two workers never get the same room.
            self._claims[threading.current_thread()] = size
            if size > self.limit or not (self._find_room() or self._wait_for_room()):
                del self._claims[threading.current_thread()]
                self._total()
                raise ServerFull(size, self.limit)

    def _find_room(self) -> bool:
        if self._is_exceeded() and time.monotonic() - self._collected > COLLECTION_INTERVAL:
            self._collect()
        while (is_exceeded := self._is_exceeded()) and self._evict():
            self._collect()
        return not is_exceeded

    def _wait_for_room(self) -> bool:
        """Give the other workers a moment to free some, unless they have just had one."""
        if self._usage and time.monotonic() - self._waited > COLLECTION_INTERVAL:
            self._usage.is_waiting[self._worker] = True
            time.sleep(WAIT_SECONDS)
            self._usage.is_waiting[self._worker], self._waited = False, time.monotonic()
        return not self._is_exceeded()

    def _is_exceeded(self) -> bool:
        return self._total() > self.limit

    def _total(self) -> int:
        """Of all workers. This one's share is published on the way."""
        self._claims = {thread: size for thread, size in self._claims.items() if thread.is_alive()}
        own = _resident() - self._before + sum(self._claims.values())
        if self._usage is None:
            return own
        self._usage.bytes[self._worker] = own
        return int(sum(self._usage.bytes))

    def _collect(self) -> None:
        gc.collect()
        if sys.platform == "linux":
            with suppress(AttributeError):  # only glibc has it, and keeps freed pages without it
                ctypes.CDLL(None).malloc_trim(0)
        self._collected = time.monotonic()


def _resident() -> int:
    return int(psutil.Process().memory_info().rss)


BUDGET = MemoryBudget()
