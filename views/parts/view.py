"""What every view is: a Viewer that follows the store, and does no work while it is hidden."""

from collections.abc import Iterator
from typing import ClassVar, Union

import panel as pn

from views.parts.boxes import set_visible
from views.parts.controls import Controls
from views.state.store import Store


class View(pn.viewable.Viewer):
    """A subclass builds `layout` once, and changes it in `update`."""

    follows: ClassVar[tuple[str, ...]] = ()  # the store's parameters that `update` reads
    layout: pn.viewable.Viewable
    magnification = 1.0

    def __init__(self, parent: Union["View", Store], store: Store | None = None) -> None:
        super().__init__()
        self.parent = parent if isinstance(parent, View) else None
        self.store: Store = store or (parent.store if isinstance(parent, View) else parent)
        self.controls = Controls(self.store.workplace)
        self.children: list[View] = []
        self._is_hidden, self._is_stale, self._is_placed = False, True, False
        if self.parent:
            self.parent.children.append(self)
        if self.follows:
            self.store.param.watch(self.refresh, list(self.follows))

    def __panel__(self) -> pn.viewable.Viewable:
        self._is_placed = True
        self._catch_up()
        return self.layout

    def update(self) -> None:
        """Bring the layout up to date. Bokeh's models may be changed only here."""

    def refresh(self, *_changes: object) -> None:
        """Have `update` called soon, or when the view is next shown."""
        self._is_stale = True
        if self._is_placed and self.is_shown:
            self.store.workplace.soon(self._catch_up)

    @property
    def is_shown(self) -> bool:
        return not self._is_hidden and (self.parent is None or self.parent.is_shown)

    def set_shown(self, shown: bool) -> None:
        if shown != self._is_hidden:
            return
        self._is_hidden = not shown
        set_visible(self.layout, shown)
        for view in self.family():
            view.on_shown_or_hidden()

    def on_shown_or_hidden(self) -> None:
        if self._is_stale:
            self.refresh()

    def family(self) -> Iterator["View"]:
        """This view, and all within it."""
        yield self
        for child in self.children:
            yield from child.family()

    def _catch_up(self) -> None:
        if self._is_stale and self.is_shown:
            self._is_stale = False
            self.update()
            pn.io.push_notebook(self.layout)  # Panel does not watch Bokeh's models there
