"""What a cell looks like in the problem's own terms: a chessboard or a coloured graph.

A "picture" comment announces the shape. Anyone can write one, so it is believed only if the
variables' count and meanings agree with it, and a graph's edges are read from the clauses.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import chain, compress
from weakref import WeakKeyDictionary

import numpy as np

from sls.generators import colouring, queens
from sls.model.arrays import Array, Cell
from sls.model.formula import Formula

BOARD = re.compile(r"picture board of ([1-9][0-9]{0,5}) rows")
GRAPH = re.compile(r"picture graph of ([1-9][0-9]{0,5}) nodes in ([1-9][0-9]{0,5}) colours")
SMALL_GRAPH = 100  # nodes; beyond this the more legible layout takes seconds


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


Painter = Callable[[Cell], Board | ColouredGraph]

_painters: WeakKeyDictionary[Formula, Painter | None] = WeakKeyDictionary()


def picture(formula: Formula, cell: Cell) -> Board | ColouredGraph | None:
    """The board or graph at a cell, if the formula encodes one. Only the first call is slow."""
    if formula not in _painters:
        _painters[formula] = _painter_for(formula)
    painter = _painters[formula]
    return painter(cell) if painter and len(cell) == formula.variables + 1 else None


def _painter_for(formula: Formula) -> Painter | None:
    announced = [comment for comment in formula.comments if comment.startswith("picture ")]
    if len(announced) != 1:
        return None
    if match := BOARD.fullmatch(announced[0]):
        return _board_painter(formula, int(match[1]))
    if match := GRAPH.fullmatch(announced[0]):
        return _graph_painter(formula, int(match[1]), int(match[2]))
    return None


def _means(formula: Formula, meanings: list[list[str]]) -> bool:
    expected = dict(enumerate(chain.from_iterable(meanings), 1))
    return formula.variables == len(expected) and formula.meanings == expected


def _board_painter(formula: Formula, size: int) -> Painter | None:
    if size > queens.SIZE or not _means(formula, queens.meanings(size)):
        return None
    return partial(_board, size)


def _board(size: int, cell: Cell) -> Board:
    board = cell[1:].reshape(size, size)
    squares = np.argwhere(board)
    rows, columns = squares.T.astype(np.int16)
    in_line = np.zeros((len(squares), len(squares)), bool)
    for line in (rows, columns, rows + columns, rows - columns):
        in_line |= line[:, None] == line
    attacks = np.argwhere(np.triu(in_line, 1))
    return Board(size, squares, attacks, np.flatnonzero(~board.any(axis=1)))


def _graph_painter(formula: Formula, nodes: int, colours: int) -> Painter | None:
    if nodes > colouring.NODES or colours > colouring.COLOURS:
        return None
    if not _means(formula, colouring.meanings(nodes, colours)):
        return None
    forbidden = _forbidden_sharing(formula, nodes, colours)
    joined = forbidden.all(axis=2)
    if (joined != forbidden.any(axis=2)).any():
        return None
    edges = np.argwhere(joined)
    positions = _layout(nodes, edges)
    positions.flags.writeable = edges.flags.writeable = False  # every frame shares them
    return partial(_coloured_graph, positions, edges, colours)


def _forbidden_sharing(formula: Formula, nodes: int, colours: int) -> Array:
    """For a node, a higher node and a colour: does a clause keep them from both having it?"""
    starts = formula.offsets[:-1][np.diff(formula.offsets) == 2]
    pairs = np.column_stack([formula.literals[starts], formula.literals[starts + 1]])
    exclusions = np.sort(-pairs[(pairs < 0).all(axis=1)], axis=1)
    (lower, higher), (colour, other_colour) = np.divmod(exclusions.T - 1, colours)
    sharing = (lower != higher) & (colour == other_colour)
    forbidden = np.zeros((nodes, nodes, colours), bool)
    forbidden[lower[sharing], higher[sharing], colour[sharing]] = True
    return forbidden


def _layout(nodes: int, edges: Array) -> Array:
    """Positions stretched to fill the unit square, the same every time."""
    import networkx as nx

    graph = nx.empty_graph(nodes)
    graph.add_edges_from(edges.tolist())
    if nodes > SMALL_GRAPH:
        places = nx.spring_layout(graph, seed=1)
    else:
        distances = nx.floyd_warshall_numpy(graph)
        # Parts with no path between them would fly apart, and squeeze the rest into a corner.
        distances = np.minimum(distances, distances[np.isfinite(distances)].max() + 1)
        table = {node: dict(enumerate(row)) for node, row in enumerate(distances.tolist())}
        places = nx.kamada_kawai_layout(graph, table)
    positions = np.array([places[node] for node in range(nodes)])
    spans = np.ptp(positions, axis=0)
    return np.divide(
        positions - positions.min(axis=0), spans, out=np.full((nodes, 2), 0.5), where=spans > 1e-3
    )


def _coloured_graph(positions: Array, edges: Array, colours: int, cell: Cell) -> ColouredGraph:
    has_colour = cell[1:].reshape(-1, colours)
    masks = has_colour @ (1 << np.arange(colours))  # per node: one bit for each of its colours
    return ColouredGraph(
        positions,
        edges,
        [list(compress(range(colours), node)) for node in has_colour.tolist()],
        colouring.colour_names(colours),
        edges[masks[edges[:, 0]] & masks[edges[:, 1]] != 0],
    )
