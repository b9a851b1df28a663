"""All of Flipscope in one box: the top bar, the tabs and the dialogs."""

from typing import Any

from sls import Run
from views.parts.boxes import column, prose
from views.parts.deck import Deck
from views.parts.embeddable import Embeddable
from views.parts.messages import Messages
from views.parts.view import View
from views.shell import links
from views.shell.dialogs.stack import Dialogs
from views.shell.settings import ServerSettings
from views.shell.tabs import TABS
from views.shell.top_bar import NAME, SHEET, TopBar


class Workbench(Embeddable):
    """The whole page. It opens on `run`, or else on what a `link` such as "?seed=2" asks for.

    `run` and `step` can be set, and follow what the visitor does. Further arguments, such as
    `height`, are those of a Panel layout.
    """

    watches = ("appearance", "run", "tab", "dialog")
    has_address = False

    def __init__(
        self,
        run: Run | None = None,
        step: Any = 0,
        theme: str = "light",
        *,
        link: str | None = "",
        settings: ServerSettings | None = None,
        **layout: Any,
    ) -> None:
        super().__init__(run, step, theme)
        self.settings = settings = settings or ServerSettings()
        self._top_bar, self._messages = TopBar(self), Messages(self)
        self.tabs = Deck[str, View](
            self, lambda deck, name: TABS[name](deck, settings), page_css="padded scrolls main"
        )
        self._starting = column(prose(NAME), css="starting", sheet=SHEET)
        dialogs = Dialogs(self, self.has_address)
        self.build(self._top_bar, self.tabs, self._starting, self._messages, dialogs, **layout)
        if run is None and link is not None:
            self.store.tasks.spawn(links.follow(self.store, self.settings, link))

    def update(self) -> None:
        super().update()
        self._starting.visible = not self.store.has_run
        self._messages.set_shown(self.store.dialog is None)  # a dialog shows them itself
        if self.store.has_run:
            self.tabs.open(self.store.tab)
