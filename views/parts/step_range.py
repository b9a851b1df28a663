"""The range of steps that a tab's charts share, kept equal to the store's."""

import math
from functools import partial

from bokeh.events import RangesUpdate
from bokeh.models import Plot

from views.figures.step_axis import MIN_STEPS, step_range
from views.parts.boxes import row
from views.parts.panel_bases import Box
from views.parts.view import View, Watcher
from views.state.store import Store


class StepRange(Watcher):
    """Give `steps` to each figure, and each plot to `listen_to`."""

    watches = ("run", "steps", "zoom")

    def __init__(self, parent: View, store: Store | None = None) -> None:
        super().__init__(parent, store)
        self.steps = step_range()
        self._in_browser: tuple[int, int] | None = None
        self.refresh()

    def listen_to(self, plot: Plot) -> None:
        self.steps.syncable = True
        plot.on_event(RangesUpdate, self._zoomed)

    def zoom_buttons(self) -> Box:
        controls = self.controls
        return row(
            controls.icon_button("minus", "Zoom out", partial(self._zoom, 4), "joins-next"),
            controls.button(
                "Whole run", partial(self._zoom, math.inf), "joins-previous joins-next"
            ),
            controls.icon_button("plus", "Zoom in", partial(self._zoom, 1 / 4), "joins-previous"),
            css="joined",
        )

    def update(self) -> None:
        first, last = self.store.visible_steps
        self.steps.bounds = (-0.5, max(self.store.steps, last) + 0.5)
        if (first, last) != self._in_browser:  # else it would undo the wheel's later turns
            self.steps.update(start=first - 0.5, end=last + 0.5)
        self._in_browser = None

    def _zoomed(self, event: RangesUpdate) -> None:
        first, last = math.floor(event.x0 + 0.5), math.ceil(event.x1 - 0.5)
        self._in_browser = first, last
        self.store.zoom_to(first, max(last - first, min(MIN_STEPS - 1, self.store.steps)))

    def _zoom(self, factor: float) -> None:
        """The cursor keeps its place in the plot."""
        store, (first, last) = self.store, self.store.visible_steps
        old = max(last - first, 1)
        length = round(min(max(old * factor, MIN_STEPS), store.steps))
        share = (store.cursor - first) / old if first <= store.cursor <= last else 0.5
        store.zoom_to(round(store.cursor - share * length), length)
