"""What the clauses add to a grid: a Sudoku's boxes, and the pieces that attack each other."""

import numpy as np

from sls.model.arrays import Array, gather, offsets_of
from sls.pictures.clauses import Clauses, all_alike
from sls.pictures.grid import Grid
from sls.pictures.layout import Layout
from sls.pictures.scopes import Scopes

PIECES = {"queen": "♛", "rook": "♜", "bishop": "♝", "knight": "♞", "king": "♚"}
MAX_BOXED = 25  # rows of a Sudoku


def rivals(grid: Grid, clauses: Clauses, scopes: Scopes, longest: int) -> Array:
    """Pairs of the grid's variables that a clause keeps apart, or that one small circuit counts."""
    is_in_grid = grid.by_variable(1, clauses.highest) > 0
    excluded = clauses.exclusions[is_in_grid[clauses.exclusions].all(axis=1)]
    return np.concatenate([excluded, _pairs(*scopes.circuits, longest)])


def piece_of(grid: Grid, clauses: Clauses, scopes: Scopes) -> str:
    """The chess piece that the names mention, or a queen if diagonals are guarded; or nothing."""
    if len(grid.fields) != 2:
        return ""
    for word, piece in PIECES.items():
        if grid.words & {word, word + "s"}:
            return piece
    rows, columns = grid.shape
    if rows != columns or rows < 3 or grid.density < 1:
        return ""
    pairs = np.unique(np.sort(rivals(grid, clauses, scopes, rows)) @ [clauses.highest + 1, 1])
    one, other = np.divmod(pairs, clauses.highest + 1)
    places = [grid.by_variable(index, clauses.highest) for index in grid.indices]
    down, across = (abs(place[one] - place[other]) for place in places)
    diagonal, crooked = (down == across).sum(), ((down != across) & (down * across > 0)).sum()
    all_diagonal = rows * (rows - 1) * (2 * rows - 1) / 3
    return PIECES["queen"] if diagonal > 0.8 * all_diagonal and not crooked else ""


def boxes_of(layout: Layout, clauses: Clauses, scopes: Scopes) -> Array | None:
    """By row and column: the box that a square is in, if the grid is a Sudoku's."""
    size, values = layout.shape[0], layout.axes.value
    if values is None or {*layout.grid.shape} != {size} or not 4 <= size <= MAX_BOXED:
        return None
    grid, square = layout.grid, np.zeros(clauses.highest + 1, np.int64)
    square[layout.variables] = np.arange(size * size)[:, None]
    value = grid.by_variable(grid.indices[values], clauses.highest)
    choices = _choices_of_one_value(clauses, value)
    pairs = np.concatenate([rivals(grid, clauses, scopes, size), _pairs(*choices, size)])
    one, other = square[pairs[value[pairs[:, 0]] == value[pairs[:, 1]]].T]
    linked = np.zeros((size * size, size * size), np.bool_)
    linked[one, other] = linked[other, one] = True

    rows, columns = np.divmod(np.arange(size * size), size)
    has_value = (layout.variables > 0).astype(np.float32)
    could_clash = (has_value @ has_value.T > 0) & (rows[:, None] != rows)
    could_clash &= columns[:, None] != columns
    for height in (height for height in range(2, size) if size % height == 0):
        boxes = rows // height * size + columns // (size // height)
        within = linked[could_clash & (boxes[:, None] == boxes)]
        if within.sum() > 0.9 * len(within):
            return boxes.reshape(size, size)
    return _jigsaw(square[choices[0]], choices[1], size)


def _choices_of_one_value(clauses: Clauses, value: Array) -> tuple[Array, Array]:
    variables, offsets = clauses.choices
    is_kept, lengths = all_alike(value[variables], offsets), np.diff(offsets)
    return variables[np.repeat(is_kept, lengths)], offsets_of(lengths[is_kept])


def _jigsaw(squares: Array, offsets: Array, size: int) -> Array | None:
    """Boxes of any shape: the sets that need each value, other than the rows and columns."""
    places, _ = gather(offsets, np.flatnonzero(np.diff(offsets) == size))
    sets = np.unique(np.sort(squares[places].reshape(-1, size)), axis=0)
    regions = sets[(np.ptp(sets // size, axis=1) > 0) & (np.ptp(sets % size, axis=1) > 0)]
    if not np.array_equal(np.sort(regions, axis=None), np.arange(size * size)):
        return None
    return (np.argsort(regions, axis=None) // size).reshape(size, size)


def _pairs(variables: Array, offsets: Array, longest: int) -> Array:
    """Every two variables that share a row, among the rows that are short enough."""
    places, rows = gather(offsets, short := np.flatnonzero(np.diff(offsets) <= longest))
    partners, owners = gather(offsets, short[rows])
    pairs = np.column_stack([variables[places[owners]], variables[partners]])
    return pairs[pairs[:, 0] < pairs[:, 1]]
