"""A surface for anyone's layout or notebook, whose run and step Python can set and watch."""

from typing import Any

import param

from sls import Run
from views.parts.surface import Surface
from views.state.recording import digest
from views.state.store import Store

USUAL_HEIGHT = 720


class Embeddable(Surface):
    run = param.ClassSelector(class_=Run, allow_refs=True, doc="A move by hand makes it a fork.")
    step = param.Integer(0, allow_refs=True, doc="One that the run has not reached shows its last.")

    def __init__(self, run: Run | None, step: Any, theme: str) -> None:
        super().__init__(Store())
        self.store.look = self.store.look._replace(theme=theme)
        self.param.update(run=run, step=step)
        self._follow_parameters()
        self.param.watch(self._follow_parameters, ["run", "step"])
        self.store.param.watch(self._follow_store, ["run", "cursor"])

    def build(self, *children: Any, css: str = "", **layout: Any) -> None:
        width = {} if "width" in layout else {"sizing_mode": "stretch_width"}
        height = {} if layout.get("sizing_mode") == "stretch_both" else {"height": USUAL_HEIGHT}
        super().build(*children, css=css, **width | height | layout)

    def _follow_parameters(self, *_changes: object) -> None:
        if self.run is None:
            return
        store, step = self.store, min(max(self.step, 0), self.run.steps)
        if self.run is not store.run:
            digest(self.run)
            store.drop_opening()
            store.show(self.run, step)
        elif step != store.cursor:
            store.steps = self.run.steps  # its owner may have advanced it
            store.seek(step)

    def _follow_store(self, *_changes: object) -> None:
        shown = {"run": self.store.run, "step": self.store.cursor}
        asked = {"run": self.run, "step": min(max(self.step, 0), self.store.run.steps)}
        self.param.update({name: value for name, value in shown.items() if value != asked[name]})
