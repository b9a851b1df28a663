"""The run that the page opens on."""

from functools import cache
from itertools import count
from typing import NamedTuple

from sls import Kind, Run
from sls.analysis.circles import episodes
from views.state import instances
from views.state.opening import DEFAULT_ALGORITHM
from views.state.recording import FIRST_STEPS, new_run

OPENING_INSTANCE = "one-solution-100"
CIRCLE_CELLS, CIRCLE_RADIUS = range(15, 26), 5


class OpeningRun(NamedTuple):
    seed: int
    step: int

    def run(self) -> Run:
        return new_run(instances.instance(OPENING_INSTANCE), DEFAULT_ALGORITHM, self.seed)


@cache
def opening_run() -> OpeningRun:
    """The first seed whose run ends solved after wandering in a circle, and that circle's step."""
    return next(filter(None, map(_try_seed, count(1))))


def _try_seed(seed: int) -> OpeningRun | None:
    run = OpeningRun(seed, 0).run()
    run.advance(FIRST_STEPS)
    for circle in episodes(run.trace) if run.status == "satisfiable" else ():
        if circle.cells in CIRCLE_CELLS and circle.radius <= CIRCLE_RADIUS:
            return OpeningRun(seed, run.trace.find(Kind.WEIGHT_BUMP, circle.tightest_step) or 0)
    return None
