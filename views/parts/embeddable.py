"""The outermost view, for anyone's layout or notebook. Python can set its run and step."""

from typing import Any, ClassVar

import param

from sls import Run
from views.parts.boxes import column, panel_column
from views.parts.view import View
from views.state.recording import precompute_for_drawing
from views.state.store import Store

DEFAULT_HEIGHT = 720


class Embeddable(View):
    """Its theme, fonts and keys apply only within its own box."""

    watches: ClassVar[tuple[str, ...]] = ("appearance",)
    run = param.ClassSelector(
        class_=Run, default=None, allow_refs=True, doc="A move by hand makes it a fork."
    )
    step = param.Integer(0, allow_refs=True, doc="One that the run has not reached shows its last.")

    def __init__(self, run: Run | None, step: Any, theme: str) -> None:
        super().__init__(Store())
        self.store.appearance = self.store.appearance._replace(theme=theme)
        self.param.update(run=run, step=step)
        self._on_parameters_change()
        self.param.watch(self._on_parameters_change, ["run", "step"])
        self.store.param.watch(self._on_store_change, ["run", "cursor"])

    def build(self, *children: Any, css: str = "", **layout: Any) -> None:
        width = {} if "width" in layout else {"sizing_mode": "stretch_width"}
        height = {} if layout.get("sizing_mode") == "stretch_both" else {"height": DEFAULT_HEIGHT}
        self._box = column(*children, css=f"flipscope fills {css}")
        options: dict[str, Any] = width | height | layout
        self.layout = panel_column(self._box, **options)

    def update(self) -> None:
        self._box.styles = self.store.appearance.css_variables

    def _on_parameters_change(self, *_changes: object) -> None:
        if self.run is None:
            return
        store, step = self.store, min(max(self.step, 0), self.run.steps)
        if self.run is not store.run:
            precompute_for_drawing(self.run)
            store.cancel_opening()
            store.show(self.run, step)
            store.earlier = []  # its owner keeps what they want
        elif step != store.cursor:
            store.steps = self.run.steps  # its owner may have advanced it
            store.seek(step)

    def _on_store_change(self, *_changes: object) -> None:
        shown = {"run": self.store.run, "step": self.store.cursor}
        asked = {"run": self.run, "step": min(max(self.step, 0), self.store.run.steps)}
        self.param.update({name: value for name, value in shown.items() if value != asked[name]})
