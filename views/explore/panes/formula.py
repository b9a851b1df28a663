"""All the clauses of a small formula, to point at."""

from views.explore.panes.pane import Pane

MOST_CLAUSES = 100


class AllClauses(Pane):
    name, title = "clauses", "Clauses"

    def applies(self) -> bool:
        return 0 < self.store.run.formula.clause_count <= MOST_CLAUSES
