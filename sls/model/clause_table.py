"""A formula's clauses laid out for search: cleaned, and indexed by literal."""

from typing import NamedTuple

import numpy as np

from sls.model.arrays import Array, offsets_of
from sls.model.literals import slot_of


class ClauseTable(NamedTuple):
    """Repeated literals are merged, and every clause keeps its number from the file.

    A tautology becomes [0, 0]. Literal 0 is true in every cell, so such a clause is never false
    and never depends on one variable, and nothing else needs to know about it. Clause 0 is one of
    these, so that a clause's number is also its index.
    """

    literals: Array  # all clauses, end to end
    offsets: Array  # per clause: where it starts in `literals`
    occurrences: Array  # the clauses of each literal, end to end
    occurrence_offsets: Array  # per literal slot: where it starts in `occurrences`

    @classmethod
    def build(cls, literals: Array, offsets: Array, variables: int) -> "ClauseTable":
        count = len(offsets)
        literals, owners = _cleaned(literals, np.repeat(np.arange(1, count), np.diff(offsets)))
        literals, owners = np.append([0, 0], literals), np.append([0, 0], owners)
        slots = slot_of(literals)
        # NumPy's stable sort is a radix sort on 16 bits, and several times faster there.
        order = np.argsort(slots.astype(np.min_scalar_type(2 * variables + 1)), kind="stable")
        parts = (
            literals,
            offsets_of(np.bincount(owners, minlength=count)),
            owners[order],
            offsets_of(np.bincount(slots, minlength=2 * variables + 2)),
        )
        return cls(*(part.astype(np.int32) for part in parts))

    def clause(self, number: int) -> list[int]:
        return self.literals[self.offsets[number] : self.offsets[number + 1]].tolist()

    def clauses_with(self, literal: int) -> Array:
        slot = slot_of(literal)
        return self.occurrences[self.occurrence_offsets[slot] : self.occurrence_offsets[slot + 1]]

    def tautologies(self) -> Array:
        return self.clauses_with(0)[::2]


def _cleaned(literals: Array, owners: Array) -> tuple[Array, Array]:
    keys = owners << 32 | slot_of(literals)
    if np.diff(np.sort(keys) >> 1).all():
        return literals, owners
    distinct, firsts = np.unique(keys, return_index=True)
    tautologies = np.unique(distinct[1:][np.diff(distinct >> 1) == 0] >> 32)
    kept = np.sort(firsts[~np.isin(owners[firsts], tautologies)])
    owners = np.concatenate((owners[kept], tautologies, tautologies))
    literals = np.concatenate((literals[kept], np.zeros(2 * len(tautologies), np.int32)))
    order = np.argsort(owners, kind="stable")
    return literals[order], owners[order]
