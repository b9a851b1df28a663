"""The Karnaugh map: the overlap of the cells around the current one."""

import re
from typing import Any

from sls import Flip, InputError, Kind, Run, Snapshot
from sls.analysis import karnaugh
from sls.analysis.karnaugh import FEWEST_VARIABLES, MOST_VARIABLES, Reshaping
from sls.declared import whole_number
from views.explore.karnaugh_grid import Grid
from views.explore.neighbour_strip import STRIP_HEIGHT, NeighbourStrip
from views.explore.panes.by_hand import move_by_hand
from views.marks import MARKS
from views.store import Store
from views.view import Size, View, action

RESHAPING = (Kind.RESOLVENT_ADDED, Kind.CLAUSE_ADDED, Kind.WEIGHT_BUMP, Kind.SMOOTHING)
NEARBY = 12  # steps: after a longer jump, the map's variables are chosen afresh


class Karnaugh(View):
    name = "karnaugh"
    size = Size(416, 372)

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.count = karnaugh.USUAL_VARIABLES
        self.pinned: list[int] = []
        self.before_at: int | None = None  # the step at which the visitor asked to see "before"
        self._shown: list[int] = []
        self._drawn: tuple[Run | None, int] = (None, 0)

    def inputs(self) -> tuple[Any, ...]:
        return *super().inputs(), self.store.is_rushing

    def context(self) -> dict[str, Any]:
        after = self.store.snapshot
        variables = self._variables(after)
        cause = next((kind for kind in RESHAPING if kind in after.taken.kinds), None)
        shows_before = cause is not None and self.before_at == after.step
        snapshot = after.before if shows_before else after
        cells = karnaugh.karnaugh_map(snapshot, variables)
        reshaping = Reshaping.of(after, cells) if cause and not shows_before else None
        size = Size(self.size.width, self.size.height - STRIP_HEIGHT)
        return {
            "grid": Grid(snapshot, cells, reshaping, size),
            "reshaping": reshaping,
            "strip": NeighbourStrip(snapshot, self.size),
            "cause": cause and MARKS[cause],
            "shows_before": shows_before,
            "held": after.formula.variables - len(variables),
            "counts": {count: count for count in range(FEWEST_VARIABLES, MOST_VARIABLES + 1)},
        }

    def _variables(self, snapshot: Snapshot) -> list[int]:
        run, step = self._drawn
        if run is not None and run.formula is not snapshot.formula:
            self.pinned = []
        is_nearby = run is not None and run.formula is snapshot.formula
        is_nearby &= self.store.playing or abs(snapshot.step - step) <= NEARBY
        kept = self._shown if is_nearby else []
        self._shown = self.pinned or karnaugh.variables_that_matter(snapshot, self.count, kept)
        self._drawn = snapshot.run, snapshot.step
        return self._shown

    @action
    def set_count(self, count: str) -> None:
        self.count = whole_number(count, "The map's variables", MOST_VARIABLES, FEWEST_VARIABLES)
        self.pinned = []

    @action
    def pin(self, text: str) -> None:
        highest = self.store.run.formula.variables
        words = re.split(r"[\s,x]+", text.lower().strip(" ,x")) if text.strip() else []
        variables = list(
            dict.fromkeys(whole_number(word, "A variable", highest, 1) for word in words)
        )
        if variables and not FEWEST_VARIABLES <= len(variables) <= MOST_VARIABLES:
            raise InputError(f"Pin {FEWEST_VARIABLES} to {MOST_VARIABLES} different variables.")
        self.pinned = variables

    @action
    def toggle_pin(self, _value: str) -> None:
        self.pinned = [] if self.pinned else list(self._shown)

    @action
    def show_moment(self, moment: str) -> None:
        self.before_at = self.store.cursor if moment == "before" else None

    @action
    async def flip(self, variable: str) -> None:
        await move_by_hand(self.store, Flip(whole_number(variable, "The variable")))
