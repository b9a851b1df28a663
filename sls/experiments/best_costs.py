"""How the best cost of many runs on one formula falls with their steps."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from sls.experiments.improvements import latest_first
from sls.experiments.row import Row
from sls.experiments.standings import Standing
from sls.experiments.targets import Target
from sls.model.arrays import Array
from sls.model.objective import Scores

POINTS = 160
MOST_RUNS = 2000  # of an algorithm, that its quartiles are taken from
INFEASIBLE = np.iinfo(np.uint64).max  # in place of a cost, and above any


class Quartiles(NamedTuple):
    """Each is the exact best score of some run. Any that is infeasible has 1 for `hard`."""

    lower: Scores
    median: Scores
    upper: Scores


class BestCosts(NamedTuple):
    """A run that has ended keeps its best cost."""

    instance: str
    target: Target
    steps: Array
    series: dict[str, Quartiles]  # per algorithm, at each of the steps

    @classmethod
    def of(cls, instance: str, target: Target, compared: Iterable[Standing]) -> "BestCosts":
        runs = {s.label: [row for row in s.rows if row.instance == instance] for s in compared}
        runs = {label: rows[:MOST_RUNS] for label, rows in runs.items() if rows}
        last = max((_last_step(row) for rows in runs.values() for row in rows), default=0)
        steps = np.unique(np.geomspace(1, max(last, 10), POINTS).round().astype(np.int64))
        return cls(
            instance, target, steps, {k: _quartiles(rows, steps) for k, rows in runs.items()}
        )


def _last_step(row: Row) -> int:
    """A run may have gone on past its target."""
    return max(row.steps, next(latest_first(row.improvements), (0,))[0])


def _quartiles(rows: Sequence[Row], steps: Array) -> Quartiles:
    costs = np.empty((len(rows), len(steps)), np.uint64)
    for place, row in enumerate(rows):
        found = list(latest_first(row.improvements))[::-1]
        levels = np.array([INFEASIBLE, *(each.cost for each in found)], np.uint64)
        costs[place] = levels[np.searchsorted([each.step for each in found], steps, "right")]
    costs.sort(axis=0)
    picked = (costs[-(-len(rows) * quarters // 4) - 1] for quarters in (1, 2, 3))
    return Quartiles(*map(_scores, picked))


def _scores(costs: Array) -> Scores:
    is_infeasible = costs == INFEASIBLE
    return Scores(
        is_infeasible.astype(np.int32), np.where(is_infeasible, 0, costs).astype(np.int64)
    )
