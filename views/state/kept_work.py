"""Visitors' work, kept past the end of their sessions under a secret that the browser holds."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from views.state.jobs import PageJob
from views.state.store import Store
from views.state.work import Work

KEPT_SECONDS = 3600
VIEW = ("earlier", "window", "seed", "tab")  # the store's parameters that come back with the runs


@dataclass(frozen=True)
class SavedWork:
    """What a reload brings back."""

    work: Work
    view: dict[str, Any]
    jobs: list[PageJob]  # they may be adding steps still

    @classmethod
    def of(cls, store: Store) -> "SavedWork":
        view = {name: getattr(store, name) for name in VIEW}
        return cls(store.work, view, store.tasks.running_jobs)

    @property
    def nbytes(self) -> int:
        return sum(work.nbytes for work in (self.work, *self.view["earlier"]))

    async def restore(self, store: Store) -> None:
        while any(job.is_running for job in self.jobs):
            await asyncio.sleep(0.05)
        store.param.update(tab=self.view["tab"], branches=self.work.branches)
        store.show(self.work.run, self.work.cursor, as_branch=True)
        store.param.update(self.view, zoom=self.work.zoom)


class KeptWork:
    def __init__(self) -> None:
        self._present: dict[str, Callable[[], SavedWork | None]] = {}
        self._absent: dict[str, SavedWork] = {}  # the longest absent first
        self._expiries: dict[str, asyncio.TimerHandle] = {}

    def register(self, secret: str, hand_over: Callable[[], SavedWork | None]) -> None:
        """A page has this secret. The server may not notice when its connection drops."""
        self._present[secret] = hand_over

    def put(self, secret: str, work: SavedWork | None) -> None:
        self._present.pop(secret, None)
        if work:
            loop, self._absent[secret] = asyncio.get_running_loop(), work
            self._expiries[secret] = loop.call_later(KEPT_SECONDS, self.take, secret)

    def take(self, secret: str) -> SavedWork | None:
        if secret in self._present:
            return self._present[secret]()
        if expiry := self._expiries.pop(secret, None):
            expiry.cancel()
        return self._absent.pop(secret, None)

    def evict(self, size: int) -> bool:
        """Drop about so many bytes, from any thread. Returns False if nothing is kept."""
        secrets = list(self._absent)
        for secret in secrets:
            if size > 0 and (work := self._absent.pop(secret, None)):
                size -= work.nbytes
        return bool(secrets)


KEPT = KeptWork()
