"""Compiled sweeps over every cell of a small formula.

A cell's index is its values read as a binary number, with variable 1 highest. Its neighbours are
the indices that differ in one bit.
"""

import numpy as np

from sls.engine.jit.compiler import entry, kernel
from sls.model.arrays import Array

NO_ESCAPE = -1


def overlaps(variables: int, literals: Array, offsets: Array, weights: Array) -> Array:
    """Per cell: the summed weight, a whole number, of the clauses that cover it.

    A partial sum may wrap around, which leaves a result that fits exact.
    """
    owners = np.repeat(np.arange(len(weights)), np.diff(offsets))
    bits = 1 << variables - np.abs(literals).astype(np.int64)
    ones, zeros = np.zeros((2, len(weights)), np.int64)  # per clause: the bits of its cells
    np.bitwise_or.at(ones, owners, bits * (literals < 0))
    np.bitwise_or.at(zeros, owners, bits * (literals > 0))
    weights = np.where(np.bincount(owners, literals == 0, len(weights)), 0, weights)  # tautologies
    free = (1 << variables) - 1 & ~(ones | zeros)
    is_wide = np.bitwise_count(zeros) < np.bitwise_count(free)

    # A clause that covers many cells is a polynomial of few terms, and one sweep sums them all.
    heights = np.zeros(1 << variables, np.int64)
    _add_to_subsets(heights, ones[is_wide], zeros[is_wide], weights[is_wide], True)
    _sum_over_subsets(heights, variables)
    _add_to_subsets(heights, ones[~is_wide], free[~is_wide], weights[~is_wide], False)
    return heights


@entry
def _add_to_subsets(sums: Array, fixed: Array, masks: Array, weights: Array, signed: bool) -> None:
    """Add each weight at `fixed` plus each subset of its mask; negated for odd ones if `signed`."""
    for row in range(len(fixed)):
        subset = masks[row]
        while True:
            weight, rest = weights[row], subset
            while signed and rest:
                weight, rest = -weight, rest & rest - 1
            sums[fixed[row] | subset] += weight
            if subset == 0:
                break
            subset = subset - 1 & masks[row]


@entry
def _sum_over_subsets(sums: Array, variables: int) -> None:
    for place in range(variables):
        bit = 1 << place
        for block in range(0, len(sums), 2 * bit):
            for cell in range(block, block + bit):
                sums[cell + bit] += sums[cell]


@entry
def spread_distances(distances: Array, variables: int) -> None:
    """From 0 at some cells and `variables` elsewhere, to each cell's distance from the nearest."""
    for place in range(variables):
        bit = 1 << place
        for block in range(0, len(distances), 2 * bit):
            for cell in range(block, block + bit):
                here, there = distances[cell], distances[cell + bit]
                distances[cell], distances[cell + bit] = min(here, there + 1), min(there, here + 1)


@kernel
def _root(parents: Array, member: int) -> int:
    while parents[member] != member:
        parents[member] = parents[parents[member]]
        member = parents[member]
    return member


@entry
def join_level_cells(heights: Array, variables: int, firsts: Array, is_exit: Array) -> None:
    """From `firsts[cell] == cell`, to the first cell of each cell's plateau. Marks the exits."""
    for place in range(variables):
        bit = 1 << place
        for block in range(0, len(heights), 2 * bit):
            for cell in range(block, block + bit):
                rise = heights[cell + bit] - heights[cell]
                is_exit[cell] |= rise < 0
                is_exit[cell + bit] |= rise > 0
                if rise == 0:
                    one, other = _root(firsts, cell), _root(firsts, cell + bit)
                    firsts[max(one, other)] = min(one, other)
    for cell in range(len(heights)):
        firsts[cell] = firsts[firsts[cell]]


@entry
def flood(cells: Array, numbers: Array, heights: Array, variables: int, escapes: Array) -> bool:
    """Watershed flooding: find the height at which each plateau first joins a lower one.

    Plateaus are numbered from the lowest, and `cells` come in that order. `numbers` is per cell;
    `heights` and `escapes` are per plateau. Returns whether they end up connected.
    """
    deepest = np.arange(len(heights))  # a forest: each lake's root is its first plateau
    twins = np.arange(len(heights))  # an equally deep plateau, with which one escapes
    lakes = numbers[cells[-1]] + 1
    for cell in cells:
        for place in range(variables):
            if numbers[cell ^ 1 << place] < numbers[cell]:
                one, other = (
                    _root(deepest, numbers[cell]),
                    _root(deepest, numbers[cell ^ 1 << place]),
                )
                lower, upper = min(one, other), max(one, other)
                if lower != upper:
                    deepest[upper], lakes = lower, lakes - 1
                    if heights[lower] == heights[upper]:
                        twins[upper] = lower
                    else:
                        escapes[upper] = heights[numbers[cell]]
    for plateau in range(len(heights)):
        escapes[plateau] = escapes[twins[plateau]]
    return lakes == 1
