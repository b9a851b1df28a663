"""The trajectory's card."""

from views.figures.plots import with_tooltip
from views.figures.trajectory import Trajectory
from views.parts.boxes import side_note
from views.parts.card import Card
from views.parts.player import Player, StepView
from views.parts.step_range import StepRange
from views.parts.view import View
from views.state.store import Store
from views.tabs.explore.distance import DistanceOverlay

HINT = "{} by step; bold is the best so far. Click to move, scroll to zoom."
PARTIAL_HINT = "Bold: best so far. Tint: not feasible."


class TrajectoryCard(Card):
    """`store` has the run to draw, if it is not the player's. The steps in view are the range's."""

    watches = ("run", "steps", "selection", "window")

    def __init__(
        self,
        parent: View,
        player: Player,
        steps: StepRange,
        store: Store | None = None,
        has_hint: bool = True,
        tools: tuple[View, ...] = (),
    ) -> None:
        super().__init__(parent, store)
        self.cursor_store, self.figure = steps.store, Trajectory(steps.steps)
        self.cursor_store.param.watch(self.refresh, ["zoom", "steps"])
        self._drawn: tuple[object, ...] = ()
        controls = self.controls
        self.overlap = controls.checkbox("Weighted sum", self._choose_overlap, "hint")
        self.distance = controls.checkbox("Distance", self.refresh, "hint", visible=store is None)
        self._best = controls.button("Best step", self._go_to_best, visible=False)
        self._has_hint, self._remark = has_hint, side_note()
        self._distances: DistanceOverlay | None = None
        self.build(
            self.figure.title,
            StepView(self, player, self.figure),
            tools=(*tools, self._best, self.distance, self.overlap, steps.zoom_buttons()),
            remark=self._remark,
            css="trajectory",
        )

    def _choose_overlap(self, chosen: list[bool]) -> None:
        if chosen:  # there is one axis for the two
            self.controls.show(self.distance, value=[])
        self.refresh()

    def _go_to_best(self) -> None:
        self.cursor_store.playing = False
        self.cursor_store.seek(self.store.run.best_step)

    def update(self) -> None:
        store, figure = self.store, self.figure
        if not store.has_run:
            return
        objective = store.run.formula.objective
        self._best.visible = objective.has_soft and store is self.cursor_store
        hint = PARTIAL_HINT if objective.is_partial else HINT.format(objective.label.capitalize())
        self._remark.set_text(with_tooltip(hint * self._has_hint))
        self.overlap.visible = store.run.trace.has_weights
        if self.distance.value:
            self.controls.show(self.overlap, value=[])
            self._distances = self._distances or DistanceOverlay(self)
        if self._distances:
            self._distances.mark_shown(bool(self.distance.value))
        curve = self._distances.curve if self._distances and self.distance.value else None
        figure.window = store.window
        figure.overlay = "overlap" if self.overlap.value else curve
        figure.select(store.selection)
        wanted = store.run, store.steps, self.cursor_store.visible_steps, figure.overlay
        if wanted != self._drawn:
            self._drawn = wanted
            figure.show(store.run.trace, *self.cursor_store.visible_steps, store.steps)
