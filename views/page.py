"""The page as a Panel component: the line between a browser and its `Session`."""

import asyncio
from contextlib import suppress
from functools import partial
from typing import Any

import panel as pn
from panel.models.esm import DataEvent, ESMEvent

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
        pn.state.on_session_destroyed(self._end)

    def _server_event(self, document: Any, event: Any) -> None:
        """Bokeh calls this on the event loop. Panel's way on to `on_msg` takes milliseconds."""
        if not isinstance(event, DataEvent):
            return
        if self._session is None:
            self._session = Session(self._site, partial(self._send, document))
            self._loop = asyncio.get_running_loop()
            _send_without_delay(document)
        self._session.receive(event.data)

    def _send(self, document: Any, frame: dict[str, Any]) -> None:
        """Through Bokeh's queue. Panel's `_send_msg` can strand the second of two messages."""
        for model, _ in self._models.values() if self._session else ():
            event = ESMEvent(model=model, data=frame)
            document.add_next_tick_callback(partial(document.callbacks.send_event, event))

    def _end(self, _context: Any) -> None:
        if self._session and self._loop:
            self._loop.call_soon_threadsafe(self._session.store.close)
        self._session = None


def _send_without_delay(document: Any) -> None:
    """Bokeh writes a message in three parts, and TCP would hold the last back for 40 ms.

    There is no public way to the socket. Where this one is closed, the page is only slower.
    """
    with suppress(AttributeError):
        for connection in document.session_context.session._subscribed_connections:
            connection._socket.set_nodelay(True)
