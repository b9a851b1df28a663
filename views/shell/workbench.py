"""The whole page."""

from typing import Any

from views.shell.dialogs import DIALOGS
from views.shell.messages import Messages
from views.shell.top_bar import TopBar
from views.site import Site
from views.store import Store
from views.tabs import TABS
from views.view import View


class Workbench(View):
    name = "workbench"

    def __init__(self, store: Store, site: Site) -> None:
        super().__init__(store)
        self.site = site
        self.top_bar, self.messages = TopBar(store), Messages(store)
        self.dialogs = {dialog.name: dialog(store) for dialog in DIALOGS}
        self._tabs: dict[str, View] = {}

    @property
    def tab(self) -> View:
        name = self.store.tab
        if name not in self._tabs:
            self._tabs[name] = TABS[name](self.store, self.site)
        return self._tabs[name]

    @property
    def overlay(self) -> View:
        """The open dialog, which shows the messages itself, or else just those."""
        return self.dialogs.get(self.store.dialog, self.messages)

    def children(self) -> list[View]:
        return [self.top_bar, self.tab, self.overlay] if self.store.run else [self.messages]

    def inputs(self) -> tuple[Any, ...]:
        return ()
