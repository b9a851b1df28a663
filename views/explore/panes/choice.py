"""The choice that a step had: its candidates, the false clauses, and what it made of them."""

from typing import Any

from sls import Kind
from sls.analysis.candidates import candidates
from sls.analysis.confinement import confinement
from sls.analysis.learning import clashing_variables
from views.explore.panes.pane import Pane

MOST_CANDIDATES, MOST_CLAUSES, MOST_DERIVATIONS, MOST_HOLDS = 5, 12, 3, 6


class Choice(Pane):
    name, title = "choice", "Candidates"

    def context(self) -> dict[str, Any]:
        after = self.store.snapshot
        before, step = after.before, after.taken
        false = before.false_clauses[:MOST_CLAUSES].tolist()
        if step.subject in before.false_clauses:
            false = list(dict.fromkeys([step.subject, *false]))[:MOST_CLAUSES]
        is_trap = Kind.ISLAND_TRAP in step.kinds
        return {
            "before": before,
            "after": after,
            "subject": step.subject,
            "candidates": candidates(after, MOST_CANDIDATES),
            "false_clauses": false,
            "derivations": [
                (addition, clashing_variables(before, addition.parents))
                for addition in step.additions[:MOST_DERIVATIONS]
            ],
            "trap": confinement(after, MOST_HOLDS) if is_trap else None,
        }
