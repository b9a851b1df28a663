"""Colouring a random graph, and the encoding that every colouring family shares."""

import shlex
from math import comb

import numpy as np
import param

from sls.formats.graphs import COLOURS, Graph
from sls.generators.base import Generator, Random
from sls.generators.encoding import Encoding
from sls.model import limits
from sls.model.arrays import Array
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import checkpoint

NODES = 400
CLAUSES = 600_000
GIVEN_GRAPH_CLAUSES = 2_000_000
CLAUSE_BYTES = 200  # of memory, while it is encoded
COLOUR_NAMES = ("blue", "orange", "green", "pink", "yellow", "sky", "red", "grey")


class Colouring(Generator):
    """Colour the nodes of a random graph so that no edge joins two of one colour."""

    key = "colouring"
    title = "Graph colouring"

    nodes = param.Integer(20, bounds=(2, NODES), doc="How many nodes.")
    degree = param.Number(
        4, bounds=(0, NODES - 1), doc="Mean edges at a node. Three colours are hardest near 4.6."
    )
    colours = param.Integer(3, bounds=(2, COLOURS), doc="How many colours.")
    planted = param.Boolean(
        True, doc="Hide a colouring in the graph, so that the formula is satisfiable."
    )

    def build(self, random: Random) -> Formula:
        edges = round(self.nodes * self.degree / 2)
        limits.check(_clause_count(self.nodes, self.colours, edges), CLAUSES, "clauses", self.key)
        # With every node in a class of its own, any pair may be joined.
        classes = random.permutation(self.nodes) % (self.colours if self.planted else self.nodes)
        pairs = pairs_across(classes)
        if edges > len(pairs):
            planting = f" with {self.colours} planted colours" if self.planted else ""
            raise InputError(
                f"{self.key}: degree {self.degree:g} takes {edges:,} edges, but {self.nodes} nodes"
                f"{planting} have room for {len(pairs):,}. Lower the degree."
            )
        return encode(self.nodes, self.colours, random.choice(pairs, edges, replace=False))


def colouring_of(graph: Graph, colours: int, path: str | None = None) -> Formula:
    """The colouring of the user's own graph. It is no parameter, since links can set those."""
    clauses = _clause_count(graph.nodes, colours, len(graph.edges))
    name = f"{graph.name} in {colours} colours"
    limits.check(clauses, GIVEN_GRAPH_CLAUSES, "clauses", name)
    checkpoint(CLAUSE_BYTES * clauses)
    formula = encode(graph.nodes, colours, np.array(graph.edges))
    options = f"--graph {shlex.quote(path or graph.name)} --set colours={colours}"
    formula.comments.insert(0, f"Made by: flipscope generate {Colouring.key} {options}")
    formula.name, formula.warnings = name, list(graph.warnings)
    return formula


def _clause_count(nodes: int, colours: int, edges: int) -> int:
    return nodes * (1 + comb(colours, 2)) + edges * colours


def pairs_across(classes: Array) -> Array:
    """Every pair of nodes in different classes, the lower node first."""
    return np.argwhere(np.triu(classes[:, None] != classes))


def colour_names(colours: int) -> list[str]:
    numbered = [f"colour {number}" for number in range(len(COLOUR_NAMES) + 1, colours + 1)]
    return [*COLOUR_NAMES[:colours], *numbered]


def meanings(nodes: int, colours: int) -> list[list[str]]:
    """What the variables say, node by node."""
    names = colour_names(colours)
    return [[f"node {node} is {name}" for name in names] for node in range(1, nodes + 1)]


def encode(nodes: int, colours: int, edges: Array) -> Formula:
    """Each node has exactly one colour, and the ends of an edge do not share it."""
    encoding = Encoding(f"picture graph of {nodes} nodes in {colours} colours")
    has_colour = [[encoding.variable(text) for text in node] for node in meanings(nodes, colours)]
    for node, choices in enumerate(has_colour, 1):
        encoding.constraint(f"node {node} has one colour")
        encoding.exactly_one(choices)
    for node, neighbour in sorted(edges.tolist()):
        encoding.constraint(f"edge {node + 1}-{neighbour + 1}")
        for alike in zip(has_colour[node], has_colour[neighbour], strict=True):
            encoding.at_most_one(alike)
    return encoding.formula()
