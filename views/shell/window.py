"""The browser's window: its address, what it remembers, and the visitor's coming and going."""

import secrets
from typing import Any

import param

from views.assets import source
from views.figures.appearance import Appearance
from views.parts.panel_bases import Channel
from views.parts.view import View
from views.shell import links
from views.shell.sockets import send_without_delay
from views.shell.workbench import Workbench
from views.state.kept_work import KEPT, SavedWork
from views.state.work import irreplaceable
from views.tabs.lessons.state import LessonState

GONE = (
    "The server no longer has {}. It keeps an absent visitor's work for an hour, unless it "
    "restarts or runs short of memory."
)
BATCH_GONE = "Your batch's results were not kept. The same batch gives the same results again."
MOVED = "Your work is now open in another tab."


class WindowChannel(Channel):
    _esm = source("shell/window.js")

    state = param.Dict({}, doc="The address, the appearance, and what a reload will need.")
    idle = param.List(doc="The answer to a ping: its number, and the count of updates so far.")


class Window(View):
    watches = ("run", "cursor", "branches", "tab", "appearance", "has_batch")
    layout: WindowChannel

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench, self._secret, self._closing_message = workbench, "", ""
        self.layout = WindowChannel()
        self.on_message(self.layout, self._on_browser_message)
        self.store.shared(LessonState).param.watch(self.refresh, "prepared")

    def update(self) -> None:
        store = self.store
        if self._secret:
            self.layout.state = {
                "address": store.has_run and links.query_of(store),
                "secret": self._secret,
                "work": store.has_run and links.unlinked_work(store),
                "batch": store.has_batch,
                "theme": store.appearance.theme,
                "projector": "on" if store.appearance.is_projected else "off",
                "closing_message": self._closing_message,
            }

    async def _on_browser_message(self, message: dict[str, Any]) -> None:
        match message:
            case {"query": str(query), "secret": str(secret), "work": str(work)}:
                if not self._secret:
                    await self._on_arrival(message, query, secret, work)
            case {"large": bool(is_large)}:
                self.store.appearance = self.store.appearance._replace(is_large_screen=is_large)
            case {"ping": int(number)}:
                tasks = self.store.tasks
                await tasks.until_idle()
                tasks.schedule_update(
                    lambda: self.layout.param.update(idle=[number, tasks.updates])
                )

    async def _on_arrival(
        self, message: dict[str, Any], query: str, secret: str, lost: str
    ) -> None:
        store = self.store
        send_without_delay(store.tasks.session)
        theme = "dark" if message["theme"] == "dark" else "light"
        store.appearance = Appearance(theme, message["projector"] == "on", bool(message["large"]))
        work = KEPT.take(secret)
        self._secret = secret if work else secrets.token_urlsafe()
        KEPT.register(self._secret, self._hand_over)
        store.tasks.spawn(self._leave_when_disconnected())
        self.refresh()
        if work:
            await work.restore(store)
            await links.reopen_lesson(store, self._workbench.settings, query)
        else:
            await links.follow(store, self._workbench.settings, query)
        losses = [GONE.format(lost[:300])] if lost and not work else []
        if losses := losses + [BATCH_GONE] * bool(message.get("batch")):
            store.tasks.notify(" ".join(losses), is_error=True)

    def _work(self) -> SavedWork | None:
        """None if the address alone brings it all back."""
        store = self.store
        has_more = store.has_run and (links.unlinked_work(store) or irreplaceable(store.earlier))
        return SavedWork.of(store) if has_more else None

    def _hand_over(self) -> SavedWork | None:
        """To the page that a reload has opened, or a copy of this tab."""
        if work := self._work():
            self._closing_message = MOVED
            self.refresh()
            self.store.tasks.close()
        return work

    async def _leave_when_disconnected(self) -> None:
        try:
            await self.store.tasks.until_disconnected()
        finally:
            if not self._closing_message:
                self._closing_message = "This page has been closed."
                KEPT.put(self._secret, self._work())
                self.store.tasks.close()
