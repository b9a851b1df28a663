"""What can happen in a step."""

from dataclasses import dataclass
from enum import StrEnum

from sls.declared import look_up


class Kind(StrEnum):
    """The kinds of event. Each equals its name as a string, such as "local_minimum"."""

    FLIP = "flip"
    LOCAL_MINIMUM = "local_minimum"
    WEIGHT_BUMP = "weight_bump"
    RESOLVENT_ADDED = "resolvent_added"
    ISLAND_TRAP = "island_trap"
    RESTART = "restart"
    SMOOTHING = "smoothing"
    CLAUSE_ADDED = "clause_added"
    MINTERM_MOVE = "minterm_move"
    DECISION = "decision"
    PROPAGATION = "propagation"
    BACKTRACK = "backtrack"
    LEVEL_CHANGE = "level_change"
    SOLVED = "solved"

    @classmethod
    def named(cls, name: str) -> "Kind":
        return look_up({kind.value: kind for kind in cls}, name, "event")

    @property
    def bit(self) -> int:
        """This kind's bit in `Trace.events`."""
        return _BITS[self]

    @property
    def label(self) -> str:
        return self.replace("_", " ")


_BITS = {kind: 1 << place for place, kind in enumerate(Kind)}


@dataclass(frozen=True)
class Event:
    """One thing that happened in one step."""

    kind: Kind
    step: int
    variable: int | None = None  # the one flipped, decided or propagated
    clauses: tuple[int, ...] = ()  # the numbers of those bumped or added
    parents: tuple[int, ...] = ()  # the numbers of the clauses that an added one was made from
