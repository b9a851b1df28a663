"""A NumPy array that grows."""

from typing import Any

import numpy as np

from sls.arrays import Array


class Column:
    """Values that are only ever appended, so a view of them stays true and can be shared.

    A column of unsigned integers starts as narrow as it is told, and widens when a value needs it.
    """

    def __init__(self, dtype: Any) -> None:
        self._array = np.empty(0, dtype)
        self.values = self._array

    def __len__(self) -> int:
        return len(self.values)

    def extend(self, values: Array, growth: float = 2) -> None:
        """Append. If there is no room, make `growth` times as much as is needed."""
        size, dtype = len(self) + len(values), self._array.dtype
        if dtype.kind == "u" and dtype.itemsize < values.dtype.itemsize and len(values):
            dtype = np.promote_types(dtype, np.min_scalar_type(values.max()))
        if size > len(self._array) or dtype != self._array.dtype:
            # Spare room costs address space only: no page is touched until it is written.
            self._array = np.empty(max(int(growth * size), len(self._array)), dtype)
            self._array[: len(self)] = self.values
        self._array[len(self) : size] = values
        self.values = self._array[:size]

    def prefix(self, size: int) -> "Column":
        """The first values, shared. It has no spare room, so it is copied before it grows."""
        column = Column(self._array.dtype)
        column._array = column.values = self.values[:size]
        return column
