"""Getting the last patch out to the browser.

Workaround (Panel 1.9): while a socket is busy, Panel queues what is written to it. If its sender
ends just then, the queue stands still until the next patch. So empty patches follow the last one.
"""

import asyncio

import panel as pn
from bokeh.document import Document
from bokeh.document.events import MessageSentEvent

DELAYS = (1.0, 8.0)  # seconds before each, since an empty patch may itself be left in the queue


class QueueFlusher:
    def __init__(self, session: Document) -> None:
        self._session = session
        self._task: asyncio.Task[None] | None = None

    def restart(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = asyncio.create_task(self._flush_repeatedly())

    async def _flush_repeatedly(self) -> None:
        for delay in DELAYS:
            await asyncio.sleep(delay)
            if self._session.session_context:  # the visitor may have left
                self._session.add_next_tick_callback(self._flush)

    def _flush(self) -> None:
        with pn.io.hold(self._session):
            self._session.callbacks.trigger_on_change(MessageSentEvent(self._session, "flush", ""))
