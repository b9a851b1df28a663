"""The constraint, or group, that each clause belongs to."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count, pairwise

import numpy as np

from sls.model.arrays import Array, offsets_of
from sls.model.errors import InputError

NO_GROUP = -1


@dataclass(frozen=True, eq=False)
class Grouping:
    """It is false if there are no groups.

    >>> Grouping.of(["rest", None, "cover", "rest"]).clauses_by_name()
    {'rest': [1, 4], 'cover': [3]}
    """

    names: list[str]  # per group. Simplifying may leave a group without clauses.
    of_clause: Array  # per clause number: its group's index in `names`, or NO_GROUP

    @classmethod
    def of(cls, names: Iterable[str | None], counts: Array | int = 1) -> "Grouping":
        """Each name is that of the next clause, or of so many clauses."""
        indices: dict[str | None, int] = defaultdict(count().__next__, {None: NO_GROUP})
        groups = np.fromiter(map(indices.__getitem__, names), np.int32)
        return cls.from_indices(list(filter(None, indices)), np.repeat(groups, counts))

    @classmethod
    def from_indices(cls, names: list[str], groups: Array) -> "Grouping":
        """`groups` begins with that of clause 1."""
        if (
            not NO_GROUP
            <= groups.min(initial=NO_GROUP)
            <= groups.max(initial=NO_GROUP)
            < len(names)
        ):
            raise InputError("A clause is of a group that has no name.")
        return cls(names, np.insert(groups.astype(np.int32), 0, NO_GROUP))

    @classmethod
    def none(cls, clause_count: int) -> "Grouping":
        return cls([], np.broadcast_to(np.int32(NO_GROUP), clause_count + 1))

    def __bool__(self) -> bool:
        return bool(self.names)

    def name_of(self, clause: int) -> str | None:
        """A clause that the search added has none."""
        group = self.of_clause[clause] if clause < len(self.of_clause) else NO_GROUP
        return None if group == NO_GROUP else self.names[group]

    def clauses_in(self, groups: Iterable[int]) -> Array:
        return np.flatnonzero(np.isin(self.of_clause, list(groups)))

    def clauses_by_name(self) -> dict[str, list[int]]:
        clauses = np.argsort(self.of_clause, kind="stable").tolist()
        offsets = offsets_of(np.bincount(self.of_clause + 1, minlength=len(self.names) + 1))
        spans = zip(self.names, pairwise(offsets[1:].tolist()), strict=True)
        return {name: clauses[start:end] for name, (start, end) in spans if start < end}


def checked_groups(groups: Iterable[object], clause_count: int, where: str) -> Grouping:
    """From a program's `groups=`. A tuple or a number is named as it prints."""
    if isinstance(groups, str | dict) or not isinstance(groups, Iterable):
        raise InputError(f'{where}: groups are one for each clause, such as ["cover", None].')
    names = [None if group is None else str(group) for group in groups]
    if len(names) != clause_count:
        raise InputError(
            f"{where}: there are {clause_count:,} clauses, but groups for {len(names):,}. "
            "Give one for each clause, or None."
        )
    if not all(name.strip() for name in names if name is not None):
        raise InputError(f"{where}: a group's name is empty. Use None for no group.")
    return Grouping.of(names)
