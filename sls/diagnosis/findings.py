"""What a diagnosis says: findings, and the numbers behind each."""

from dataclasses import dataclass

STUCK = (
    "circling",
    "plateau",
    "outvoted",
    "too_noisy",
    "restarts_too_soon",
    "island_trapped",
    "frozen_wrong",
)
VERDICTS = ("solved", "progressing", *STUCK, "unsatisfiable", "unclear")
VIEWS = ("trajectory", "revisits", "plateau", "hole", "blame", "measures", "truth")


@dataclass(frozen=True)
class Evidence:
    text: str  # the number, in a sentence
    value: float
    first_step: int
    last_step: int
    view: str  # the one of VIEWS that shows it


@dataclass(frozen=True)
class Finding:
    verdict: str
    sentence: str
    evidence: list[Evidence]
