"""Be the algorithm: flip, bump or resolve at the cursor, then hand the run back."""

import asyncio
from dataclasses import replace
from typing import Any

from sls import Bump, Flip, Resolve, Run, Snapshot
from sls.algorithms import ALGORITHMS
from sls.analysis.candidates import clauses_broken_by
from sls.model.wording import clause_text, number
from sls.runs.moves import Move
from views.parts.boxes import column, prose, row
from views.parts.view import View
from views.state.jobs import in_thread
from views.state.opening import current_algorithm
from views.state.recording import open_run
from views.state.store import Store
from views.tabs.explore.typed import variable_from

WORDINGS = {
    Flip: "You flip $variable, which $effect.",
    Bump: "You add weight: $bump.",
    Resolve: "You resolve two clauses: $additions.",
}
MOST_CLAUSES, MOST_VARIABLES, MOST_PARTNERS = 30, 6, 4
HINT = "Your move forks the run here. You can also click a neighbour on the map."


async def move_by_hand(store: Store, move: Move) -> None:
    run, cursor, worded = store.run, store.cursor, replace(move, why=WORDINGS[type(move)])
    await open_run(
        store, lambda _: run.by_hand(worded, cursor), cursor + 1, as_branch=True, ahead=0
    )


class ByHand(View):
    follows = ("run", "cursor", "playing")

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        controls, store = self.controls, self.store
        wide: dict[str, Any] = {"sizing_mode": "stretch_width"}
        self._run: Run | None = None
        self._looking = asyncio.Lock()
        self.variable = controls.field("Variable to flip", css="short unlabelled", placeholder="x1")
        self.variable.param.watch(lambda _: store.workplace.act(self._flip), "enter_pressed")
        self.clause = controls.select("False clause", {}, self.refresh, **wide)
        self.partner = controls.select("Its partner", {}, **wide)
        self.algorithm = controls.select(
            "Algorithm to hand over to", {key: kind.title for key, kind in ALGORITHMS.items()}
        )
        self.bump_all = controls.button(
            "Bump all false clauses", lambda: move_by_hand(store, Bump())
        )
        self.bump = controls.button(
            "Bump it", lambda: move_by_hand(store, Bump([self.clause.value]))
        )
        self.resolve = controls.button(
            "Resolve it with",
            lambda: move_by_hand(store, Resolve(self.clause.value, self.partner.value)),
        )
        self.layout = column(
            prose(HINT, "hint", **wide),
            row(self.variable, controls.button("Flip", self._flip), self.bump_all),
            row(self.clause, self.bump, **wide),
            row(self.resolve, self.partner, **wide),
            row(controls.button("Hand over to", self._hand_over), self.algorithm),
            css="stack fills scrolls",
        )

    def update(self) -> None:
        store = self.store
        if store.playing:
            return
        if store.is_large:
            store.spawn(self._offer_aside())
        else:
            self._offer(*_moves(store.snapshot, self.clause.value))

    async def _offer_aside(self) -> None:
        async with self._looking:
            store, clause = self.store, self.clause.value
            self._offer(*await in_thread(lambda: _moves(store.snapshot, clause)))

    def _offer(self, clauses: dict[int, str], chosen: int | None, partners: dict[int, str]) -> None:
        self.controls.show(self.clause, clauses, value=chosen)
        self.controls.show(self.partner, partners, value=next(iter(partners), None))
        self.bump_all.disabled = self.bump.disabled = self.clause.disabled = not clauses
        self.resolve.disabled = self.partner.disabled = not partners
        if self._run is not self.store.run:
            self._run, self.algorithm.value = self.store.run, current_algorithm(self.store).key

    async def _flip(self) -> None:
        await move_by_hand(
            self.store, Flip(variable_from(self.variable.value_input, self.store.run.formula))
        )

    async def _hand_over(self) -> None:
        run, cursor, algorithm = self.store.run, self.store.cursor, self.algorithm.value
        await open_run(self.store, lambda _: run.fork(cursor, algorithm), cursor, as_branch=True)


def _moves(
    snapshot: Snapshot, wanted: int | None
) -> tuple[dict[int, str], int | None, dict[int, str]]:
    """Some false clauses, the one to work on, and its partners."""

    def texts(clauses: list[int]) -> dict[int, str]:
        return {
            clause: f"{clause}: {clause_text(snapshot.clause(clause), 4, snapshot.formula)} "
            f"(weight {number(snapshot.weights[clause])})"
            for clause in clauses
        }

    clauses = snapshot.false_clauses[:MOST_CLAUSES].tolist()
    chosen = wanted if wanted in clauses else next(iter(clauses), None)
    variables = map(abs, snapshot.clause(chosen)[:MOST_VARIABLES]) if chosen else ()
    partners = [c for v in variables for c in clauses_broken_by(snapshot, v)[:MOST_PARTNERS]]
    return texts(clauses), chosen, texts(partners)
