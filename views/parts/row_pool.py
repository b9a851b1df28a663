"""A column whose rows are used again."""

from collections.abc import Callable
from typing import Any, NamedTuple

from views.parts.boxes import Prose, column
from views.parts.controls import Button
from views.parts.panel_bases import Box


class TextRow(NamedTuple):
    box: Box
    text: Prose
    button: Button


class RowPool:
    """To add or remove a model, Bokeh searches the whole page, and every other visitor waits."""

    def __init__(self, make: Callable[[int], TextRow], **options: Any) -> None:
        """`make` gets a row's index."""
        self._make, self._rows, self.layout = make, list[TextRow](), column(**options)

    def show(self, count: int) -> list[TextRow]:
        """So many rows, to be filled in. The others are hidden."""
        if new := [self._make(index) for index in range(len(self._rows), count)]:
            self._rows += new
            self.layout.extend([row.box for row in new])
        for index, row in enumerate(self._rows):
            row.box.visible = index < count
        return self._rows[:count]
