"""The variables around the clauses that stay false, as a graph."""

from typing import Any, NamedTuple

import numpy as np
from bokeh.models import Range1d, Segment, Text
from bokeh.transform import linear_cmap

from sls.diagnosis.blame import Blame
from sls.model.arrays import Array
from sls.model.wording import counted
from sls.runs.names import WHOLE, clauses_name, whole_name
from sls.runs.short_names import short_names
from views.figures.figure import Figure, Focus
from views.figures.palette import CARD, EDGE, HEAT, INK, RED, RULE
from views.figures.plots import (
    CENTRED,
    NO_AXES,
    add_tooltips,
    coloured_by,
    fill,
    new_plot,
    new_source,
)

COLUMNS, ROWS = 4, 6  # of the nodes
BLAMED = 0.05  # of the time false, from which an edge is coloured
MAX_LABEL_LENGTH = 14  # letters


class GraphRows(NamedTuple):
    nodes: list[tuple[Any, ...]]
    edges: list[tuple[Any, ...]]  # the most often false last, to lie on top


class InteractionGraph(Figure[GraphRows]):
    name, title = "interactions", "Around those clauses"
    description = "The variables of the clauses most often false, joined where they share a clause"

    def __init__(self, steps: Range1d | None = None) -> None:
        self.plot = plot = new_plot(
            self, x_range=Range1d(-0.19, 1.19), y_range=Range1d(1.05, -0.05), **NO_AXES
        )
        self.edges = new_source("x0", "y0", "x1", "y1", "width", "kind")
        self.nodes = new_source("x", "y", "text", "heat", "kind", "dash", "tip")
        colour = coloured_by("kind", {"blamed": RED, "other": RULE})
        plot.add_glyph(self.edges, Segment(line_color=colour, line_width="width"))
        nodes = plot.add_glyph(
            self.nodes,
            Text(
                text_color=coloured_by("kind", {"busy": CARD, "calm": INK}),
                text_font_size="11px",
                background_fill_color=linear_cmap("heat", HEAT, 0, 1),
                border_line_color=EDGE,
                border_line_dash="dash",
                border_radius=9,
                padding=(4, 8),
                **CENTRED,
            ),
        )
        add_tooltips(plot, nodes)

    def compute(self, focus: Focus) -> GraphRows:
        blame, formula = Blame(focus.run, *focus.recent), focus.run.formula
        found = blame.interactions(most=COLUMNS * ROWS)
        places, nodes = _layout(found.variables, found.edges), []
        most = blame.flips[found.variables].max(initial=1)
        labels = short_names([*places], formula, MAX_LABEL_LENGTH)
        for (variable, place), label in zip(places.items(), labels, strict=True):
            flips = int(blame.flips[variable])
            kind = "busy" if flips > 0.55 * most else "calm"
            tip = f"{whole_name(variable, formula)}: {counted(flips, 'flip')}"
            tip += _worst_clause_of(blame, variable)
            nodes.append((*place, label, flips / most, kind, "solid" if flips else "dashed", tip))
        edges = [
            (*places[a], *places[b], 1 + 4 * share, "blamed" if share >= BLAMED else "other")
            for (a, b), share in sorted(found.edges.items(), key=lambda edge: edge[1])
        ]
        return GraphRows(nodes, edges)

    def draw(self, data: GraphRows) -> str:
        fill(self.nodes, data.nodes)
        fill(self.edges, data.edges)
        if not data.nodes:
            return "No clause is false in these steps."
        key = "Thick: often false. Strong: flips often. Dashed: never moves."
        return (
            f"The nearest {len(data.nodes)} variables. " * (len(data.nodes) == COLUMNS * ROWS) + key
        )


def _worst_clause_of(blame: Blame, variable: int) -> str:
    """A line for its tooltip, if a clause of it is ever false."""
    formula = blame.run.formula
    clauses = np.append(*(formula.table.clauses_with(sign * variable) for sign in (1, -1)))
    shares = blame.false_shares[clauses]
    if not shares.any():
        return ""
    name = clauses_name(formula, [int(clauses[shares.argmax()])], WHOLE)
    return f"\nIt is in {name}, which is false for {shares.max():.0%} of the time."


def _layout(variables: list[int], edges: dict[tuple[int, int], float]) -> dict[int, Array]:
    """A spring layout, snapped to staggered places so that no two nodes overlap."""
    import networkx as nx
    from scipy.optimize import linear_sum_assignment

    if not variables:
        return {}
    graph = nx.Graph()
    graph.add_nodes_from(variables)
    graph.add_weighted_edges_from((*pair, 1 + 10 * share) for pair, share in edges.items())
    points = (np.array([*nx.spring_layout(graph, seed=1).values()]) + 1) / 2
    rows, columns = np.divmod(np.arange(COLUMNS * ROWS), COLUMNS)
    across, down = columns + 0.4 * (rows % 2), rows + 0.45 * (columns % 2)
    slots = np.column_stack((across / across.max(), down / down.max()))
    _, chosen = linear_sum_assignment(((points[:, None] - slots) ** 2).sum(axis=2))
    return dict(zip(variables, slots[chosen], strict=True))
