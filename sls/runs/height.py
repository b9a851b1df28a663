"""What to call the height of the landscape, which the code knows as the overlap."""

from enum import Enum

from sls.model.wording import counted, number


class Height(Enum):
    """Each has a `label` for an axis or a heading, and a `noun` for a sentence.

    >>> Height.COUNT.of(3), Height.WEIGHTED.of(2.5)
    ('3 false clauses', 'a weighted sum of 2.5')
    """

    COUNT = "false clauses", "number of false clauses"
    WEIGHTED = "weighted sum", "weighted sum"

    def __init__(self, label: str, noun: str) -> None:
        self.label, self.noun = label, noun

    def of(self, value: float) -> str:
        if self is Height.COUNT:
            return counted(value, "false clause")
        return f"a {self.noun} of {number(value)}"
