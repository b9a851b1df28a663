"""The steps at which a run's best cost fell. With them, any target can be applied afterwards."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sls.engine.engine import Chunk
from sls.engine.tape import Op, operation_of
from sls.model import limits
from sls.model.objective import Score

MOST = 300  # that are all kept. A spreadsheet's cell has no room for many more.
GROWTH = 1.05  # beyond that, one is kept each time that the steps grow by this factor
PATTERN = r"(\d{1,19}/\d{1,19}=\d{1,19}( +|$))*"


class Improvement(NamedTuple):
    step: int
    flips: int  # up to then
    cost: int


def latest_first(text: str) -> Iterator[Improvement]:
    """Those of a row, where "12/11=40" is a cost of 40 after 12 steps and 11 flips."""
    for word in reversed(text.split()):
        yield Improvement(*map(int, word.replace("=", "/").split("/")))


class ImprovementLog:
    """Feed it a run's steps in pieces of any size."""

    def __init__(self, start: Score) -> None:
        self._kept = [Improvement(0, 0, start.cost)] * start.is_feasible
        self._steps = self._flips = 0
        self._is_thinned = False

    def feed(self, chunk: Chunk, flips_after: int) -> None:
        scores, kept = chunk.scores, self._kept
        highest = kept[-1].cost - 1 if kept else limits.COST
        rows = np.flatnonzero((scores.hard == 0) & (scores.cost <= highest))
        if len(rows):
            costs, firsts = np.unique(np.minimum.accumulate(scores.cost[rows]), return_index=True)
            rows = rows[firsts]
            flips = np.cumsum(operation_of(chunk.tape) == Op.FLIP)[chunk.ends[rows] - 1]
            columns = self._steps + 1 + rows, self._flips + flips, costs
            kept += map(Improvement._make, np.column_stack(columns)[::-1].tolist())
            self._is_thinned |= len(kept) > MOST
            if self._is_thinned:
                kept[1:] = {int(math.log(each.step, GROWTH)): each for each in kept[1:]}.values()
        self._steps, self._flips = self._steps + len(scores), flips_after

    def __str__(self) -> str:
        return " ".join(f"{step}/{flips}={cost}" for step, flips, cost in self._kept)
