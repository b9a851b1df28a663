"""The browser's window: its address, what it remembers, and the visitor's coming and going."""

import time
from typing import Any

import param

from sls.model.job import Cancelled
from views.assets import source
from views.figures.appearance import Appearance
from views.parts.panel_bases import Channel
from views.parts.view import View
from views.shell import links
from views.shell.sockets import send_without_delay
from views.shell.workbench import Workbench
from views.state.budget import ServerFull
from views.state.kept_files import server_files
from views.state.kept_work import KEPT_PARAMETERS, KeptWork
from views.state.work import irreplaceable
from views.tabs.lessons.state import LessonState

GONE = (
    "The server no longer has {}. It keeps an absent visitor's work for an hour, while it has room."
)
NO_ROOM = "The server is too full to open your work again just now. Reload in a minute."
BATCH_GONE = "Your batch's results were not kept. The same batch gives the same results again."
RENEWAL_INTERVAL = 300  # seconds


class WindowChannel(Channel):
    _esm = source("shell/window.js")

    state = param.Dict({}, doc="The address, the appearance, and what a reload will need.")
    idle = param.List(doc="The answer to a ping: its number, and the count of updates so far.")


class Window(View):
    watches = (*KEPT_PARAMETERS, "appearance", "has_batch")
    layout: WindowChannel

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench, self._has_arrived, self._closing_message = workbench, False, ""
        self._kept = KeptWork(self.store, server_files())
        self.layout = WindowChannel()
        self.on_message(self.layout, self._on_browser_message)
        self.store.shared(LessonState).param.watch(self.refresh, "prepared")

    def update(self) -> None:
        store = self.store
        if not self._has_arrived:
            return
        unlinked = store.has_run and links.unlinked_work(store)
        self.layout.state = {
            "address": store.has_run and links.query_of(store),
            "secret": self._kept.secret,
            "work": unlinked,
            "batch": store.has_batch,
            "theme": store.appearance.theme,
            "projector": "on" if store.appearance.is_projected else "off",
            "closing_message": self._closing_message,
        }
        if unlinked or irreplaceable(store.earlier):
            self._kept.save()
        else:
            self._kept.clear()

    async def _on_browser_message(self, message: dict[str, Any]) -> None:
        match message:
            case {"query": str(query), "secret": str(secret), "work": str(work)}:
                if not self._has_arrived:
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
        self._has_arrived = True
        store.tasks.spawn(self._stay_until_disconnected())
        self.refresh()
        try:
            is_restored = await self._kept.restore(secret)
        except Cancelled:
            is_restored, lost = False, ""
        except ServerFull:  # the browser keeps the earlier secret, since no run is shown
            self._closing_message = NO_ROOM
            self.refresh()
            return
        if is_restored:
            await links.reopen_lesson(store, self._workbench.settings, query)
        elif not (store.has_run or store.opening.is_running):  # or the visitor has chosen another
            await links.follow(store, self._workbench.settings, query)
        losses = [GONE.format(lost[:300])] if lost and not is_restored else []
        if losses := losses + [BATCH_GONE] * bool(message.get("batch")):
            store.tasks.notify(" ".join(losses), is_error=True)

    async def _stay_until_disconnected(self) -> None:
        tasks, renewed = self.store.tasks, time.time()  # this clock counts a laptop's sleep too
        while await tasks.stays_connected():
            if time.time() - renewed > RENEWAL_INTERVAL:
                renewed = time.time()
                tasks.call(self._kept.renew)
        tasks.call(self._kept.renew)
        self._closing_message = "This page has been closed."
        tasks.close()
