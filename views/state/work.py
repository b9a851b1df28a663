"""What a visitor has on show, and which of it no control could make again."""

from collections.abc import Sequence
from typing import NamedTuple

from sls import Run
from views.state import instances

Steps = tuple[int, int]  # the first and the last


class Work(NamedTuple):
    run: Run
    branches: list[Run]
    cursor: int
    zoom: Steps | None

    @property
    def has_own_steps(self) -> bool:
        """Whether it has forks, or steps from a file."""
        original, *forks = self.branches
        first, *later = original.trace.legs
        return bool(forks or later) or first.made_by is None


def irreplaceable(works: Sequence[Work], later: Sequence[Run] = ()) -> list[Work]:
    """Those with steps of their own, and the last on each file that no `later` run is on."""
    kept, formulas = [], {run.formula.original for run in later}
    for work in reversed(works):
        formula = work.run.formula.original
        if work.has_own_steps or (instances.name_of(formula) is None and formula not in formulas):
            kept.append(work)
        formulas.add(formula)
    return kept[::-1]
