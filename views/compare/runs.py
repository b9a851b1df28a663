"""Every run of a batch, the slowest first, a page at a time."""

from typing import Any

from sls.declared import whole_number
from views.compare.cards import TrialView
from views.view import action

PAGE = 10


class Runs(TrialView):
    name = "runs"
    first = 0

    def context(self) -> dict[str, Any]:
        rows = self.reading.slowest_first
        first = min(self.first, (len(rows) - 1) // PAGE * PAGE)
        return {"rows": rows[first : first + PAGE], "first": first, "all": len(rows), "page": PAGE}

    @action
    def turn_to(self, first: str) -> None:
        self.first = whole_number(first, "The first run")
