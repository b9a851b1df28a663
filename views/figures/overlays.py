"""Curves that can be laid over the trajectory, against an axis of their own."""

from dataclasses import dataclass

import numpy as np

from sls import Kind
from sls.algorithms.annealing import Schedule, temperature
from sls.analysis.thinning import Bins
from sls.model.arrays import Array
from sls.runs.height import Height
from sls.runs.noise import noise_curve
from sls.runs.trace import Trace


@dataclass(frozen=True)
class Overlay:
    label: str
    values: Array  # per bin


@dataclass(frozen=True, eq=False)
class SampledCurve:
    """A curve that is known at only some steps, such as the distance to a solution."""

    label: str
    steps: Array
    values: Array


def over(trace: Trace, bins: Bins, wanted: str | SampledCurve | None) -> Overlay | None:
    """The curve that was asked for, or else whatever the run's algorithm adapts."""
    if isinstance(wanted, SampledCurve):
        return Overlay(wanted.label, np.interp(bins.edges[1:] - 1, wanted.steps, wanted.values))
    if wanted == "overlap" and trace.has_weights:
        return overlap(trace, bins)
    return temperatures(trace, bins) or noise(trace, bins)


def noise(trace: Trace, bins: Bins) -> Overlay | None:
    curve = noise_curve(trace)
    if curve is None:
        return None
    latest = np.searchsorted(curve.steps, bins.edges[:-1], "right") - 1
    return Overlay("noise", np.nan_to_num(curve.values[latest]))


def overlap(trace: Trace, bins: Bins) -> Overlay:
    return Overlay(Height.WEIGHTED.label, bins.highs(trace.overlap))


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
