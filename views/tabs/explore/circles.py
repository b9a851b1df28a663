"""The card of the circles."""

from sls import InputError, Run
from sls.analysis.circles import episodes, walk_before
from sls.model.checks import whole_number
from views.figures.circles import Circles
from views.parts.boxes import prose
from views.parts.card import Card
from views.parts.player import Player, StepView
from views.parts.view import View
from views.state.jobs import PageJob
from views.state.store import Store

MIN_FLIPS, MAX_FLIPS = 5, 200


class CirclesCard(Card):
    """`store` has the run to draw, if it is not the player's. The cursor is the player's."""

    watches = ("window",)

    def __init__(self, parent: View, player: Player, store: Store | None = None) -> None:
        super().__init__(parent, store)
        self.cursor_store, self.figure = player.store, Circles()
        self.on_tap(self.figure.plot, self._centre_on_point)
        self.view, controls = StepView(self, player, self.figure), self.controls
        self.window = controls.field("Flips in the window", self._set_window)
        options = self.options(
            "Options of the circles",
            self.window,
            controls.field("Centre on step", self._centre_on_step),
            controls.button("Centre for the least radius", lambda: self._centre_on(None)),
            prose("You can also click an assignment to put it in the centre.", "hint"),
        )
        tools = controls.button("Next circle", self._next_circle), *options
        self.build(self.figure.title, self.view, tools=tools, css="circles")

    def update(self) -> None:
        self.figure.window = self.store.window
        self.controls.show(self.window, value=str(self.store.window))
        self.view.refresh()

    async def _centre_on_point(self, x: float, y: float) -> None:
        here = await self.store.snapshot_async(self.cursor_store.cursor)
        if (cell := self.figure.cell_at(here, x, y)) is not None:
            self._centre_on(cell)

    async def _centre_on_step(self, text: str) -> None:
        here = await self.store.snapshot_async(self.cursor_store.cursor)
        first = walk_before(here, self.store.window).first_step
        step = whole_number(text, "The step", here.step, first)
        walk = walk_before(here.at(step), self.store.window)
        self._centre_on(walk.identities[walk.path[-1]])

    def _centre_on(self, cell: int | None) -> None:
        self.figure.chosen_centre = cell
        self.view.refresh()

    def _set_window(self, flips: str) -> None:
        self.store.window = whole_number(flips, "The window", MAX_FLIPS, MIN_FLIPS)

    async def _next_circle(self) -> None:
        store, cursor = self.store, self.cursor_store.cursor
        run, flips = store.run, store.window
        self.cursor_store.playing = False
        step = await store.tasks.run_job(
            "Looking for a circle", lambda job: _next(run, flips, cursor, job)
        )
        if step is None:
            raise InputError(
                f"No {flips} flips of the {store.steps:,} recorded steps wander in a circle."
            )
        if run is store.run:
            self._centre_on(None)
            self.cursor_store.seek(step)


def _next(run: Run, flips: int, cursor: int, job: PageJob) -> int | None:
    """The next episode's step, going round to the first after the last."""
    for after in (cursor, -1):
        for episode in episodes(run.trace, flips, after, lambda: job.cancelled):
            return episode.tightest_step
    job.check()
    return None
