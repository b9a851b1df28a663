"""The generators' chessboard and coloured graph as plain data. `sls.pictures` has any problem's.

A "picture" comment announces the shape. Anyone can write one, so it is believed only if the
variables' count and meanings agree with it.
"""

import re
from dataclasses import dataclass
from itertools import chain, compress

import numpy as np

from sls.generators import colouring, queens
from sls.model.arrays import Array, Cell
from sls.model.formula import Formula
from sls.pictures import picture_of

BOARD = re.compile(r"picture board of ([1-9][0-9]{0,5}) rows")
GRAPH = re.compile(r"picture graph of ([1-9][0-9]{0,5}) nodes in ([1-9][0-9]{0,5}) colours")


@dataclass(frozen=True, eq=False)
class Board:
    """Queens on a chessboard. Rows and columns count from 0 here, and from 1 in meanings."""

    size: int
    queens: Array  # per queen: its row and column
    attacks: Array  # per pair of queens on one line: their two indices in `queens`
    empty_rows: Array  # the rows without a queen


@dataclass(frozen=True, eq=False)
class ColouredGraph:
    """A graph and its colouring. Nodes count from 0 here, and from 1 in meanings."""

    positions: Array  # per node: x and y in the unit square
    edges: Array  # per edge: its two nodes, the lower first
    colours: list[list[int]]  # per node: its colours, as indices in `colour_names`
    colour_names: list[str]
    conflicts: Array  # the rows of `edges` whose two nodes share a colour


def picture(formula: Formula, cell: Cell) -> Board | ColouredGraph | None:
    """The board or graph at a cell, if the formula encodes one. Only the first call is slow."""
    announced = [comment for comment in formula.comments if comment.startswith("picture ")]
    if len(announced) != 1 or len(cell) != formula.variables + 1:
        return None
    if match := BOARD.fullmatch(announced[0]):
        size = int(match[1])
        if size <= queens.SIZE and _means(formula, queens.meanings(size)):
            return _board(formula, size, cell)
    if match := GRAPH.fullmatch(announced[0]):
        nodes, colours = int(match[1]), int(match[2])
        is_small = nodes <= colouring.NODES and colours <= colouring.COLOURS
        if is_small and _means(formula, colouring.meanings(nodes, colours)):
            return _coloured_graph(formula, colours, cell)
    return None


def _means(formula: Formula, meanings: list[list[str]]) -> bool:
    expected = dict(enumerate(chain.from_iterable(meanings), 1))
    return formula.variables == len(expected) and formula.meanings == expected


def _board(formula: Formula, size: int, cell: Cell) -> Board:
    board, found = cell[1:].reshape(size, size), picture_of(formula)
    pairs = found.attacks if found else np.zeros((0, 2), int)  # one square makes no grid
    attacks = np.searchsorted(np.flatnonzero(cell), pairs[cell[pairs].all(axis=1)])
    return Board(size, np.argwhere(board), attacks, np.flatnonzero(~board.any(axis=1)))


def _coloured_graph(formula: Formula, colours: int, cell: Cell) -> ColouredGraph | None:
    found = picture_of(formula)
    if not (found and found.graph):
        return None
    has_colour, edges = cell[1:].reshape(-1, colours), found.graph.edges
    return ColouredGraph(
        found.graph.positions,
        edges,
        [list(compress(range(colours), node)) for node in has_colour.tolist()],
        colouring.colour_names(colours),
        edges[np.any(has_colour[edges[:, 0]] & has_colour[edges[:, 1]], axis=1)],
    )
