"""The card of the problem's picture."""

from collections.abc import Callable
from typing import Any

from sls import Flip
from sls.pictures import Layout, picture_of
from sls.pictures.moves import flips_for
from views.figures.figure import Focus
from views.figures.problem.figure import Problem
from views.figures.problem.painter import Drawing
from views.parts.boxes import column, prose, row, toggle_class
from views.parts.card import Card
from views.parts.panel_bases import Box
from views.parts.player import Player, StepView
from views.parts.view import View
from views.state.latest_task import LatestTask
from views.state.store import Store
from views.tabs.explore.by_hand import move_by_hand

NEXT = -1  # in place of a value
HINT = "A click on a square is a move by hand, and forks the run here. So is this button."


class ProblemCard(Card):
    """`store` has the run to draw, if it is not the player's. Such a run takes no moves."""

    watches = ("run", "steps", "zoom")

    def __init__(
        self, parent: View, player: Player, store: Store | None = None, pixels: int = 480
    ) -> None:
        super().__init__(parent, store)
        self.figure, controls = Problem(pixels=pixels), self.controls
        self.view = StepView(self, player, self.figure)
        self._shading: LatestTask[tuple[Focus, Layout], Drawing] = self.queued_task(
            lambda key: self.figure.compute(key[0]), delay=self.store.debounce
        )
        self.layouts = controls.select("Arrangement", {}, self._arrange, css="")
        self.value = controls.select("A click gives a square", {}, css="")
        self.row, self.column = (
            controls.select(name, {}, css="grows") for name in ("Row", "Column")
        )
        settings: list[Any] = [self.layouts]
        if store is None:
            self.on_tap(self.figure.plot, lambda x, y: self._move(self.figure.square_at(x, y)))
            change = controls.button("Change this square", self._move_at_chosen)
            settings += [self.value, row(self.row, self.column), change, prose(HINT, "hint")]
        tools = (
            controls.checkbox("Trouble", self._shade, "hint"),
            controls.button("Swap axes", self._swap),
            *self.options("Options of the problem", *settings),
        )
        self._swapper = tools[1]
        self.build(self.figure.title, self.view, tools=tools, css="problem")

    @property
    def _layout(self) -> Layout:
        return self.figure.layout_for(self.store.run.formula)[1]

    @property
    def _current_drawing(self) -> Drawing | None:
        """None if the formula has changed since, as it may while a click is on its way."""
        drawn = self.figure.drawn
        return drawn if drawn and drawn.picture is picture_of(self.store.run.formula) else None

    def request_results(self) -> None:
        if self.figure.is_shaded and Problem.applies(self.store.run):
            self._shading.request((self.figure.relevant(self.store.focus), self._layout))

    def update(self) -> None:
        if not Problem.applies(self.store.run):  # it is about to be hidden
            return
        figure, drawn = self.figure, self.figure.drawn
        wanted = figure.is_shaded and self._shading.value
        if not drawn or drawn.layout is not self._layout:
            figure.draw(wanted or figure.blank(self.store.run.formula))
            self._offer(self._layout)
            self.view.refresh()
        elif wanted and wanted is not drawn:
            figure.draw(wanted)
        elif not figure.is_shaded and drawn.shares is not None:
            figure.draw(drawn._replace(shares=None))

    def _offer(self, layout: Layout) -> None:
        show, (picture, _) = self.controls.show, self.figure.layout_for(self.store.run.formula)
        titles = {index: each.title for index, each in enumerate(picture.layouts)}
        show(self.layouts, titles, value=picture.layouts.index(layout))
        values = {NEXT: "its next value"} | dict(enumerate(layout.value.values))
        show(self.value, values, value=NEXT, visible=layout.axes.value is not None)
        show(
            self.row,
            dict(enumerate(layout.rows.phrases)),
            label="Node" if layout.is_graph else "Row",
        )
        show(self.column, dict(enumerate(layout.columns.phrases)), visible=not layout.is_graph)
        self._swapper.visible = not layout.is_graph

    def _arrange(self, index: int) -> None:
        if drawn := self._current_drawing:
            self.figure.chosen = drawn.picture.layouts[index]
            self.refresh()

    def _swap(self) -> None:
        if drawn := self._current_drawing:
            rows, columns, value = drawn.layout.axes
            swapped = (
                each for each in drawn.picture.layouts if each.axes == (columns, rows, value)
            )
            self.figure.chosen = next(swapped, None)
            self.refresh()

    def _shade(self, ticks: list[bool]) -> None:
        self.figure.is_shaded = bool(ticks)
        self._shading.cancel()
        self.refresh()
        self.view.refresh()

    async def _move_at_chosen(self) -> None:
        if drawn := self._current_drawing:
            await self._move(self.row.value * drawn.layout.shape[1] + self.column.value)

    async def _move(self, square: int | None) -> None:
        at = await self.store.snapshot_async()
        if square is not None and (drawn := self._current_drawing):
            value = None if self.value.value == NEXT else self.value.value
            flips = flips_for(drawn.layout, at.formula, at.cell, square, value)
            await move_by_hand(self.store, Flip(flips))


class ProblemPlace(View):
    """It has the card while the run has a picture, and tells the `grid` around it by a class.

    The card has many models, so it is built only for the first such run.
    """

    watches = ("run",)
    layout: Box

    def __init__(self, parent: View, grid: Box, make_card: Callable[[View], ProblemCard]) -> None:
        super().__init__(parent)
        self._grid, self._make_card = grid, make_card
        self.card: ProblemCard | None = None
        self.layout = column(css="problem-place vacant", sheet="tabs/explore/problem.css")

    def update(self) -> None:
        has_picture = self.store.has_run and Problem.applies(self.store.run)
        if has_picture and not self.card:
            self.card = self._make_card(self)
            self.layout.append(self.card)
        if self.card:
            self.card.set_shown(has_picture)
        toggle_class(self.layout, "vacant", not has_picture)
        toggle_class(self._grid, "with-problem", has_picture)
