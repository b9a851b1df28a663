"""The N-queens puzzle."""

import numpy as np
import param

from sls.generators.base import Generator, Random
from sls.generators.encoding import Encoding
from sls.model.formula import Formula

SIZE = 64


class Queens(Generator):
    """Put a queen on each row of a chessboard so that no two attack each other."""

    key = "queens"
    title = "Queens"

    size = param.Integer(
        8, bounds=(1, SIZE), doc="Rows, columns and queens. Sizes 2 and 3 have no solution."
    )

    def build(self, random: Random) -> Formula:
        encoding = Encoding(f"picture board of {self.size} rows")
        board = np.array([[encoding.variable(text) for text in row] for row in meanings(self.size)])
        for number, row in enumerate(board, 1):
            encoding.constraint(f"row {number} has one queen")
            encoding.exactly_one(row.tolist())
        for number, column in enumerate(board.T, 1):
            encoding.constraint(f"column {number} has at most one")
            encoding.at_most_one(column.tolist())
        for side in (board, np.fliplr(board)):
            for offset in range(1 - self.size, self.size):
                line = side.diagonal(offset).tolist()
                encoding.constraint(f"diagonal {self._square(line[0])}-{self._square(line[-1])}")
                encoding.at_most_one(line)
        return encoding.formula()

    def _square(self, variable: int) -> str:
        row, column = divmod(variable - 1, self.size)
        return f"r{row + 1}c{column + 1}"


def meanings(size: int) -> list[list[str]]:
    """What the variables say, row by row."""
    lines = range(1, size + 1)
    return [[f"a queen is on row {row}, column {column}" for column in lines] for row in lines]
