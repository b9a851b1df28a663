"""The noise of an algorithm that adapts it, read from the trace."""

from typing import NamedTuple

import numpy as np

from sls.engine.tape import NOISE_UNIT, Op
from sls.model.arrays import Array
from sls.runs.looking_back import blocks_backwards
from sls.runs.trace import STEPS_PER_REPLAY, Leg, Trace


class NoiseCurve(NamedTuple):
    """A staircase: each value holds from its step until the next one's."""

    steps: Array
    values: Array  # NaN where a leg begins whose algorithm adapts no noise


def noise_at(trace: Trace, step: int) -> float | None:
    """The noise after a step, or None if that step's algorithm adapts none."""
    leg = trace.leg_at(step)
    if not _adapts(leg):
        return None
    for block in blocks_backwards(trace, leg.first_step, step):
        if len(changes := block.only(Op.NOISE).values):
            return float(changes[-1] * NOISE_UNIT)
    return 0.0


def noise_curve(trace: Trace) -> NoiseCurve | None:
    """The noise over a whole run, or None if no leg adapts it."""
    if not any(map(_adapts, trace.legs)):
        return None
    steps, values, end = [], [], trace.steps + 1
    legs = [leg for leg in trace.legs if leg.first_step < end]
    for leg, leg_end in zip(legs, [*(leg.first_step for leg in legs[1:]), end], strict=True):
        steps.append(np.array([leg.first_step]))
        values.append(np.array([0.0 if _adapts(leg) else np.nan]))
        for first in range(leg.first_step, leg_end if _adapts(leg) else 0, STEPS_PER_REPLAY):
            last = min(first + STEPS_PER_REPLAY, leg_end) - 1
            changes = trace.operations(first, last).only(Op.NOISE)
            steps.append(changes.steps)
            values.append(changes.values * NOISE_UNIT)
    return NoiseCurve(np.concatenate(steps), np.concatenate(values))


def _adapts(leg: Leg) -> bool:
    return "adapts_noise" in leg.facts
