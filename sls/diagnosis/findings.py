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
STUCK_ON_COSTS = ("never_feasible", "stagnating")
VERDICTS = ("solved", "progressing", *STUCK, "unsatisfiable", "unclear")
TITLES = {  # for people, where a verdict's name would claim a cause
    "progressing": "still falling",
    "outvoted": "stubborn clauses",
    "too_noisy": "hovering",
    "restarts_too_soon": "short tries",
    "island_trapped": "blocked flips",
    "frozen_wrong": "a long frozen round",
    "never_feasible": "never feasible",
    "unclear": "no clear pattern",
}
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

    @property
    def title(self) -> str:
        return TITLES.get(self.verdict, self.verdict)
