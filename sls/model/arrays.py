"""Names for the array types, and the two operations on ragged rows that NumPy lacks."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Cell = NDArray[np.uint8]  # 0 or 1 per variable, indexed by its number; entry 0 is always 0


def offsets_of(lengths: Array) -> Array:
    """Where each row of these lengths starts in one flat array, and where the last ends."""
    return np.concatenate(([0], np.cumsum(lengths, dtype=np.int64)))


def gather(offsets: Array, rows: Array) -> tuple[Array, Array]:
    """The flat positions of some rows' entries, and for each its row's index in `rows`."""
    lengths = offsets[rows + 1] - offsets[rows]
    owners = np.repeat(np.arange(len(rows)), lengths)
    return np.arange(len(owners)) + (offsets[rows] - offsets_of(lengths)[:-1])[owners], owners
