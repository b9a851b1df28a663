"""The base class of views: a Viewer that watches the store, and does no work while it is hidden."""

from collections.abc import Callable, Iterator
from typing import Any, ClassVar, Union

import panel as pn
from bokeh.events import Tap
from bokeh.models import Plot

from views.parts.controls import Controls
from views.parts.panel_bases import Channel
from views.state.jobs import PageJob, Value
from views.state.latest_task import Key, LatestTask
from views.state.store import Store

_NOTHING = pn.Spacer()


class View(pn.viewable.Viewer):
    """A subclass builds `layout` once, and changes it in `update`."""

    watches: ClassVar[tuple[str, ...]] = ()  # the store's parameters that it reads
    layout: pn.viewable.Viewable
    magnification = 1.0

    def __init__(self, parent: Union["View", Store], store: Store | None = None) -> None:
        super().__init__()
        self.parent = parent if isinstance(parent, View) else None
        self.store: Store = store or (parent.store if isinstance(parent, View) else parent)
        self.controls = Controls(self.store.tasks)
        self.children: list[View] = []
        self._observed: list[LatestTask[Any, Any]] = []
        self._is_hidden, self._is_stale, self._is_placed = False, True, False
        if self.parent:
            self.parent.children.append(self)
        if self.watches:
            self.store.param.watch(self.refresh, list(self.watches))

    def __panel__(self) -> pn.viewable.Viewable:
        self._is_placed = True
        self._update_if_stale()
        return self.layout

    def request_results(self) -> None:
        """Ask for the background work that `update` needs. It is called just before that."""

    def update(self) -> None:
        """Bring the layout up to date. Bokeh's models may be changed only here."""

    def refresh(self, *_changes: object) -> None:
        """Have `update` called soon, or when the view is next shown."""
        self._is_stale = True
        if self._is_placed and self.is_shown:
            self.store.tasks.schedule_update(self._update_if_stale)

    def on_tap(self, plot: Plot, action: Callable[[float, float], object]) -> None:
        """Call the action, plain or async, with the x and y of each click on a plot."""
        plot.on_event(Tap, lambda tap: self.store.tasks.act(action, tap.x, tap.y))

    def on_message(self, channel: Channel, action: Callable[[Any], object]) -> None:
        channel.on_msg(lambda event: self.store.tasks.call(action, event.data))

    def background_task(
        self, label: str, work: Callable[[Key, PageJob], Value | None], **options: Any
    ) -> LatestTask[Key, Value]:
        self.observe(task := LatestTask(self.store.tasks, label, work, **options))
        return task

    def queued_task(
        self, work: Callable[[Key], Value | None], **options: Any
    ) -> LatestTask[Key, Value]:
        """For brief work on a key that changes many times a second, as in a zoom."""
        return self.background_task("", lambda key, _job: work(key), is_queued=True, **options)

    def observe(self, *tasks: LatestTask[Any, Any]) -> None:
        """Their results refresh this view. A task ends when all its observers are hidden."""
        self._observed += tasks
        for task in tasks:
            task.observers.append(self)

    @property
    def is_shown(self) -> bool:
        return not self._is_hidden and (self.parent is None or self.parent.is_shown)

    def set_shown(self, shown: bool) -> None:
        self.layout.visible = shown
        self.mark_shown(shown)

    def mark_shown(self, shown: bool) -> None:
        """For a caller that hides the layout in its own way."""
        if shown == self._is_hidden:
            self._is_hidden = not shown
            for view in self.descendants():
                view.on_shown_or_hidden()

    def on_shown_or_hidden(self) -> None:
        for task in self._observed:
            task.cancel_if_unseen()
        if self._is_stale:
            self.refresh()

    @property
    def root(self) -> "View":
        return self.parent.root if self.parent else self

    def descendants(self) -> Iterator["View"]:
        """This view, and all within it."""
        yield self
        for child in self.children:
            yield from child.descendants()

    def _update_if_stale(self) -> None:
        if self._is_stale and self.is_shown:
            self._is_stale = False
            self.request_results()
            self.update()
            pn.io.push_notebook(self.layout)  # Panel does not watch Bokeh's models there


class Watcher(View):
    """A view with nothing of its own to show. It is at work while its parent is shown."""

    def __init__(self, parent: View, store: Store | None = None) -> None:
        super().__init__(parent, store)
        self.layout, self._is_placed = _NOTHING, True
