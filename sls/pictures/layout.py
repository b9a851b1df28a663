"""A grid with its fields given to the rows, the columns and the squares."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sls.model.arrays import Array
from sls.pictures.grid import Field, Grid

MAX_SQUARES, MAX_SIDE = 10_000, 400


class Axes(NamedTuple):
    """Indices of a grid's fields."""

    rows: int
    columns: int | None  # None for a graph, which has a square for each node
    value: int | None = None  # None if a square is one variable, true or false

    def fits(self, grid: Grid) -> bool:
        rows, columns = (
            grid.shape[self.rows],
            1 if self.columns is None else grid.shape[self.columns],
        )
        return rows * columns <= MAX_SQUARES and max(grid.shape) <= MAX_SIDE


@dataclass(frozen=True, eq=False)
class Layout:
    """Squares are numbered from 0, row by row."""

    grid: Grid
    axes: Axes

    @property
    def is_graph(self) -> bool:
        return self.axes.columns is None

    @property
    def rows(self) -> Field:
        return self._field(self.axes.rows)

    @property
    def columns(self) -> Field:
        return self._field(self.axes.columns)

    @property
    def value(self) -> Field:
        return self._field(self.axes.value)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows.values), len(self.columns.values)

    @property
    def title(self) -> str:
        """Such as "nurse × day: early…"."""
        if self.is_graph:
            return "Nodes and edges"
        rows, columns, value = (self._called(index) for index in self.axes)
        return f"{rows} × {columns}" + (f": {value}" if value else "")

    @cached_property
    def variables(self) -> Array:
        """Per square, then per value: the variable, or 0."""
        table = self.grid.table.transpose([field for field in self.axes if field is not None])
        return table.reshape(-1, len(self.value.values))

    @cached_property
    def square_of(self) -> dict[int, int]:
        """By variable, for those of the grid."""
        squares, values = np.nonzero(self.variables)
        return dict(zip(self.variables[squares, values].tolist(), squares.tolist(), strict=True))

    def square_name(self, square: int) -> str:
        """Such as "nurse 3, day 5"."""
        row, column = divmod(square, self.shape[1])
        name = ", ".join(filter(None, [self.rows.phrases[row], self.columns.phrases[column]]))
        return (
            name if any(map(str.isalpha, name)) else f"{('square', 'node')[self.is_graph]} {name}"
        )

    def _called(self, index: int | None) -> str:
        if index is None:
            return ""
        field = self.grid.fields[index]
        unlabelled = f"index {index + 1}" if field.is_numeric else f"{field.values[0][:12]}…"
        is_unique = [each.label for each in self.grid.fields].count(field.label) == 1
        return field.label[:20] if field.label and is_unique else unlabelled

    def _field(self, index: int | None) -> Field:
        return Field("", ("",)) if index is None else self.grid.fields[index]
