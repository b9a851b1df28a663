"""Be the algorithm: flip, bump or resolve at the cursor, then hand the run back."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

from sls import Bump, Flip, Resolve, Run
from sls.analysis.candidates import clauses_broken_by
from sls.analysis.cost_sources import cost_note, hard_first
from sls.model.labels import clause_text, literal_name
from sls.model.wording import listed, number
from sls.runs.moves import Move
from sls.runs.names import clauses_name
from views.parts.boxes import column, prose, row
from views.parts.controls import algorithm_titles
from views.parts.view import View
from views.state.opening import current_algorithm
from views.state.recording import open_run
from views.state.store import Store
from views.tabs.explore.variable_input import variable_from

WORDINGS = {
    Flip: "You flip $variable, which $effect.",
    Bump: "You add weight: $bump.",
    Resolve: "You resolve two clauses: $additions.",
}
MAX_CLAUSES, MAX_LITERALS = 30, 30
HINT = "Your move forks the run here. You can also click a neighbour on the map."
_MOVED_AT: WeakKeyDictionary[Run, int] = WeakKeyDictionary()  # the step that made each fork


async def move_by_hand(store: Store, move: Move) -> None:
    run, cursor = store.run, store.cursor
    continued = run if _MOVED_AT.get(run) == cursor else None  # moves in a row are one fork

    def make(_job: object) -> Run:
        fork = run.by_hand(replace(move, why=WORDINGS[type(move)]), cursor)
        _MOVED_AT[fork] = fork.steps
        return fork

    await open_run(
        store, make, lambda fork: fork.steps, as_branch=True, continued=continued, ahead=0
    )


class Moves(NamedTuple):
    clauses: dict[int, str]  # some false ones
    chosen: int | None
    partners: dict[int, str]  # of the chosen one, to resolve it with
    left_out: str  # in words


class ByHand(View):
    watches = ("run", "cursor", "playing")

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        controls, move = self.controls, partial(move_by_hand, self.store)
        self._run: Run | None = None
        self._large_moves = self.queued_task(_moves)
        self.variable = controls.field("Variable to flip", None, "grows unlabelled", self._flip)
        self.clause = controls.select("False clause", {}, self.refresh, "unlabelled grows")
        self.partner = controls.select("Its partner", {}, css="unlabelled grows")
        self.algorithm = controls.select("Algorithm to hand over to", algorithm_titles())
        self.bump_all = controls.button("Bump all false clauses", lambda: move(Bump()))
        self.bump = controls.button("Bump it", lambda: move(Bump([self.clause.value])))
        self.resolve = controls.button(
            "Resolve it with", lambda: move(Resolve(self.clause.value, self.partner.value))
        )
        self._hint = prose(HINT, "hint")
        self.layout = column(
            self._hint,
            row(self.variable, controls.button("Flip", self._flip), self.bump_all),
            row(self.clause, self.bump),
            row(self.resolve, self.partner),
            row(controls.button("Hand over to", self._hand_over), self.algorithm),
            css="stack fills scrolls",
        )

    def request_results(self) -> None:
        if self.store.is_large and not self.store.playing:
            self._large_moves.request((self.store.run, self.store.cursor, self.clause.value))

    def update(self) -> None:
        store = self.store
        if not store.is_large and not store.playing:
            self._offer(_moves((store.run, store.cursor, self.clause.value)))
        elif store.is_large and (moves := self._large_moves.value):
            self._offer(moves)

    def _offer(self, moves: Moves) -> None:
        clauses, chosen, partners, left_out = moves
        self._hint.set_text(f"{HINT} {left_out}")
        self.variable.placeholder = literal_name(1, self.store.run.formula)
        self.controls.show(self.clause, clauses, value=chosen)
        self.controls.show(self.partner, partners)
        self.bump_all.disabled = self.bump.disabled = self.clause.disabled = not clauses
        self.resolve.disabled = self.partner.disabled = not partners
        if self._run is not self.store.run:
            self._run, titles = self.store.run, algorithm_titles(self.store.run.formula)
            self.controls.show(self.algorithm, titles, value=current_algorithm(self.store).key)

    async def _flip(self) -> None:
        variable = variable_from(self.variable.value_input or "", self.store.run.formula)
        await move_by_hand(self.store, Flip(variable))

    async def _hand_over(self) -> None:
        run, cursor, algorithm = self.store.run, self.store.cursor, self.algorithm.value
        await open_run(self.store, lambda _: run.fork(cursor, algorithm), cursor, as_branch=True)


def _moves(key: tuple[Run, int, int | None]) -> Moves:
    run, step, wanted = key
    snapshot, formula = run.at(step), run.formula

    def texts(clauses: list[int]) -> dict[int, str]:
        return {
            clause: f"{clauses_name(formula, [clause])}"
            f"{(note := cost_note(formula, clause)) and f', {note}'}: "
            f"{clause_text(snapshot.clause(clause), 4, formula)} "
            f"(weight {number(snapshot.weights[clause])})"
            for clause in clauses
        }

    clauses = hard_first(formula, snapshot.false_clauses)[:MAX_CLAUSES].tolist()
    chosen = wanted if wanted in clauses else next(iter(clauses), None)
    cost_of = formula.objective.cost_of  # only hard clauses may be resolved
    literals = snapshot.clause(chosen) if chosen and cost_of(chosen) is None else []
    broken = (c for v in literals[:MAX_LITERALS] for c in clauses_broken_by(snapshot, abs(v)))
    partners = [clause for clause in broken if cost_of(clause) is None]
    lists = [
        (MAX_CLAUSES, len(snapshot.false_clauses), "false clauses"),
        (MAX_CLAUSES, len(partners), "partners"),
        (MAX_LITERALS, len(literals), "literals' partners"),
    ]
    cut = [f"{most} of {total:,} {what}" for most, total, what in lists if total > most]
    left_out = f"Listed: {listed(cut)}." if cut else ""
    return Moves(texts(clauses), chosen, texts(partners[:MAX_CLAUSES]), left_out)
