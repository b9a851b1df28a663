"""A figure's plot in the page: it fills its box, and follows the theme."""

from functools import cached_property
from typing import Any, Generic, TypeVar

from views.figures.appearance import Appearance, FigureStyles
from views.figures.figure import Figure
from views.figures.plots import for_box
from views.parts.boxes import column
from views.parts.panel_bases import BokehElement
from views.parts.view import View

Drawn = TypeVar("Drawn", bound=Figure[Any])


class Chart(View, Generic[Drawn]):
    """The browser gets it only when it is shown. `draw` shows it."""

    watches = ("appearance",)

    def __init__(self, parent: View, figure: Drawn, shown: bool = False) -> None:
        super().__init__(parent)
        self.layout = self._box = column(css="contents")
        self.figure, self.plot, self._appearance = figure, for_box(figure.plot), Appearance()
        self._height = self.plot.height  # None, unless it is a strip
        self.set_shown(shown)

    def draw(self, data: object) -> str:
        """Returns the figure's caption. With None, the chart is hidden."""
        self.set_shown(data is not None)
        return "" if data is None else self.figure.draw(data)

    @cached_property
    def _styles(self) -> FigureStyles:
        return FigureStyles(self.plot)

    def update(self) -> None:
        appearance, view = self.store.appearance, self.parent
        while view:
            appearance = appearance._replace(zoom=appearance.zoom * view.magnification)
            view = view.parent
        if appearance != self._appearance:
            self._appearance = appearance
            self._styles.apply(appearance)
            self.plot.height = self._height and round(self._height * appearance.scale)
        if not self._box.objects:
            self._box.append(BokehElement(self.plot, margin=0))
