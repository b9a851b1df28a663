"""What can happen in a step."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from sls.model.checks import look_up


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
    WEIGHT_TRANSFER = "weight_transfer"
    NEW_BEST = "new_best"  # feasible, at a lower cost than any step before; only with soft clauses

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
# As narrow as the kinds allow. It widens with them, so `events & kind.bit` can never overflow.
EVENT_BITS_TYPE = np.min_scalar_type(sum(_BITS.values()))


@dataclass(frozen=True)
class Event:
    """One thing that happened in one step."""

    kind: Kind
    step: int
    variable: int | None = None  # the one flipped, decided or propagated
    clauses: tuple[int, ...] = ()  # the numbers of those bumped, added or given weight
    parents: tuple[int, ...] = ()  # the numbers of the clauses that an added one was made from
    donor: int | None = None  # the number of the clause that gave the weight
