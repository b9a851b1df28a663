"""A Bokeh plot in the page: it fills its box, and follows the theme."""

from functools import cached_property

from bokeh.models import Plot

from views.figures.appearance import Appearance, FigureStyles
from views.figures.plots import for_box
from views.parts.boxes import column
from views.parts.panel_bases import BokehElement
from views.parts.view import View


class Chart(View):
    """Give the plot all its glyphs beforehand. The browser gets it when it is first shown."""

    watches = ("appearance",)

    def __init__(self, parent: View, plot: Plot) -> None:
        super().__init__(parent)
        self.layout = self._box = column(css="contents")
        self.plot, self._height, self._appearance = for_box(plot), plot.height, Appearance()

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
