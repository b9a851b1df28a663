"""What the step did and why, above a choice of closer looks."""

from typing import Any

from views.explore.panes import PANES
from views.explore.panes.pane import Pane
from views.marks import MARKS
from views.store import Store
from views.view import View, action


class ThisStep(View):
    name = "this-step"

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.panes: dict[str, Pane] = {pane.name: pane(store) for pane in PANES}
        self.chosen = PANES[0].name

    @property
    def offered(self) -> dict[str, Pane]:
        return {name: pane for name, pane in self.panes.items() if pane.applies()}

    @property
    def pane(self) -> Pane:
        chosen = self.panes[self.chosen]
        return chosen if chosen.applies() else self.panes[PANES[0].name]

    def children(self) -> list[View]:
        return [self.pane]

    def context(self) -> dict[str, Any]:
        snapshot = self.store.snapshot
        return {
            "snapshot": snapshot,
            "marks": [MARKS[kind] for kind in snapshot.taken.kinds],
            "titles": {name: pane.title for name, pane in self.offered.items()},
        }

    @action
    def pick_pane(self, name: str) -> None:
        if name in self.panes:
            self.chosen = name
