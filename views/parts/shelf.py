"""A column whose rows are used again."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

import panel as pn

from views.parts.boxes import column, set_visible

Item = TypeVar("Item", bound=pn.viewable.Viewable)


class Shelf(Generic[Item]):
    """To add or remove a model, Bokeh searches the whole page, and every other visitor waits."""

    def __init__(self, make: Callable[[int], Item], stock: int, **options: Any) -> None:
        """`make` gets an item's place. The first `stock` of them are made at once."""
        self._make, self.layout = make, column(*map(make, range(stock)), **options)
        self.show(0)

    def show(self, count: int) -> list[Item]:
        """So many items, to be filled in. The others are hidden."""
        if count > len(self.layout):
            self.layout.extend([self._make(place) for place in range(len(self.layout), count)])
        for place, item in enumerate(self.layout):
            set_visible(item, place < count)
        return list(self.layout)[:count]
