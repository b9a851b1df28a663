"""Many cells as rows of 64-bit words, so that Hamming distances are quick."""

import numpy as np

from sls.model.arrays import Array
from sls.model.formula import Formula


def packed(cells: Array) -> Array:
    """One cell, or a row for each of many."""
    words = np.zeros((*cells.shape[:-1], -(-cells.shape[-1] // 64) * 8), np.uint8)
    bits = np.packbits(cells, axis=-1)
    words[..., : bits.shape[-1]] = bits
    return words.view(np.uint64)


def packed_for(formula: Formula, cells: Array) -> Array:
    """With the unused variables false, so that they add nothing to a distance."""
    return packed(cells & ~formula.unused)


def unpacked(words: Array, variables: int) -> Array:
    return np.unpackbits(np.ascontiguousarray(words).view(np.uint8), axis=-1, count=variables + 1)


def hamming(rows: Array, columns: Array) -> Array:
    """The distance from each cell of `rows` to each of `columns`."""
    distances = np.empty((len(columns), len(rows)), np.int32)
    for index, cell in enumerate(columns):
        distances[index] = np.bitwise_count(rows ^ cell).sum(axis=1)
    return distances.T
