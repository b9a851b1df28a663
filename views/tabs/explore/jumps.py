"""Jumping to the next event of a kind, flip of a variable, or step that makes a clause false."""

from functools import partial

import numpy as np

from sls import InputError, Kind
from sls.analysis import seeking
from sls.model.checks import whole_number
from sls.model.labels import clause_name, variable_name
from views.figures.marks import MARKS
from views.parts.boxes import row
from views.parts.view import View
from views.state.recording import extend_to_move
from views.tabs.explore.variable_input import variable_from

EVENT_SEARCH = 1_000_000  # steps recorded in search of one
VARIABLE, CLAUSE = "variable", "clause"
OF_YOUR_CHOICE = {VARIABLE: "Flip of variable…", CLAUSE: "Clause made false…"}


class Jumps(View):
    watches = ("run", "steps")

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        controls = self.controls
        css, kinds = "unlabelled joins-previous joins-next", {Kind.LOCAL_MINIMUM.value: ""}
        self.kind = controls.select("Kind of event", kinds, self.refresh, css)
        self.number = controls.field("Its number", css=f"short {css}")
        back = controls.icon_button(
            "previous", "Previous event", partial(self.jump, -1), "joins-next"
        )
        forward = controls.icon_button(
            "next", "Next event", partial(self.jump, 1), "joins-previous"
        )
        self.layout = row(back, self.kind, self.number, forward, css="joined")

    def update(self) -> None:
        chosen, seen = self.kind.value, np.bitwise_or.reduce(self.store.run.trace.recorded_events)
        has_soft = self.store.run.formula.objective.has_soft
        kinds = {
            kind.value: f"{MARKS[kind].glyph} {kind.label.capitalize()}"
            for kind in Kind
            if kind.bit & int(seen)
            or kind == Kind.LOCAL_MINIMUM
            or (kind == Kind.NEW_BEST and has_soft)
        }
        chosen = chosen if chosen in kinds | OF_YOUR_CHOICE else Kind.LOCAL_MINIMUM.value
        self.controls.show(self.kind, kinds | OF_YOUR_CHOICE, value=chosen)
        self.number.visible = chosen in OF_YOUR_CHOICE

    async def jump(self, way: int) -> None:
        store, chosen = self.store, self.kind.value
        store.playing = False
        kind = None if chosen in OF_YOUR_CHOICE else Kind.named(chosen)
        finder, sought = (None, f'"{kind.label}" event') if kind else await self._finder()
        run, cursor = store.run, store.cursor

        async def find() -> int | None:
            if kind:
                return run.trace.find(kind, cursor, way)
            return await store.tasks.run_job(
                "Looking",
                lambda job: finder and seeking.nearest(run, finder, cursor, way, job.check),
            )

        step = await find()
        if step is None and way > 0:
            if not await extend_to_move(store, store.steps + EVENT_SEARCH, kind):
                return
            step = await find()
        if step is None:
            where = (
                f"after this step, up to step {store.steps:,}" if way > 0 else "before this step"
            )
            raise InputError(f"There is no {sought} {where}.")
        if run is store.run:
            store.seek(step)

    async def _finder(self) -> tuple[seeking.Finder, str]:
        text, snapshot = self.number.value.strip(), await self.store.snapshot_async()
        if self.kind.value == VARIABLE:
            variable = variable_from(text, snapshot.formula)
            name = variable_name(snapshot.formula, variable)
            return seeking.flips_of(variable), f"flip of {name}"
        clause = whole_number(text, "The clause", snapshot.clause_count, 1)
        name = clause_name(snapshot.formula, clause)
        return seeking.falsifying(snapshot.clause(clause)), f"step that makes {name} false"
