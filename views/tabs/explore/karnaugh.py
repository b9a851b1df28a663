"""The card of the Karnaugh map, with the strip of all neighbours beneath it."""

from sls import Flip, InputError
from sls.analysis.karnaugh import MAX_VARIABLES, MIN_VARIABLES
from views.figures.karnaugh import Karnaugh
from views.figures.neighbours import Neighbours
from views.parts.boxes import prose
from views.parts.card import Card
from views.parts.player import Player, StepView
from views.parts.view import View
from views.tabs.explore.by_hand import move_by_hand
from views.tabs.explore.variable_input import as_typed, variables_from

KEY = (
    "Each cell is an assignment. A solid outline is the current one, dashed ones are its "
    "neighbours, and arrows are its last moves. ★ is a solution. Hatched cells are outside the "
    "island. A cell's corner has what this step's weights or clauses added to it, and a clause "
    "underlines the cells that it covers. Click a neighbour to flip by hand. With soft "
    "clauses, a cell has only its false hard clauses and its cost, in bold if it is feasible."
)


class KarnaughCard(Card):
    watches = ("run", "steps")

    def __init__(self, parent: View, player: Player) -> None:
        super().__init__(parent)
        self.figure, self.neighbours, controls = Karnaugh(), Neighbours(), self.controls
        self.on_tap(self.figure.plot, self._flip_at)
        self.view = StepView(self, player, self.figure)
        self.store.param.watch(self._leave_before, "cursor")
        counts = {count: str(count) for count in range(MIN_VARIABLES, MAX_VARIABLES + 1)}
        self.count = controls.select("Variables on the map", counts, self._set_count, css="")
        self.pinned = controls.field("Pinned", self._pin, css="", placeholder="names or numbers")
        self.toggle = controls.button("", self._toggle_pin)
        self.moment = controls.switch(
            {True: "Before", False: "After"}, self._show_moment, value=False
        )
        options = self.options(
            "Options of the map", self.count, self.pinned, self.toggle, prose(KEY, "hint")
        )
        strip = StepView(self, player, self.neighbours, css="neighbours")
        self.build(
            self.figure.title, self.view, strip, tools=(self.moment, *options), css="karnaugh"
        )

    def update(self) -> None:
        store, figure, show = self.store, self.figure, self.controls.show
        if store.run.formula is not figure.pinned_for:
            figure.pinned_for, figure.pinned = store.run.formula, []
        show(self.moment, value=figure.before_at is not None, visible=store.run.trace.has_weights)
        show(self.count, value=len(figure.pinned) or figure.count)
        show(self.pinned, value=as_typed(figure.pinned, store.run.formula))
        self.toggle.label = (
            "Unpin: follow the run" if figure.pinned else "Pin the variables on show"
        )

    def _leave_before(self, _change: object) -> None:
        if self.figure.before_at is not None:
            self._show_moment(False)
            self.refresh()

    def _changed(self) -> None:
        self.refresh()
        self.view.refresh()

    def _set_count(self, count: int) -> None:
        self.figure.count, self.figure.pinned = count, []
        self._changed()

    def _pin(self, text: str) -> None:
        variables = list(dict.fromkeys(variables_from(text, self.store.run.formula)))
        if variables and not MIN_VARIABLES <= len(variables) <= MAX_VARIABLES:
            raise InputError(f"Pin {MIN_VARIABLES} to {MAX_VARIABLES} different variables.")
        self.figure.pinned = variables
        self._changed()

    async def _toggle_pin(self) -> None:
        shown = self.figure.variables(await self.store.snapshot_async())
        self.figure.pinned = [] if self.figure.pinned or len(shown) < MIN_VARIABLES else shown
        self._changed()

    def _show_moment(self, is_before: bool) -> None:
        self.figure.before_at = self.neighbours.before_at = self.store.cursor if is_before else None
        self.view.refresh()

    async def _flip_at(self, x: float, y: float) -> None:
        variable = self.figure.flip_at(await self.store.snapshot_async(), x, y)
        if variable and self.figure.before_at is None:
            await move_by_hand(self.store, Flip(variable))
