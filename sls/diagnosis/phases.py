"""What a run is doing, stretch by stretch: for shading its trajectory."""

from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from sls.analysis.circles import CIRCLING_SHARE, WINDOW, cells_per_window
from sls.diagnosis.series import in_order
from sls.model.events import Kind
from sls.runs.trace import BLOCK, Trace

PARTS, SHORTEST_PART = 240, 16
SAMPLED_STEPS = 2048  # steps of each part, so that any run costs about the same
RECENT_PARTS = 16  # parts
FLAT = 12  # sideways moves for each uphill one, on a plateau


@dataclass(frozen=True)
class Phase:
    name: str
    first_step: int
    last_step: int  # which is also the first of the next phase


def phases(trace: Trace, first: int = 0, last: int | None = None) -> list[Phase]:
    """A range cut into equal parts, each named for what prevails in it, with like parts joined."""
    last = trace.steps if last is None else last
    count = min(PARTS, -(-(last - first) // SHORTEST_PART))
    edges = np.linspace(first, last, count + 1).round().astype(int).tolist()
    found = []
    for name, group in groupby(pairwise(edges), lambda part: _name(trace, *part)):
        parts = list(group)
        found.append(Phase(name, parts[0][0], parts[-1][1]))
    return found


def time_shares(found: list[Phase]) -> dict[str, float]:
    """The share of the steps in each kind of phase that occurs, largest first."""
    steps = {
        p.name: sum(q.last_step - q.first_step for q in found if q.name == p.name) for p in found
    }
    return {
        name: steps[name] / sum(steps.values()) for name in sorted(steps, key=lambda n: -steps[n])
    }


def longest_stagnation(trace: Trace) -> tuple[int, int]:
    """The first and last step of the longest stretch that sets no new best."""
    scores, objective, records = trace.scores, trace.formula.objective, [0]
    for start in range(0, len(scores), BLOCK):
        steps = np.append(records[-1], np.arange(start, min(start + BLOCK, len(scores))))
        lows = np.minimum.accumulate(in_order(objective, scores[steps]))
        records += steps[1:][np.diff(lows) < 0].tolist()
    first, following = max(pairwise([*records, len(scores)]), key=lambda pair: pair[1] - pair[0])
    return first, following - 1


def _name(trace: Trace, first: int, last: int) -> str:
    if _descends(trace, first, last):
        return "descent"
    first = max(first, last - SAMPLED_STEPS)
    # A window is known by its last step, but it stands for its middle.
    lag = WINDOW // 2
    steps, cells = cells_per_window(trace, first - 2 * WINDOW, min(last + lag, trace.steps), WINDOW)
    moves = steps[steps > first - lag]  # a little beyond the part, so that names do not flicker
    windows = cells[steps > min(first + lag, trace.steps - lag)]
    if not len(steps) or 2 * np.count_nonzero(windows <= CIRCLING_SHARE * WINDOW) > len(windows):
        return "circling"
    # A greedy search that must move steps up and straight back down. Its floor is still flat.
    around = np.concatenate([moves - 1, moves, moves + 1]).clip(0, trace.steps)
    before, now, after = in_order(trace.formula.objective, trace.scores[around]).reshape(3, -1)
    changes = np.minimum(now, after) - np.minimum(before, now)
    sideways, uphill = np.count_nonzero(changes == 0), np.count_nonzero(changes > 0)
    return "plateau" if 2 * sideways > len(moves) and sideways > FLAT * uphill else "searching"


def _descends(trace: Trace, first: int, last: int) -> bool:
    """Whether the score mostly falls, and to lower than it has lately been in this try."""
    stride = max((last - first) // SAMPLED_STEPS, 1)
    scores = trace.scores[first : last + 1 : stride]
    heights = in_order(trace.formula.objective, scores)
    fall = heights[heights.argmax() :]
    if 2 * len(fall) < len(heights) or fall[0] - fall[-1] < max(3, 0.75 * np.ptp(heights)):
        return False
    nearly_down = fall <= fall[-1] + (fall[0] - fall[-1]) / 10
    if first and 4 * nearly_down.argmax() < len(heights):
        return False  # a restart, whose fall is over at once
    since = max(first - RECENT_PARTS * (last - first), 0)
    restarts = np.flatnonzero(trace.recorded_events[since:last] & Kind.RESTART.bit)
    since += int(restarts[-1]) if len(restarts) else 0
    return since >= first or scores[-1] < trace.scores[since:first:stride].min()
