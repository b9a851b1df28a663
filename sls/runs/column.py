"""A NumPy array that grows, and that forks share."""

import threading
from collections.abc import Iterator
from typing import Any

import numpy as np

from sls.model.arrays import Array
from sls.model.job import checkpoint


class Column:
    """An append-only array, so a view of it stays valid and can be shared.

    A fork's column is some pieces of its ancestors' columns, then a piece of its own. A column of
    unsigned integers starts as narrow as it is told, and widens when a value needs it.
    """

    def __init__(self, dtype: Any, shared: tuple[Array, ...] = ()) -> None:
        self._shared, self._shared_length = shared, sum(map(len, shared))
        self._shared_bytes = sum(piece.nbytes for piece in shared)
        self._own = self._room = np.empty(0, dtype)
        self._joined: Column | None = None  # a copy of all the pieces, end to end
        self._joining = threading.Lock()

    def __len__(self) -> int:
        return self._shared_length + len(self._own)

    def __getitem__(self, index: int) -> int:
        return int(self.read(index, index + 1)[0])

    @property
    def nbytes(self) -> int:
        return self._shared_bytes + self._own.nbytes

    @property
    def own_bytes(self) -> int:
        joined = self._joined
        return self._own.nbytes + (joined.nbytes if joined else 0)

    @property
    def values(self) -> Array:
        """All of them. For a fork that takes a copy, which is kept until `drop_copy`."""
        if len(self._shared) + bool(len(self._own)) <= 1:
            return self._shared[0] if self._shared else self._own
        with self._joining:
            joined, length = self._joined or Column(self._own.dtype), len(self)
            checkpoint((length - len(joined)) * self._own.itemsize)
            joined.make_room(length - len(joined), self._own.dtype, 1.25)
            for piece in self.pieces(len(joined), length):
                joined.extend(piece)
            self._joined = joined
            return joined.values

    def drop_copy(self) -> None:
        self._joined = None

    def pieces(self, start: int, stop: int) -> Iterator[Array]:
        """The values from `start` up to `stop`, as views."""
        for piece in (*self._shared, self._own):
            if len(part := piece[max(start, 0) : max(stop, 0)]):
                yield part
            start, stop = start - len(piece), stop - len(piece)

    def read(self, start: int, stop: int) -> Array:
        pieces = list(self.pieces(start, stop))
        return pieces[0] if len(pieces) == 1 else np.concatenate([self._own[:0], *pieces])

    def dtype_for(self, values: Array) -> Any:
        dtype = self._room.dtype
        if dtype.kind == "u" and dtype.itemsize < values.dtype.itemsize and len(values):
            return np.promote_types(dtype, np.min_scalar_type(values.max()))
        return dtype

    def has_room(self, count: int, dtype: Any) -> bool:
        return len(self._own) + count <= len(self._room) and dtype == self._room.dtype

    def make_room(self, count: int, dtype: Any, growth: float) -> None:
        """Reserve capacity for `count` more values, over-allocating by the factor `growth`."""
        if not self.has_room(count, dtype):
            # Spare room costs address space only: no page is touched until it is written.
            room = np.empty(int(growth * (len(self._own) + count)), dtype)
            room[: len(self._own)] = self._own
            self._room, self._own = room, room[: len(self._own)]

    def extend(self, values: Array) -> None:
        self.make_room(len(values), self.dtype_for(values), growth=2)
        self.fill(values)

    def fill(self, values: Array) -> None:
        """As `extend`, where room has been made already."""
        size = len(self._own) + len(values)
        self._room[len(self._own) : size] = values
        self._own = self._room[:size]

    def overwrite(self, start: int, values: Array) -> None:
        """Change values in place. Every column that shares them sees the change."""
        with self._joining:
            if self._joined:
                self._joined.overwrite(start, values)
            for piece in self.pieces(start, start + len(values)):
                piece[:], values = values[: len(piece)], values[len(piece) :]

    def prefix(self, size: int) -> "Column":
        """A column that shares the first values."""
        return Column(self._own.dtype, tuple(self.pieces(0, size)))
