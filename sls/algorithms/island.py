"""Finding an island: clauses in which no variable has both signs (Kilani and others, Fig. 2)."""

import heapq

import numpy as np

from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.model.literals import literal_of, slot_of, variable_of


def find_island(formula: Formula, seed: int) -> Array:
    """Per clause number: whether it is in the island.

    Repeatedly, the clauses of the rarest literal of an undecided variable are removed.
    """
    table = formula.table
    island = np.diff(table.offsets) > 0
    island[table.tautologies()] = False
    counts = np.diff(table.occurrence_offsets).tolist()  # per literal slot, within the island
    tie_breaks = np.random.default_rng(seed).permutation(len(counts)).tolist()
    slots = np.flatnonzero(np.repeat(~formula.unused, 2))[2:].tolist()
    heap = [(counts[slot], tie_breaks[slot], slot) for slot in slots]
    heapq.heapify(heap)
    decided = set()
    while heap:
        count, _, slot = heapq.heappop(heap)
        if variable_of(slot) in decided or count != counts[slot]:
            continue
        decided.add(variable_of(slot))
        for clause in table.clauses_with(literal_of(slot)).tolist():
            if island[clause]:
                island[clause] = False
                for literal in table.clause(clause):
                    other = slot_of(literal)
                    counts[other] -= 1
                    if abs(literal) not in decided:
                        heapq.heappush(heap, (counts[other], tie_breaks[other], other))
    return island
