"""A formula's picture: its grid, and what its clauses add."""

from collections.abc import Iterable
from functools import cached_property
from itertools import permutations
from weakref import WeakKeyDictionary

import numpy as np

from sls.model.arrays import Array, Cell
from sls.model.formula import Formula
from sls.pictures import rules
from sls.pictures.choice import chosen_grid, usual_axes
from sls.pictures.clauses import Clauses
from sls.pictures.graph import Graph, graph_in
from sls.pictures.grid import Grid
from sls.pictures.layout import Axes, Layout
from sls.pictures.scopes import Scopes


class Picture:
    """Of an original formula. Its methods also take the simplified ones that come from it."""

    def __init__(self, formula: Formula, grid: Grid, clauses: Clauses) -> None:
        self.grid, self._clauses = grid, clauses
        self._scopes = Scopes(formula, clauses, grid)
        self.piece = rules.piece_of(grid, clauses, self._scopes)  # on a chessboard; else empty
        self.graph: Graph | None
        graph_axes, self.graph = graph_in(grid, clauses) or (None, None)
        usual = usual_axes(grid, clauses, self._scopes)
        orders = [Axes(*order) for order in permutations(range(len(grid.fields)))]
        fitting = [axes for axes in (graph_axes, usual, *orders) if axes and axes.fits(grid)]
        layouts = [Layout(grid, axes) for axes in dict.fromkeys(fitting)]
        self.boxes = {each: rules.boxes_of(each, clauses, self._scopes) for each in layouts}
        self.layouts = sorted(layouts, key=lambda each: self.boxes[each] is None)  # the best first
        self.givens = frozenset(
            clauses.units[np.isin(np.abs(clauses.units), grid.variables)].tolist()
        )

    @cached_property
    def attacks(self) -> Array:
        """On a chessboard: the pairs of variables that must not both be true."""
        pairs = rules.rivals(self.grid, self._clauses, self._scopes, max(self.grid.shape))
        keys = np.unique(np.sort(pairs) @ [self._clauses.highest + 1, 1])
        return np.column_stack(np.divmod(keys, self._clauses.highest + 1))

    def precompute(self) -> None:
        """Do now what would make the first drawing slow."""
        _ = self._scopes.circuits, self.piece and self.attacks, self.graph and self.graph.positions

    def variables_of(self, formula: Formula, clause: int) -> list[int]:
        """Those of the grid that a clause is about."""
        return self._scopes.of(formula.table.clause(clause), formula.grouping.name_of(clause))

    def squares_of(self, layout: Layout, formula: Formula, clauses: Iterable[int]) -> set[int]:
        """Those that any of some clauses is about."""
        variables = set[int]().union(*(self.variables_of(formula, clause) for clause in clauses))
        return {layout.square_of[variable] for variable in variables}


_PICTURES: WeakKeyDictionary[Formula, Picture | None] = WeakKeyDictionary()


def picture_of(formula: Formula) -> Picture | None:
    """None if its names fit no grid that can be drawn. Only the first call takes time."""
    original = formula.original
    if original not in _PICTURES:
        clauses = Clauses(original)
        grid = chosen_grid(original, clauses)
        picture = Picture(original, grid, clauses) if grid else None
        _PICTURES[original] = picture if picture and picture.layouts else None
    return _PICTURES[original]


def known_values(formula: Formula, cell: Cell, is_solution: bool) -> tuple[Array, Array]:
    """Per variable of the original: whether it is true, and whether it has no value yet.

    One that preprocessing eliminated has none until there is a solution.
    """
    is_open = np.zeros(len(cell), np.bool_)
    if is_solution:
        return formula.completed(cell) > 0, is_open
    if formula.simplify == "full":
        is_open = formula.removed & ~formula.original.unused
    is_true, fixed = (cell > 0) & ~is_open, np.abs(formula.fixed)
    is_true[fixed], is_open[fixed] = formula.fixed > 0, False
    return is_true, is_open
