"""Every cell of a small formula on one Karnaugh map."""

from functools import cached_property
from typing import Any

import numpy as np

from sls.analysis.karnaugh import gray_code
from sls.engine.state import UNIT
from sls.model.arrays import Array


class WholeKarnaugh:
    """The first half of the variables pick the row and the rest the column, in Gray-code order."""

    def __init__(self, variables: int, heights: Array) -> None:
        self.row_variables = range(1, variables // 2 + 1)
        self.column_variables = range(variables // 2 + 1, variables + 1)
        self._row_codes = np.array(gray_code(len(self.row_variables)))
        self._column_codes = np.array(gray_code(len(self.column_variables)))
        self.rows, self.columns = len(self._row_codes), len(self._column_codes)
        self._heights = heights

    @cached_property
    def values(self) -> Array:
        """Row by column: each cell's height."""
        grid = self._heights.reshape(self.rows, self.columns)
        return (grid[np.ix_(self._row_codes, self._column_codes)] / UNIT).astype(np.float32)

    def index_at(self, column: Any, row: Any) -> Any:
        """The index of the cell in a column and a row, or of many."""
        return self._row_codes[row] * self.columns + self._column_codes[column]

    def place_of(self, index: Any) -> tuple[Any, Any]:
        """The column and the row of a cell's index, or of many."""
        row_code, column_code = divmod(index, self.columns)
        return np.argsort(self._column_codes)[column_code], np.argsort(self._row_codes)[row_code]
