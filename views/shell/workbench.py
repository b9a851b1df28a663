"""All of Flipscope in one box: the top bar, the tabs and the dialogs."""

from typing import Any

from sls import Run
from views.parts.boxes import column, prose
from views.parts.embeddable import Embeddable
from views.parts.messages import Messages
from views.parts.view import View
from views.shell import links
from views.shell.dialogs.stack import Dialogs
from views.shell.site import Site
from views.shell.tabs import TABS
from views.shell.top_bar import SHEET, TopBar


class Workbench(Embeddable):
    """The whole page. It opens on `run`, or else on what a `link` such as "?seed=2" asks for.

    `run` and `step` can be set, and follow what the visitor does. Further arguments, such as
    `height`, are those of a Panel layout.
    """

    follows = ("look", "run", "tab", "dialog")
    has_address = False

    def __init__(
        self,
        run: Run | None = None,
        step: Any = 0,
        theme: str = "light",
        *,
        link: str | None = "",
        site: Site | None = None,
        **layout: Any,
    ) -> None:
        super().__init__(run, step, theme)
        self.site, self.tabs = site or Site(), dict[str, View]()
        self._top_bar, self._messages = TopBar(self), Messages(self)
        self._main = column(css="padded fills scrolls main")
        self._starting = column(prose("<h1>Flipscope</h1>"), css="starting", sheet=SHEET)
        dialogs = Dialogs(self, self.has_address)
        self.build(self._top_bar, self._main, self._starting, self._messages, dialogs, **layout)
        if run is None and link is not None:
            self.store.spawn(links.follow(self.store, self.site, link))

    def update(self) -> None:
        super().update()
        name, has_run = self.store.tab, self.store.run is not None
        self._starting.visible = not has_run
        self._messages.set_shown(self.store.dialog is None)  # a dialog shows them itself
        for other, tab in self.tabs.items():
            tab.set_shown(other == name)
        if has_run and name not in self.tabs:
            self.tabs[name] = TABS[name](self, self.site)
            self._main.append(self.tabs[name])
