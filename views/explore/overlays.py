"""Curves that can be laid over the trajectory, against an axis of their own."""

from dataclasses import dataclass

import numpy as np

from sls import Kind
from sls.algorithms.annealing import Schedule, temperature
from sls.analysis.thinning import Bins
from sls.arrays import Array
from sls.trace import Trace


@dataclass(frozen=True)
class Overlay:
    label: str
    values: Array  # per bin


def overlap(trace: Trace, bins: Bins) -> Overlay:
    return Overlay("overlap", bins.highs(trace.overlap))


def temperatures(trace: Trace, bins: Bins) -> Overlay | None:
    """The temperature in each bin, and 0 where no annealing is at work."""
    if not any("schedule" in leg.facts for leg in trace.legs):
        return None
    restarts, values = np.append(0, trace.steps_with(Kind.RESTART)), []
    for step in bins.edges[:-1].tolist():
        leg = trace.leg_at(step)
        began = max(restarts[np.searchsorted(restarts, step, "right") - 1], leg.first_step - 1)
        schedule = leg.facts.get("schedule")
        values.append(0 if schedule is None else temperature(Schedule(*schedule), step - began))
    return Overlay("temperature", np.array(values))
