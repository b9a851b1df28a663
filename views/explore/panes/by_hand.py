"""Be the algorithm: flip, bump or resolve at the cursor, then hand the run back."""

from dataclasses import replace
from typing import Any

from sls import Bump, Flip, Resolve
from sls.algorithms import ALGORITHMS
from sls.analysis.candidates import clauses_broken_by
from sls.declared import whole_number
from sls.moves import Move
from views.explore.panes.pane import Pane
from views.opening import current_algorithm
from views.recording import open_run
from views.store import Store
from views.view import action

WORDINGS = {
    Flip: "You flip $variable, which $effect.",
    Bump: "You add weight: $bump.",
    Resolve: "You resolve two clauses: $additions.",
}
MOST_CLAUSES, MOST_VARIABLES, MOST_PARTNERS = 6, 6, 4


async def move_by_hand(store: Store, move: Move) -> None:
    run, cursor, worded = store.run, store.cursor, replace(move, why=WORDINGS[type(move)])
    await open_run(
        store, lambda _: run.by_hand(worded, cursor), cursor + 1, as_branch=True, ahead=0
    )


class ByHand(Pane):
    name, title = "by-hand", "By hand"

    def context(self) -> dict[str, Any]:
        snapshot = self.store.snapshot
        clauses = snapshot.false_clauses[:MOST_CLAUSES].tolist()
        return {
            "snapshot": snapshot,
            "partners": {clause: self._partners(clause) for clause in clauses},
            "algorithms": ALGORITHMS,
            "algorithm": current_algorithm(self.store).key,
        }

    def _partners(self, clause: int) -> list[int]:
        snapshot = self.store.snapshot
        variables = map(abs, snapshot.clause(clause)[:MOST_VARIABLES])
        return [
            other for v in variables for other in clauses_broken_by(snapshot, v)[:MOST_PARTNERS]
        ]

    @action
    async def flip(self, fields: dict[str, str]) -> None:
        variable = fields["variable"].strip().lstrip("xX")
        await move_by_hand(self.store, Flip(whole_number(variable, "The variable")))

    @action
    async def bump(self, clause: str) -> None:
        await move_by_hand(
            self.store, Bump([whole_number(clause, "The clause")] if clause else None)
        )

    @action
    async def resolve(self, pair: str) -> None:
        clause, _, partner = pair.partition(" ")
        numbers = whole_number(clause, "The clause"), whole_number(partner, "The partner")
        await move_by_hand(self.store, Resolve(*numbers))

    @action
    async def hand_over(self, fields: dict[str, str]) -> None:
        run, cursor = self.store.run, self.store.cursor
        await open_run(
            self.store, lambda _: run.fork(cursor, fields["algorithm"]), cursor, as_branch=True
        )
