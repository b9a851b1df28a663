"""One visitor's conversation with the browser: actions come in, frames go out."""

import asyncio
import base64
import inspect
from collections.abc import Callable
from typing import Any

from sls import InputError, limits
from views import links
from views.screen import Screen
from views.shell.workbench import Workbench
from views.site import Site
from views.store import Store
from views.view import Size, Upload

FRAMES_IN_FLIGHT = 2  # any more, and Pause would wait behind a slow browser's backlog


class Session:
    def __init__(self, site: Site, send: Callable[[dict[str, Any]], None]) -> None:
        self.site, self.send = site, send
        self.store = Store(is_live=True)
        self.screen = Screen(Workbench(self.store, site))
        self._in_flight = 0
        self._is_due = self._is_stale = False
        self._upload = bytearray()
        self.store.browser_ready.set()
        self.store.param.watch(self._schedule_frame, list(self.store.param), onlychanged=False)

    def receive(self, message: dict[str, Any]) -> None:
        match message:
            case {"type": "hello", "query": str(query)}:
                self.store.spawn(links.follow(self.store, self.site, query, self._file(message)))
                self._schedule_frame()
            case {"type": "painted", "frames": int(frames)}:
                self._in_flight = max(self._in_flight - frames, 0)
                self.store.browser_ready.set()
                if self._is_stale:
                    self._schedule_frame()
            case {"type": "sizes", "sizes": dict(sizes)}:
                self._resize(sizes)
            case {"type": "chunk", "content": str(content)}:
                if len(self._upload) <= limits.FILE_BYTES:
                    self._upload += base64.b64decode(content)
            case {"type": "action", "view": str(view), "action": str(action)}:
                value = self._file(message) or message.get("value")
                self.store.spawn(self._act(view, action, value))
            case {"type": "goodbye"}:
                self.store.close()

    def _file(self, message: dict[str, Any]) -> Upload | None:
        """The chunks sent ahead of a message that names a file."""
        if "file" not in message:
            return None
        content, self._upload = bytes(self._upload), bytearray()
        return Upload(str(message["file"])[:200], content)

    async def _act(self, name: str, action: str, value: Any) -> None:
        view = self.screen.views.get(name)
        handler = getattr(view, action, None)
        if view is None or not getattr(handler, "is_action", False) or handler is None:
            return  # it was sent from a view that has since been hidden
        try:
            if isinstance(value, Upload) and len(value.content) > limits.FILE_BYTES:
                most = limits.FILE_BYTES // limits.MEGABYTE
                raise InputError(f"{value.name}: its size is past the limit of {most} MB.")
            if inspect.isawaitable(outcome := handler(value)):
                await outcome
        finally:
            if handler.redraws:
                view.redraw()

    def _resize(self, sizes: dict[str, list[int]]) -> None:
        for name, sides in sizes.items():
            if name in self.screen.views:
                self.screen.sizes[name] = Size(*(min(max(int(side), 80), 4000) for side in sides))
        self._schedule_frame()

    def _schedule_frame(self, *_changes: Any) -> None:
        """All changes in one turn of the event loop make one frame."""
        self._is_stale = True
        if not self._is_due and self._in_flight < FRAMES_IN_FLIGHT:
            self._is_due = True
            asyncio.get_running_loop().call_soon(self._send_frame)

    def _send_frame(self) -> None:
        store, orders = self.store, list(self.store.outbox)
        store.outbox.clear()
        self._is_due = self._is_stale = False
        views = self.screen.changes()
        if not views and not orders:
            return
        self._in_flight += 1
        if self._in_flight == FRAMES_IN_FLIGHT:
            store.browser_ready.clear()
        self.send(
            {
                "views": [[name, str(markup)] for name, markup in views.items()],
                "orders": [
                    o | {"content": base64.b64encode(o["content"]).decode()} for o in orders
                ],
                "address": None if store.playing or store.run is None else links.query_of(store),
            }
        )
