"""The trajectory's card."""

from views.figures.trajectory import Trajectory
from views.parts.boxes import prose
from views.parts.card import Card
from views.parts.player import Played, Player
from views.parts.step_range import StepRange
from views.parts.view import View
from views.state.store import Store
from views.tabs.explore.distance import DistanceOverlay

HINT = (
    "False clauses by step; the bold line is the best so far. "
    "Click or drag to move the cursor, scroll to zoom."
)


class TrajectoryCard(Card):
    """`store` has the run to draw, if it is not the player's. The steps in view are the range's."""

    follows = ("run", "steps", "selection", "window")

    def __init__(
        self,
        parent: View,
        player: Player,
        steps: StepRange,
        store: Store | None = None,
        hint: str = HINT,
    ) -> None:
        super().__init__(parent, store)
        self.steered, self.figure = steps.store, Trajectory(steps.steps)
        self.steered.param.watch(self.refresh, ["zoom", "steps"])
        self._drawn: tuple[object, ...] = ()
        steps.listen_to(self.figure.plot)
        controls = self.controls
        self.overlap = controls.checkbox("Overlap", self._choose_overlap, "hint")
        self.distance = DistanceOverlay(self, self.refresh)
        self.distance.set_shown(store is None)
        played = Played(self, player, self.figure)
        self.build(
            self.figure.title,
            played,
            tools=(self.distance, self.overlap, steps.zoom_buttons()),
            remark=prose(hint, "hint line fills"),
            css="trajectory",
        )

    def _choose_overlap(self, chosen: list[bool]) -> None:
        if chosen:  # there is one axis for the two
            self.distance.layout.value = []
        self.refresh()

    def update(self) -> None:
        store, figure = self.store, self.figure
        if store.run is None:
            return
        self.overlap.visible = store.run.trace.is_weighted
        if self.distance.layout.value:
            self.controls.show(self.overlap, value=[])
        figure.window = store.window
        figure.overlay = "overlap" if self.overlap.value else self.distance.curve
        figure.select(store.selection)
        wanted = store.run, store.steps, self.steered.visible_steps, figure.overlay
        if wanted != self._drawn:
            self._drawn = wanted
            figure.show(store.run.trace, *self.steered.visible_steps, store.steps)
