"""Whether restarting would pay, and how often, read from a distribution of run lengths.

Restarting after t steps pays exactly if solutions come more often, per step spent, before t than
after it. In any sample some t looks good by luck, so half the runs choose t and the others test it.
"""

from typing import NamedTuple

import numpy as np
import scipy  # loads its statistics on first use, which takes a second

from sls.experiments.estimates import SIGNIFICANCE
from sls.experiments.lengths import Lengths
from sls.model.wording import counted, number

MIN_SOLVED = 5  # within an interval, among the runs that choose it
MIN_SHARE = 0.2  # of their solved runs, likewise
CANDIDATES = 50


class Restarts(NamedTuple):
    interval: float  # the most promising one
    gain: float  # steps per solution without restarts, over that with them
    p_value: float

    @property
    def pays(self) -> bool:
        return self.p_value < SIGNIFICANCE


def restarts(steps: Lengths) -> Restarts | None:
    """None if too few runs were solved to tell. The runs must all be on one formula."""
    steps = Lengths(np.maximum(steps.spent, 1), steps.solved)  # a restart that solves is a step too
    choosing, testing = steps[0::2], steps[1::2]
    lengths = np.sort(choosing.spent[choosing.solved])
    lengths = lengths[max(MIN_SOLVED, int(MIN_SHARE * len(lengths))) - 1 :]
    if not len(lengths) or not testing.successes:
        return None
    candidates = np.quantile(lengths, np.linspace(0, 1, CANDIDATES), method="lower")
    interval = float(min(candidates, key=lambda length: choosing.cut(length).per_solution))
    early = testing.cut(interval)
    share_of_steps = float(early.spent.sum() / testing.spent.sum())
    test = scipy.stats.binomtest(early.successes, testing.successes, share_of_steps, "greater")
    return Restarts(interval, testing.per_solution / early.per_solution, float(test.pvalue))


def restart_advice(steps: Lengths) -> str:
    if steps.solved.all() and not steps.spent.any():
        return "Every run had its answer before its first step, so there is nothing to restart."
    found = restarts(steps)
    if found is None:
        is_mostly_solved = 2 * steps.successes > len(steps)
        lack = "There are too few runs" if is_mostly_solved else "Too few runs were solved"
        return f"{lack} to tell whether restarting would pay."
    if not found.pays:
        return "There is no sign that restarting would pay."
    at_least = "at least " if steps.successes < len(steps) else "about "
    return (
        f"Restarting every {counted(found.interval, 'step')} would pay: "
        f"{at_least}{number(round(found.gain, 1))} times fewer steps a solution."
    )
