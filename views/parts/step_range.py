"""The range of steps that a tab's charts share, kept equal to the store's."""

import math
from functools import partial
from typing import Any

from bokeh.models import ColumnDataSource, CustomJS

from views.assets import script
from views.figures.step_axis import MIN_STEPS, step_range
from views.parts.boxes import row
from views.parts.panel_bases import Box
from views.parts.view import View, Watcher
from views.state.store import Store

ENDS = ("start", "end")


class StepRange(Watcher):
    """Give `steps` to each figure.

    The wheel moves the range in the browser, which reports that. If a report crosses with a move
    by the server, the server's move holds, as it does for the player's cursor.
    """

    watches = ("run", "steps", "zoom")

    def __init__(self, parent: View, store: Store | None = None) -> None:
        super().__init__(parent, store)
        self.steps = step_range()
        self._move, self._is_syncing = 0, False
        report = ColumnDataSource()
        report.on_change("data", lambda attr, old, new: self.store.tasks.call(self._on_report, new))
        send = CustomJS(args={"report": report}, code=script("report_range"))
        for end in ENDS:
            self.steps.js_on_change(end, send)
        self.refresh()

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

    def refresh(self, *_changes: object) -> None:
        if not self._is_syncing:  # else it would undo the wheel's later turns
            self._move += 1
            super().refresh()

    def update(self) -> None:
        steps, (first, last) = self.steps, self.store.visible_steps
        steps.bounds = (-0.5, max(self.store.steps, last) + 0.5)
        steps.update(start=first - 0.5, end=last + 0.5, tags=[self._move])
        for end in ENDS:  # Bokeh sends only changes, but the browser's ends may differ from these
            steps.trigger(end, None, getattr(steps, end))

    def _on_report(self, report: dict[str, Any]) -> None:
        store, (start, end) = self.store, report["ends"][0]
        first, last = math.floor(start + 0.5), math.ceil(end - 0.5)
        if report["move"][0] != self._move or (first, last) == store.visible_steps:
            return
        length = max(last - first, min(MIN_STEPS - 1, store.steps))
        self._is_syncing = True
        try:
            store.zoom_to(round((first + last - length) / 2), length)
        finally:
            self._is_syncing = False
        if store.visible_steps != (first, last):  # the wheel went closer than is allowed
            self.refresh()

    def _zoom(self, factor: float) -> None:
        """The cursor keeps its place in the plot."""
        store, (first, last) = self.store, self.store.visible_steps
        old = max(last - first, 1)
        length = round(min(max(old * factor, MIN_STEPS), store.steps))
        share = (store.cursor - first) / old if first <= store.cursor <= last else 0.5
        store.zoom_to(round(store.cursor - share * length), length)
        self.refresh()  # also if that changed nothing: the wheel's report may be on its way
