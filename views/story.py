"""The run that the page opens on."""

from functools import cache
from itertools import count
from typing import NamedTuple

from sls import Run
from sls.analysis.circles import episodes
from views import instances
from views.opening import USUAL_ALGORITHM
from views.recording import FIRST_STEPS, new_run

STORY = "one-solution-100"
STORY_CELLS = range(15, 26)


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
    steps = [circle.tightest_step for circle in episodes(run.trace) if circle.cells in STORY_CELLS]
    return Story(seed, steps[0]) if steps and run.status == "satisfiable" else None
