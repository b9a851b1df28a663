"""ANC, "adding new clauses" (Cha and Iwama 1996, the section "Adding New Clauses")."""

from typing import NamedTuple

import param

from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.descent import DESCENT, descend, pseudocode
from sls.algorithms.pseudocode import line
from sls.engine.added_clauses import add_draft, begin_draft, resolve_draft
from sls.engine.choices import broken_clause
from sls.engine.jit.compiler import entry, kernel, unchecked
from sls.engine.loop import UNDECIDED, run_steps, start_at_random, treat_false_clauses
from sls.engine.random_numbers import random_below
from sls.engine.reasons import reason
from sls.engine.state import NONE, UNIT, Needs, State
from sls.engine.tape import Op
from sls.engine.weights import bump
from sls.model.formula import Formula

RESOLVED = reason("No flip brings the $measure below $overlap, so $additions.")
REFUTED = reason("A resolvent is empty. That proves that the formula has no solution.")


class Settings(NamedTuple):
    resolve_added: bool
    resolutions: int


@kernel
def step(state: State, settings: Settings) -> int:
    """Descend while a neighbour is lower; otherwise cover this cell with resolvents."""
    if not state.tally.is_paused and descend(state):
        return DESCENT
    if not treat_false_clauses(state, settings, add_resolvent):
        return UNDECIDED
    return REFUTED if state.tally.refuted else RESOLVED


@kernel
def add_resolvent(state: State, settings: Settings, clause: int) -> None:
    if clause > state.tally.originals and not settings.resolve_added:
        return
    begin_draft(state, clause)
    for done in range(settings.resolutions):
        partner = random_partner(state)
        if partner != NONE:
            resolve_draft(state, partner)
        elif done == 0:
            bump(state, clause, UNIT)
            return
    add_draft(state, Op.ADD_RESOLVENT)


@kernel
def random_partner(state: State) -> int:
    """A clause whose resolvent with the draft covers this cell: one that depends on the draft.

    Those are the clauses that a flip of one of the draft's variables would break.
    """
    partners = 0
    for index in range(state.tally.draft_length):
        partners += state.breaks[abs(state.draft[index])]
    chosen = random_below(state, partners)
    for index in range(state.tally.draft_length):
        variable = abs(state.draft[index])
        if chosen < state.breaks[variable]:
            return broken_clause(state, variable, chosen)
        chosen -= state.breaks[variable]
    return NONE


@entry
def search(state: State, settings: Settings) -> None:
    run_steps(unchecked(state), unchecked(settings), step, start_at_random)


class Anc(Algorithm):
    """Descends, and at a local minimum adds resolvents that fill the hole and its rim."""

    key, title = "anc", "ANC"
    family = Family.LEARNING

    resolve_added = param.Boolean(False, doc="Resolve false added clauses too, not just originals.")
    twice = param.Boolean(False, doc="Resolve each resolvent once more before adding it.")

    def plan(self, formula: Formula, seed: int) -> Plan:
        settings = Settings(self.resolve_added, 2 if self.twice else 1)
        lines = pseudocode(
            line(f"for each false {'' if self.resolve_added else 'original '}clause:", RESOLVED),
            line(f"  resolve it {'twice ' * self.twice}with a random partner"),
            line("  if the resolvent is new: add the clause", Op.ADD_RESOLVENT, value="$added"),
            line("  else: add 1 to a weight", Op.REPEAT, Op.BUMP, value="$bumped"),
            line("  if it is empty: stop, with no solution", REFUTED),
        )
        return Plan(search, settings, lines, Needs(ranks=True, weights=True, added=True))
