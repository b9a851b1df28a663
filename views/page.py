"""The page as a Panel component: the line between a browser and its `Session`."""

import asyncio
from typing import Any

import panel as pn

from sls import limits
from views.assets import page_script
from views.session import Session
from views.site import Site


class Page(pn.custom.JSComponent):
    """Flipscope, for one visitor."""

    _esm = page_script(MOST_UPLOAD_BYTES=limits.FILE_BYTES)

    def __init__(self, site: Site | None = None) -> None:
        super().__init__(width=0, height=0, margin=0)
        self._site = site or Site()
        self._session: Session | None = None
        self._loop: asyncio.AbstractEventLoop | None = None
        self.on_msg(self._receive)
        pn.state.on_session_destroyed(self._end)

    async def _receive(self, event: Any) -> None:
        """Being async, this is called on the event loop even if Panel is run with threads."""
        if self._session is None:
            self._session = Session(self._site, self._send_msg)
            self._loop = asyncio.get_running_loop()
        self._session.receive(event.data)

    def _end(self, _context: Any) -> None:
        if self._session and self._loop:
            self._loop.call_soon_threadsafe(self._session.store.close)
        self._session = None
