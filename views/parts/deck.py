"""Pages of which one is shown, such as tabs. Each is built when first opened, and then kept."""

from collections.abc import Callable, Mapping
from typing import Generic, TypeVar

from views.parts.boxes import column, toggle_class
from views.parts.panel_bases import Box
from views.parts.view import View

Key = TypeVar("Key")
Page = TypeVar("Page", bound=View)


class Deck(View, Generic[Key, Page]):
    def __init__(
        self,
        parent: View,
        make: Callable[[View, Key], Page],
        css: str = "fills",
        page_css: str = "",
    ) -> None:
        super().__init__(parent)
        self.pages: dict[Key, Page] = {}
        self._make, self._page_css, self._boxes = make, page_css, dict[Key, Box]()
        self.layout = self._tail = column(css=css)

    def open(self, key: Key) -> Page:
        for other in self.pages.keys() - {key}:
            self._set_page_shown(other, False)
        if key not in self.pages:
            self.pages[key] = self._make(self, key)
            self._boxes[key] = column(self.pages[key], css=f"page {self._page_css}")
            # To append to a box would move its other children, so each page goes in an empty one.
            tail, self._tail = self._tail, column(css="contents")
            tail.objects = [self._boxes[key], self._tail]
        self._set_page_shown(key, True)
        return self.pages[key]

    def _set_page_shown(self, key: Key, shown: bool) -> None:
        toggle_class(self._boxes[key], "hidden", not shown)
        self.pages[key].mark_shown(shown)


class Modes(View):
    """A tab with a switch between two pages. The switch lies over a corner that both leave free."""

    def __init__(self, parent: View, modes: Mapping[str, type[View]], sheet: str) -> None:
        super().__init__(parent)
        self.deck = Deck[str, View](self, lambda deck, name: modes[name](deck))
        self.switch = self.controls.switch(
            {name: name for name in modes}, self.refresh, "modes", sheet=sheet
        )
        self.layout = column(self.switch, self.deck, css="with-modes fills")

    def update(self) -> None:
        self.deck.open(self.switch.value)
