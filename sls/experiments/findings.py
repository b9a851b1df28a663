"""A paper's result beside ours, and the rules that say whether they agree."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from sls.experiments.estimates import Estimate
from sls.experiments.pictures import Picture
from sls.wording import number

AGREES, DIFFERS, UNDECIDED = "agrees", "differs", "undecided"
FACTOR = 2

RULES = {
    "size": f"Our figure is within a factor of {FACTOR} of the paper's.",
    "range": "Our figure lies in the paper's range, or else in the one that the section states.",
    "gain": "The paper finds a gain, and the whole interval of our ratio lies above 1.",
    "no gain": "The paper finds no gain, and the interval of our ratio does not lie above 1.",
    "count": "Our count is within 1% of the paper's.",
}
UNDECIDED_RULE = "Too few runs were solved to close the interval, and it allows either verdict."

Written = Callable[[float], str]


class Finding(NamedTuple):
    what: str
    paper: str
    ours: str
    interval: str
    rule: str
    verdict: str


@dataclass(frozen=True)
class Section:
    """One table or figure of a paper, run again."""

    title: str
    method: str
    findings: list[Finding]
    pictures: dict[str, Picture] = field(default_factory=dict)  # by caption


def times(ratio: float) -> str:
    return f"{number(ratio)}×"


def size(what: str, paper: float, ours: Estimate, written: Written = number) -> Finding:
    verdict = _verdict(ours, paper / FACTOR, paper * FACTOR)
    return _finding(what, written(paper), ours, written, "size", verdict)


def in_range(
    what: str, low: float, high: float, ours: Estimate, written: Written = number
) -> Finding:
    paper = Estimate(low, low, high).interval(written) if low else f"{written(high)} at most"
    return _finding(what, paper, ours, written, "range", _verdict(ours, low, high))


def gain(what: str, ratio: Estimate, paper: float | None = None) -> Finding:
    """The ratio has on top what the paper finds greater."""
    claim = "above 1×" if paper is None else times(paper)
    verdict = AGREES if ratio.low > 1 else DIFFERS if _is_settled(ratio) else UNDECIDED
    return _finding(what, claim, ratio, times, "gain", verdict)


def no_gain(what: str, ratio: Estimate) -> Finding:
    verdict = DIFFERS if ratio.low > 1 else AGREES if _is_settled(ratio) else UNDECIDED
    return _finding(what, "about 1×", ratio, times, "no gain", verdict)


def count(what: str, paper: int, ours: int) -> Finding:
    verdict = AGREES if abs(ours - paper) <= paper / 100 else DIFFERS
    return Finding(what, number(paper), number(ours), "exact", "count", verdict)


def _is_settled(ratio: Estimate) -> bool:
    return _is_measured(ratio) or ratio.high <= 1


def _is_measured(ours: Estimate) -> bool:
    return math.isfinite(ours.value) and math.isfinite(ours.high)


def _verdict(ours: Estimate, low: float, high: float) -> str:
    if _is_measured(ours):
        return AGREES if low <= ours.value <= high else DIFFERS
    if ours.low > high or ours.high < low:
        return DIFFERS
    return AGREES if low <= ours.low and ours.high <= high else UNDECIDED


def _finding(
    what: str, paper: str, ours: Estimate, written: Written, rule: str, verdict: str
) -> Finding:
    return Finding(what, paper, ours.text(written), ours.interval(written), rule, verdict)
