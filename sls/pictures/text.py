"""The picture as plain text, and values in few letters."""

import re
from collections.abc import Sequence
from itertools import compress

from sls.model.arrays import Array, Cell
from sls.model.formula import Formula
from sls.pictures.layout import Layout
from sls.pictures.picture import known_values, picture_of

MAX_WIDTH, MAX_ROWS = 100, 100
LONGEST_VALUE, LONGEST_LABEL = 12, 20


def text_lines(formula: Formula, cell: Cell) -> list[str]:
    """A table for a terminal. It is empty if the formula has no grid, or too large a one.

    >>> names = {1: "ann_mon", 2: "ann_tue", 3: "bob_mon", 4: "bob_tue"}
    >>> formula = Formula([[1, 2], [3, 4]], names=names)
    >>> text_lines(formula, formula.cell([1, 4]))
    ['    mon tue', 'ann x   .', 'bob .   x']
    """
    if not (picture := picture_of(formula)):
        return []
    known = known_values(formula, cell, formula.score(cell).is_feasible)
    layouts = [each for each in picture.layouts if each.axes.value == picture.layouts[0].axes.value]
    for layout in (each for each in layouts if each.shape[0] <= MAX_ROWS):
        for letters in (LONGEST_VALUE, 3, 1):
            table = _table(layout, *known, letters, "Q" if picture.piece == "♛" else "x")
            lines = _aligned(table, picture.boxes[layout])
            if max(map(len, lines)) <= MAX_WIDTH:
                return lines
    return []


def abbreviated(values: Sequence[str], most: int) -> list[str]:
    """Printable, and of so many letters or as few more as tell them apart. Numbers stay whole."""
    values = ["".join(c if c.isprintable() else " " for c in value) for value in values]
    for letters in range(most, max(most, 4) + 1):
        short = [_abbreviated(value, letters) for value in values]
        if len(set(short)) == len(set(values)):
            return short
    if max(map(len, values)) <= LONGEST_VALUE:
        return values
    return [f"{value[: max(most - 2, 1)]}{number}" for number, value in enumerate(values, 1)]


def _abbreviated(value: str, letters: int) -> str:
    """The start of a word, and any number that ends it: "c12" for "colour 12"."""
    if len(value) <= letters or not (parts := re.fullmatch(r"(.+?)\W*(\d{0,9})", value)):
        return value
    return parts[1][: max(letters - len(parts[2]), 1)] + parts[2]


def _table(layout: Layout, true: Array, open: Array, letters: int, sign: str) -> list[list[str]]:
    values = [sign] if layout.axes.value is None else abbreviated(layout.value.values, letters)
    squares = [
        "/".join(compress(values, true[row]))
        or ("?" if open[row].any() else "." if row.any() else "")
        for row in layout.variables
    ]
    width = layout.shape[1]
    labels = abbreviated(layout.rows.phrases, LONGEST_LABEL)
    rows = [[label, *squares[row * width : (row + 1) * width]] for row, label in enumerate(labels)]
    corner = layout.columns.label[:LONGEST_LABEL].rjust(max(map(len, labels)))
    heading = [corner, *abbreviated(layout.columns.values, max(letters, 2))]
    return rows if layout.is_graph else [heading, *rows]


def _aligned(table: list[list[str]], boxes: Array | None) -> list[str]:
    """With rules between the boxes, where those run straight across."""
    if boxes is not None:
        for column in reversed((boxes[:, 1:] != boxes[:, :-1]).all(axis=0).nonzero()[0]):
            for number, row in enumerate(table):
                row.insert(column + 2, "|" if number else "")
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = [" ".join(map(str.ljust, row, widths)).rstrip() for row in table]
    if boxes is not None:
        rule = " " * (widths[0] + 1) + "-" * (sum(widths[1:]) + len(widths) - 2)
        for row in reversed((boxes[1:] != boxes[:-1]).all(axis=1).nonzero()[0]):
            lines.insert(row + 2, rule)
    return lines
