"""A grid of nodes and colours, whose clauses are the edges of a graph."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sls.model.arrays import Array, offsets_of
from sls.pictures.clauses import Clauses
from sls.pictures.grid import Grid
from sls.pictures.layout import MAX_SIDE, Axes

SMALL_GRAPH = 100  # nodes; beyond this the more legible layout takes seconds
GRAPH_WORDS = {"node", "vertex", "colour", "color", "coloured", "colored"}
COLOURS = {"red", "green", "blue", "yellow", "orange"}


@dataclass(frozen=True, eq=False)
class Graph:
    nodes: int
    edges: Array  # per edge: its two nodes, the lower first

    @classmethod
    def of(cls, table: Array, clauses: Clauses) -> "Graph | None":
        """`table` has the variable of each node and colour, or 0.

        None unless two nodes that cannot share one colour cannot share any.
        """
        nodes, colours = table.shape
        place = np.full(clauses.highest + 1, -1)
        place[table] = np.arange(table.size).reshape(table.shape)
        place[0] = -1
        pairs = np.sort(place[clauses.exclusions])
        (lower, higher), (colour, other) = np.divmod(pairs[pairs[:, 0] >= 0].T, colours)
        apart = lower != higher
        if (colour != other)[apart].any():
            return None
        forbidden = np.zeros((nodes, nodes, colours), np.bool_)
        forbidden[lower[apart], higher[apart], colour[apart]] = True
        edges = np.argwhere(forbidden.any(axis=2))
        edges.flags.writeable = False
        shared = (table[edges] > 0).all(axis=1)
        return cls(nodes, edges) if (forbidden[*edges.T] == shared).all() else None

    @cached_property
    def positions(self) -> Array:
        """Per node: x and y, stretched to fill the unit square, and the same every time."""
        import networkx as nx

        graph = nx.empty_graph(self.nodes)
        graph.add_edges_from(self.edges.tolist())
        if self.nodes > SMALL_GRAPH:
            places = nx.spring_layout(graph, seed=1)
        else:
            distances = nx.floyd_warshall_numpy(graph)
            # Parts with no path between them would fly apart, and squeeze the rest into a corner.
            distances = np.minimum(distances, distances[np.isfinite(distances)].max() + 1)
            table = {node: dict(enumerate(row)) for node, row in enumerate(distances.tolist())}
            places = nx.kamada_kawai_layout(graph, table)
        raw = np.array([places[node] for node in range(self.nodes)])
        spans, middle = np.ptp(raw, axis=0), np.full(raw.shape, 0.5)
        positions = np.divide(raw - raw.min(axis=0), spans, out=middle, where=spans > 1e-3)
        positions.flags.writeable = False
        return positions


def graph_in(grid: Grid, clauses: Clauses) -> tuple[Axes, Graph] | None:
    """A colouring by its names, or else by its clauses. Pigeons in holes are better as a grid."""
    if len(grid.fields) != 2 or max(grid.shape) > MAX_SIDE:
        return None
    for node, colour in ((0, 1), (1, 0)):
        is_named = grid.words & GRAPH_WORDS or COLOURS & {
            *map(str.lower, grid.fields[colour].values)
        }
        if clauses.along(grid, colour)[0] < 0.5:
            continue
        if graph := Graph.of(grid.table.transpose(node, colour), clauses):
            is_partial = graph.nodes / 2 <= len(graph.edges) < graph.nodes * (graph.nodes - 1) / 2
            if is_named or (is_partial and _has_no_other_rule(grid, colour, clauses)):
                return Axes(node, None, colour), graph
    return None


def _has_no_other_rule(grid: Grid, colour: int, clauses: Clauses) -> bool:
    """Whether every clause is about one node, or has just two negated variables."""
    node = grid.by_variable(grid.lines_along(colour), clauses.highest)[np.abs(clauses.literals)]
    is_new = np.diff(node, prepend=-1) != 0
    is_new[clauses.offsets[:-1][clauses.lengths > 0]] = False
    spans_nodes = np.diff(offsets_of(is_new)[clauses.offsets]) > 0
    one, other = grid.by_variable(grid.lines_along(colour), clauses.highest)[clauses.exclusions.T]
    return bool((node >= 0).all() and spans_nodes.sum() == (one != other).sum())
