"""Which of a formula's grids is its problem, and which way round it is best drawn."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from sls.model.formula import Formula
from sls.pictures.clauses import Clauses, all_alike
from sls.pictures.grid import Field, Grid
from sls.pictures.layout import Axes
from sls.pictures.patterns import HELPER_WORD, Pattern, digit_grids, grids_in
from sls.pictures.scopes import Scopes

MAX_VARIABLES = 20_000  # of a grid
MAX_NAMES, MAX_NAME_LENGTH = 40_000, 200  # that are read


def chosen_grid(formula: Formula, clauses: Clauses) -> Grid | None:
    """None if the names fit no grid, or if the best is too large: a lesser one would mislead."""
    first = dict(islice(formula.meanings.items(), MAX_NAMES))
    # Names with "::" are the bits of a program's variables, from a model checker.
    names = {v: n for v, n in first.items() if len(n) <= MAX_NAME_LENGTH and "::" not in n}
    grids = grids_in(names, clauses) if first else _numbered_grids(clauses)
    merits = {grid: _merit(grid, clauses, names) for grid in grids}
    best = max(merits, key=merits.__getitem__, default=None)
    if best is None or not merits[best] or len(best.variables) > MAX_VARIABLES:
        return None
    may_go_on = len(formula.meanings) > MAX_NAMES and best.variables.max() > max(first) / 2
    return None if may_go_on else best


def _numbered_grids(clauses: Clauses) -> Iterator[Grid]:
    """By custom, variable 358 of a Sudoku says that row 3, column 5 has an 8."""
    variables = np.abs(clauses.literals)
    if len(variables) and variables.min() > 110 and variables.max() < 1000:
        rows = {variable: [str(variable)] for variable in np.unique(variables).tolist()}
        if not any("0" in number for (number,) in rows.values()):
            yield from digit_grids(Pattern(["", ""], rows), clauses)


def _merit(grid: Grid, clauses: Clauses, names: dict[int, str]) -> float:
    """0 for names that only happen to look alike.

    People declare their own variables first and choose among them. Helpers come later, and may
    be many more.
    """
    size, shape = len(grid.variables), grid.shape
    if size < max(4, 1.2 * max(shape)) or grid.density < 0.02:
        return 0
    is_chosen_from = clauses.choose_from(grid)
    is_first = grid.variables.min() == min(names, default=0)
    is_helper = any(map(HELPER_WORD.fullmatch, grid.words))
    is_main = is_first or (2 * size > len(names) and grid.density > 0.7)
    if not is_chosen_from and (is_helper or not is_main or not _is_plain(grid)):
        return 0
    weight = (4 if is_chosen_from or is_first else 1) * (1.5 if is_first else 1)
    return (size * grid.density) ** 0.4 * weight / (10 if is_helper else 1)


def _is_plain(grid: Grid) -> bool:
    """Whether the names alone are evidence enough. Those of vectors, as x1 and y1, are not."""
    if len(grid.fields) == 3 or all(field.is_numeric for field in grid.fields):
        return grid.density >= 0.3
    are_letters = any(all(re.fullmatch("[i-z]", v) for v in field.values) for field in grid.fields)
    return min(grid.shape) > 2 and grid.density >= 0.7 and not are_letters


def usual_axes(grid: Grid, clauses: Clauses, scopes: Scopes) -> Axes:
    """The square holds what is chosen there. Time runs across, and so does a much longer field."""
    fields, value = list(range(len(grid.fields))), None

    def as_value(field: int) -> tuple[object, ...]:
        size, (choice, exclusion) = grid.shape[field], clauses.along(grid, field)
        inputs, offsets = scopes.circuits
        lines = grid.by_variable(grid.lines_along(field), clauses.highest)[inputs]
        counted = np.unique(inputs[np.repeat(all_alike(lines, offsets), np.diff(offsets))])
        # A counter along a short field is likely an "at most one". Along a long one, it is not.
        is_counted = 2 * len(counted) > len(grid.variables) and size <= 2 * min(grid.shape)
        evidence = exclusion > 0.5, is_counted, choice > 0.5
        # In P1,2 and B1,2, the letter says what is at a place.
        is_letter = all(len(text) == 1 and text.isalpha() for text in grid.fields[field].values)
        is_kind = is_letter and sum(each.is_numeric for each in grid.fields) == 2
        return not _direction(grid.fields[field]), evidence, is_kind, -size, field

    if len(fields) == 3:
        fields.remove(value := max(fields, key=as_value))
    rows, columns = sorted(fields, key=lambda field: _direction(grid.fields[field]))
    if grid.shape[rows] > max(24, 2 * grid.shape[columns]):
        rows, columns = columns, rows
    return Axes(rows, columns, value)


def _direction(field: Field) -> int:
    """-1 if the names say that it runs down, and above 0 if across."""
    label = field.label.lower()
    if label in ("column", "col") or field.is_day:
        return 2
    return -1 if label == "row" else field.is_time
