"""The run that the page opens on."""

from functools import cache
from itertools import count
from typing import NamedTuple

from sls import Kind, Run
from sls.analysis.circles import episodes
from views.state import instances
from views.state.opening import USUAL_ALGORITHM
from views.state.recording import FIRST_STEPS, new_run

STORY = "one-solution-100"
STORY_CELLS, STORY_RADIUS = range(15, 26), 5


class Story(NamedTuple):
    seed: int
    step: int

    def run(self) -> Run:
        return new_run(instances.instance(STORY), USUAL_ALGORITHM, self.seed)


@cache
def story() -> Story:
    """The first seed whose run ends solved after wandering in a circle, and that circle's step."""
    return next(filter(None, map(_story_of, count(1))))


def _story_of(seed: int) -> Story | None:
    run = Story(seed, 0).run()
    run.advance(FIRST_STEPS)
    for circle in episodes(run.trace) if run.status == "satisfiable" else ():
        if circle.cells in STORY_CELLS and circle.radius <= STORY_RADIUS:
            return Story(seed, run.trace.find(Kind.WEIGHT_BUMP, circle.tightest_step) or 0)
    return None
