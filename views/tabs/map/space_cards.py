"""The cards of the pictures of every cell. A click on a plateau or a cell starts a run there."""

from typing import Any

from sls import InputError
from sls.formats.cells import parse_cell
from sls.model.wording import counted
from views.figures.map.plateaus import PlateauNetwork, describe_plateau
from views.figures.map.space_figure import RunOnLandscape, SpaceFigure
from views.figures.map.whole_space import ALL, WholeSpace
from views.parts.boxes import prose, row
from views.parts.card import Card
from views.parts.player import Player, StepView
from views.parts.view import View
from views.state.opening import rerun
from views.tabs.map import SHEET

WAITING = "Counting every assignment…"


class SpaceCard(Card):
    def __init__(self, parent: View, player: Player, figure: SpaceFigure, hint: str) -> None:
        super().__init__(parent)
        self.shown: RunOnLandscape | None = None
        self._sentence = prose(css="sentence steady", sheet=SHEET)
        self._view = StepView(self, player, figure)
        self.on_tap(figure.plot, lambda x, y: self.start_at(self.cell_at(x, y)))
        self.build(figure.title, self._sentence, self._view, tools=self.tools(), remark=hint)

    def tools(self) -> tuple[Any, ...]:
        raise NotImplementedError

    def cell_at(self, x: float, y: float) -> int | None:
        raise NotImplementedError

    def set_data(self, shown: RunOnLandscape | None) -> None:
        if shown is not self.shown:
            self.shown = shown
            self.refresh()

    def update(self) -> None:
        self._sentence.set_text(self._view.figure.draw(self.shown) if self.shown else WAITING)
        self._view.set_shown(self.shown is not None)
        self._view.refresh()

    async def start_at(self, cell: int | None) -> None:
        if self.shown and cell is not None:
            start = self.shown.space.assignment_at(cell)
            await rerun(self.store, start=lambda _: start)


class PlateausCard(SpaceCard):
    def __init__(self, parent: View, player: Player) -> None:
        self.figure = PlateauNetwork()
        hint = "Larger ones have more assignments. Click one to start a run there."
        super().__init__(parent, player, self.figure, hint)

    def tools(self) -> tuple[Any, ...]:
        self._plateau = self.controls.select("Plateau", {}, self._describe, "full-width")
        self._count, self._about = prose(css="hint"), prose(css="hint about")
        button = self.controls.button("Start a run on it", self._start_on_chosen, "primary")
        return self.options("List the plateaus", self._count, self._plateau, self._about, button)

    def cell_at(self, x: float, y: float) -> int | None:
        plateau = self.figure.targets.at(x, y)
        return plateau.index if plateau else None

    def update(self) -> None:
        super().update()
        if self.shown:
            names = {
                p.number: f"{p.number + 1}. {counted(p.cells, 'assignment')} with "
                f"{self.shown.space.levels.of(p.height)}{', closed' * p.closed}"
                for p in self.figure.targets.items
            }
            self.controls.show(self._plateau, names)
            self._count.set_text(f"The lowest {len(names):,} of {len(self.shown.space.plateaus):,}")
            self._describe(self._plateau.value)

    def _describe(self, chosen: int) -> None:
        if self.shown:
            space, endings, _ = self.shown
            self._about.set_text(describe_plateau(space, space.plateaus[chosen], endings))

    async def _start_on_chosen(self) -> None:
        if self.shown:
            await self.start_at(self.shown.space.plateaus[self._plateau.value].index)


class WholeSpaceCard(SpaceCard):
    def __init__(self, parent: View, player: Player) -> None:
        self.figure = WholeSpace()
        super().__init__(parent, player, self.figure, "Scroll to zoom, click to start a run.")

    def tools(self) -> tuple[Any, ...]:
        controls = self.controls
        zooms = {
            4: controls.icon_button("minus", "Zoom out of the space", css="joins-next"),
            ALL: controls.button("All", css="joins-previous joins-next"),
            1 / 4: controls.icon_button("plus", "Zoom in on the cursor", css="joins-previous"),
        }
        for factor, button in zooms.items():
            button.script = self.figure.zoom(factor)
        self._cell = controls.field("Assignment", css="full-width", placeholder="bits, or literals")
        button = controls.button("Start a run there", self._start_on_typed, "primary")
        options = self.options("Choose an assignment", self._cell, button)
        return row(*zooms.values(), css="joined"), *options

    def cell_at(self, x: float, y: float) -> int | None:
        return self.figure.cell_at(x, y)

    async def _start_on_typed(self) -> None:
        start = parse_cell(self._cell.value, self.store.run.formula)
        if start is None:
            raise InputError("Type an assignment first: a bit for each variable, or its literals.")
        await rerun(self.store, start=lambda _: start)
