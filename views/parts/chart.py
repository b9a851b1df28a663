"""A Bokeh plot in the page: it fills its room, and follows the theme."""

from functools import cached_property

import panel as pn
from bokeh.models import Plot

from views.figures.look import Look, Styles
from views.figures.plots import TRIMMED
from views.parts.view import View


class Chart(View):
    """A plot with the class "strip" keeps its height. Give it all its glyphs beforehand."""

    follows = ("look",)

    def __init__(self, parent: View, plot: Plot) -> None:
        super().__init__(parent)
        self.plot, self._look = plot, Look()
        self._height = plot.height if "strip" in plot.css_classes else None
        plot.update(
            sizing_mode="stretch_width" if self._height else "stretch_both",
            width=None,
            height=self._height,
            min_width=0,
            min_height=0,
            styles=TRIMMED,
        )
        self.layout = pn.pane.Bokeh(plot, margin=0)

    @cached_property
    def _styles(self) -> Styles:
        return Styles(self.plot)

    def update(self) -> None:
        look, view = self.store.look, self.parent
        while view:
            look, view = look._replace(scale=look.scale * view.magnification), view.parent
        if look != self._look:
            self._look = look
            self._styles.apply(look)
            if self._height:
                self.plot.height = round(self._height * look.scale)
