"""The served page: a workbench that has the window, and its address, to itself."""

import gc
import json
import secrets
import sys
from functools import cache
from typing import Any

import panel as pn
import param

from views.assets import source
from views.figures.look import Look
from views.figures.palette import css_variables
from views.parts.view import View
from views.shell import links, looks
from views.shell.site import Site
from views.shell.sockets import send_without_delay
from views.shell.workbench import Workbench
from views.state.budget import BUDGET
from views.state.kept_work import KEPT, Work

# After each array operation the event loop waits so long for a busy thread to let go of Python.
SWITCH_INTERVAL = 0.0002  # seconds
GONE = (
    "The server no longer has {}. It keeps an absent visitor's work for an hour, unless it "
    "restarts or runs short of memory."
)
BATCH_GONE = "Your batch's results were not kept. The same batch gives the same results again."
MOVED = "Your work is now open in another tab."


def page(site: Site | None = None) -> pn.Template:
    _share_the_process(site.memory if site else None)
    template = pn.Template(source("shell/page.jinja"))
    template.add_variable("themes", {name: css_variables(name) for name in ("light", "dark")})
    workbench = ServedWorkbench(link=None, site=site, css="whole-page", sizing_mode="stretch_both")
    template.add_panel("workbench", workbench)
    template.add_panel("window", Window(workbench))
    return template


@cache
def _share_the_process(gigabytes: float | None) -> None:
    gc.freeze()  # Bokeh collects garbage whenever a visitor leaves, and need not search the modules
    BUDGET.start(gigabytes, KEPT.spare)
    sys.setswitchinterval(SWITCH_INTERVAL)


class ServedWorkbench(Workbench):
    has_address = True


class WindowLine(pn.custom.JSComponent):
    _esm = source("shell/window.js")

    state = param.String(doc="JSON: the address, the look, and what a reload will need.")


class Window(View):
    """The browser's window: its address, what it remembers, and its coming and going."""

    follows = ("run", "cursor", "branches", "tab", "look", "has_batch")

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench, self._secret, self._farewell = workbench, "", ""
        self.layout = WindowLine(width=0, height=0, margin=0)
        self.layout.on_msg(lambda event: self.store.workplace.act(self._hear, event.data))

    def update(self) -> None:
        store = self.store
        if self._secret:
            self.layout.state = json.dumps(
                {
                    "address": store.run and links.query_of(store),
                    "secret": self._secret,
                    "work": store.run and links.beyond_the_link(store),
                    "batch": store.has_batch,
                    "theme": store.look.theme,
                    "projector": "on" if store.look.is_projected else "off",
                    "farewell": self._farewell,
                }
            )

    async def _hear(self, message: dict[str, Any]) -> None:
        match message:
            case {"query": str(query), "secret": str(secret), "work": str(work)}:
                if not self._secret:
                    await self._arrive(message, query, secret, work)
            case {"large": bool(is_large)}:
                self.store.look = looks.fitted(self.store.look, is_large)

    async def _arrive(self, message: dict[str, Any], query: str, secret: str, lost: str) -> None:
        store = self.store
        send_without_delay()
        theme = "dark" if message["theme"] == "dark" else "light"
        look = Look(theme, is_projected=message["projector"] == "on")
        store.look, work = looks.fitted(look, bool(message["large"])), KEPT.take(secret)
        self._secret = secret if work else secrets.token_urlsafe()
        KEPT.attend(self._secret, self._hand_over)
        store.spawn(self._leave_when_disconnected())
        self.refresh()
        if work:
            await work.restore(store)
        else:
            await links.follow(store, self._workbench.site, query)
        losses = [GONE.format(lost[:300])] if lost and not work else []
        if losses := losses + [BATCH_GONE] * bool(message.get("batch")):
            store.tell(" ".join(losses), is_error=True)

    def _work(self) -> Work | None:
        """None if the address alone brings it all back."""
        store = self.store
        return Work.of(store) if store.run and links.beyond_the_link(store) else None

    def _hand_over(self) -> Work | None:
        """To the page that a reload has opened, or a copy of this tab."""
        if work := self._work():
            self._farewell = MOVED
            self.refresh()
            self.store.workplace.close()
        return work

    async def _leave_when_disconnected(self) -> None:
        try:
            await self.store.workplace.until_disconnected()
        finally:
            if not self._farewell:
                self._farewell = "This page has been closed."
                KEPT.put(self._secret, self._work())
                self.store.workplace.close()
