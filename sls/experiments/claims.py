"""A paper's result beside ours, and the rules that say how well they agree."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from sls.experiments.estimates import Estimate
from sls.experiments.evidence import Evidence
from sls.model.wording import number

SAME_SIZE, SAME_DIRECTION, DIFFERS, UNDECIDED = (
    "same size",
    "same direction",
    "differs",
    "undecided",
)
NOT_JUDGED = "not judged"
FACTOR = 2

VERDICTS = {
    SAME_SIZE: f"Ours is within a factor of {FACTOR} of the paper's figure, within its range, or "
    "within 1% of its count of clauses. A gain must also have the same direction.",
    SAME_DIRECTION: "Where the paper finds a gain, the whole interval of our ratio lies above 1, "
    "and where it finds none, it does not. The size is another, or the paper gives none.",
    DIFFERS: "Neither holds. The row says what was tried.",
    UNDECIDED: "Too few runs were solved to close the interval, and it allows either verdict.",
}

Formatter = Callable[[float], str]


class Finding(NamedTuple):
    what: str
    paper: str
    ours: str
    interval: str
    verdict: str
    tried: str = "Tried: only the set-up of this section."  # shown if it differs

    def __str__(self) -> str:
        paper = f"paper {self.paper}, " * bool(self.paper)
        line = f"{self.verdict:<14}  {self.what}: {paper}ours {self.ours} ({self.interval})"
        return line + f". {self.tried}" * (self.verdict == DIFFERS)


@dataclass(frozen=True)
class Section:
    """One table or figure of a paper, run again."""

    title: str
    method: str
    findings: list[Finding]
    evidence: dict[str, Evidence] = field(default_factory=dict)  # by caption


def count_verdicts(sections: Iterable[Section]) -> Counter[str]:
    return Counter(finding.verdict for section in sections for finding in section.findings)


def explained(findings: Iterable[Finding], tried: str) -> list[Finding]:
    """With what was tried, in case they differ."""
    return [each._replace(tried=tried) for each in findings]


def times(ratio: float) -> str:
    return f"{number(ratio)}×"


def size(what: str, paper: float, ours: Estimate, formatter: Formatter = number) -> Finding:
    verdict = _verdict(ours, paper / FACTOR, paper * FACTOR)
    return _finding(what, formatter(paper), ours, formatter, verdict)


def in_range(
    what: str, low: float, high: float, ours: Estimate, formatter: Formatter = number
) -> Finding:
    paper = Estimate(low, low, high).interval(formatter) if low else f"{formatter(high)} at most"
    return _finding(what, paper, ours, formatter, _verdict(ours, low, high))


def gain(what: str, ratio: Estimate, paper: float | None = None) -> Finding:
    """The ratio's numerator is what the paper finds greater."""
    if ratio.low > 1:
        verdict = _size_or_direction(ratio, paper)
    else:
        verdict = DIFFERS if _is_settled(ratio) else UNDECIDED
    return _finding(what, "above 1×" if paper is None else times(paper), ratio, times, verdict)


def no_gain(what: str, ratio: Estimate) -> Finding:
    if ratio.low > 1:
        verdict = DIFFERS
    else:
        verdict = _size_or_direction(ratio, 1) if _is_settled(ratio) else UNDECIDED
    return _finding(what, "about 1×", ratio, times, verdict)


def count(what: str, paper: int, ours: int) -> Finding:
    verdict = SAME_SIZE if abs(ours - paper) <= paper / 100 else DIFFERS
    return Finding(what, number(paper), number(ours), "exact", verdict)


def measured(what: str, ours: Estimate, formatter: Formatter = number) -> Finding:
    """A figure that the paper does not have, such as one after our own tuning."""
    return _finding(what, "", ours, formatter, NOT_JUDGED)


def _size_or_direction(ratio: Estimate, paper: float | None) -> str:
    is_near = paper and _verdict(ratio, paper / FACTOR, paper * FACTOR) == SAME_SIZE
    return SAME_SIZE if is_near else SAME_DIRECTION


def _is_settled(ratio: Estimate) -> bool:
    return _is_measured(ratio) or ratio.high <= 1


def _is_measured(ours: Estimate) -> bool:
    return math.isfinite(ours.value) and math.isfinite(ours.high)


def _verdict(ours: Estimate, low: float, high: float) -> str:
    if _is_measured(ours):
        return SAME_SIZE if low <= ours.value <= high else DIFFERS
    if ours.low > high or ours.high < low:
        return DIFFERS
    return SAME_SIZE if low <= ours.low and ours.high <= high else UNDECIDED


def _finding(what: str, paper: str, ours: Estimate, formatter: Formatter, verdict: str) -> Finding:
    return Finding(what, paper, ours.text(formatter), ours.interval(formatter), verdict)
