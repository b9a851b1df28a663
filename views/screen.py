"""Which views are on show, and which of them the browser needs again."""

import logging
from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from views.view import Size, View

LOG = logging.getLogger(__name__)
FAILED = Markup('<p class="empty" role="alert">This view could not be drawn.</p>')


class Screen:
    def __init__(self, root: View) -> None:
        self.root = root
        self.views: dict[str, View] = {}  # those on show, by name
        self.sizes: dict[str, Size] = {}  # as the browser last measured them
        self._drawn: dict[str, tuple[Any, ...]] = {}

    def changes(self) -> dict[str, Markup]:
        """Fresh markup by view name, parents before their children."""
        changes, drawn, self.views = {}, {}, {}
        for view, place in _family(self.root, ()):
            self.views[view.name] = view
            view.size = self.sizes.get(view.name, view.size)
            children = [child.name for child in view.children()]
            drawn[view.name] = (view, place, view.revision, view.size, children, view.inputs())
            if drawn[view.name] != self._drawn.get(view.name):
                changes[view.name] = _markup(view)
        self._drawn = drawn
        return changes


def _family(view: View, ancestors: tuple[str, ...]) -> Iterator[tuple[View, tuple[str, ...]]]:
    yield view, ancestors
    for child in view.children():
        yield from _family(child, (*ancestors, view.name))


def _markup(view: View) -> Markup:
    try:
        return view.draw()
    except Exception:  # one broken view must not freeze the others
        LOG.exception("Drawing %s failed", view.name)
        return FAILED
