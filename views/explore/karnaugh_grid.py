"""A Karnaugh map's geometry, and the words in and about each cell."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sls import Snapshot
from sls.analysis.karnaugh import KarnaughMap, Reshaping, gray_code, recent_path
from sls.wording import clause_text, counted, number, signed, variable_name
from views.view import Size

LEFT, TOP = 50, 34  # room for the variables and their values
MOST_LISTED = 6  # clauses in a cell's tooltip
MOST_SHADED = 60  # clauses of a cell that pointing can find


class Square(NamedTuple):
    x: float
    y: float
    text: str
    gain: str
    height: int  # in per cent, from the map's lowest cell to its highest
    classes: str
    flips: int | None  # the variable that leads here, if it is a neighbour
    is_outside: bool


class Grid:
    def __init__(
        self, snapshot: Snapshot, cells: KarnaughMap, reshaping: Reshaping | None, size: Size
    ) -> None:
        self.snapshot, self.cells = snapshot, cells
        split = len(cells.variables) // 2
        self.row_variables, self.column_variables = cells.variables[:split], cells.variables[split:]
        rows, columns = gray_code(split), gray_code(len(self.column_variables))
        self.width, self.height = (
            (size.width - LEFT) / len(columns),
            (size.height - TOP) / len(rows),
        )
        self.left, self.top = LEFT, TOP
        self.rows = [(TOP + (i + 0.5) * self.height, _bits(r, split)) for i, r in enumerate(rows)]
        self.columns = [
            (LEFT + (index + 0.5) * self.width, _bits(column, len(self.column_variables)))
            for index, column in enumerate(columns)
        ]
        corners = {
            row * len(columns) + column: (LEFT + across * self.width, TOP + down * self.height)
            for down, row in enumerate(rows)
            for across, column in enumerate(columns)
        }
        self._lines: dict[int, str] = {}
        self._neighbours, heights = cells.neighbours, _heights(cells)
        gains = reshaping.gains * reshaping.marked if reshaping else np.zeros(len(heights))
        self.squares = {
            cell: self._square(cell, corner, heights[cell], gains[cell])
            for cell, corner in corners.items()
        }
        longest = max(len(square.text) for square in self.squares.values())
        self.type_size = min(
            max(self.height * 0.4, min(self.height * 0.62, 13)),
            self.width * 1.5 / max(longest, 2),
            22,
        )

    @property
    def trail(self) -> list[str]:
        """The recent moves, as arcs that keep clear of the numbers."""
        path = recent_path(self.snapshot, self.cells)
        offset = complex(self.width * 0.2, self.height * 0.76)
        points = [complex(*self.squares[cell][:2]) + offset for cell in path]
        curves = [(a, (a + b) / 2 + 7j * (b - a) / abs(b - a), b) for a, b in pairwise(points)]
        return ["M{}Q{} {}".format(*(f"{p.real:.1f} {p.imag:.1f}" for p in c)) for c in curves]

    @property
    def meanings(self) -> str:
        return "\n".join(variable_name(self.snapshot.formula, v) for v in self.cells.variables)

    def covering(self, cell: int) -> list[int]:
        return self.cells.clauses[self.cells.covers[cell]][:MOST_SHADED].tolist()

    def tip(self, cell: int) -> str:
        cells, square = self.cells, self.squares[cell]
        count = int(cells.covers[cell].sum()) + len(cells.everywhere)
        overlap = f"Overlap {square.text}, from {counted(count, 'clause')}"
        listed = [*self.covering(cell), *cells.everywhere[:MOST_LISTED].tolist()][:MOST_LISTED]
        lines = ["A solution" if cells.unsat[cell] == 0 else overlap, *map(self._line, listed)]
        lines += ["…"] * (count > MOST_LISTED) + ["Outside the island"] * square.is_outside
        lines += [f"Click to flip x{square.flips} by hand"] * (square.flips is not None)
        return "\n".join(lines)

    def _square(self, cell: int, corner: tuple[float, float], height: int, gain: float) -> Square:
        is_solution, is_outside = self.cells.unsat[cell] == 0, bool(self.cells.outside_island[cell])
        text = number(self.cells.overlaps[cell])
        kind = "outside" if is_outside else "high" * (height > 58)
        return Square(
            *corner,
            text=f"★{text}" if is_solution else text,
            gain=signed(gain) if gain and not is_outside else "",
            height=height,
            classes="solution" if is_solution else kind,
            flips=self._neighbours.get(cell),
            is_outside=is_outside,
        )

    def _line(self, clause: int) -> str:
        if clause not in self._lines:
            text, weight = (
                clause_text(self.snapshot.clause(clause), 5),
                self.snapshot.weights[clause],
            )
            self._lines[clause] = f"{clause}: {text}" + f" (weight {number(weight)})" * int(
                weight != 1
            )
        return self._lines[clause]


def _bits(value: int, count: int) -> str:
    return f"{value:0{count}b}" if count else ""


def _heights(cells: KarnaughMap) -> list[int]:
    """Shades avoid the middle of the range, where neither dark nor light type would be legible."""
    open_to_the_run = cells.overlaps[~cells.outside_island | cells.outside_island.all()]
    shares = (cells.overlaps - open_to_the_run.min()) / (np.ptp(open_to_the_run) or 1)
    return np.round(np.where(shares > 0.6, 45 + 55 * shares, 80 * shares)).astype(int).tolist()
