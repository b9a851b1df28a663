"""The cursor's plateau as a graph, in columns by distance from the cursor."""

from collections import Counter, defaultdict

from bokeh.models import FixedTicker, LinearAxis, Range1d, Scatter, Segment

from sls import Formula
from sls.diagnosis.plateau import BUDGET, Plateau, explore
from sls.model.labels import variable_name
from sls.model.wording import listed
from views.figures.diagnosis.ticks import label_ticks
from views.figures.figure import Figure, Focus
from views.figures.palette import CARD, EDGE, GREEN, INK, RED, SOFT
from views.figures.plots import add_tooltips, coloured_by, fill, new_plot, new_source, style_axis

MAX_COLUMNS, MAX_ROWS = 12, 15  # a longer way out adds columns


class PlateauColumns(Figure[tuple[Formula, Plateau]]):
    name, title, reads_steps, reads_cursor = "plateau", "Plateau", False, True
    description = "The assignments that level flips connect to the cursor's, and their exits"

    def __init__(self, steps: Range1d | None = None) -> None:
        self.budget = BUDGET  # cells to explore
        self.plot = plot = new_plot(
            self, x_range=Range1d(-0.5, 0.5), y_range=Range1d(1, 0), x_axis_label="flips away"
        )
        plot.yaxis.visible = plot.ygrid.visible = False
        plot.xaxis.ticker = FixedTicker()
        self.counts = LinearAxis(ticker=FixedTicker(), axis_label="assignments found")
        style_axis(self.counts)
        plot.add_layout(self.counts, "above")
        plot.xaxis.axis_line_color = plot.xaxis.major_tick_line_color = None
        self.edges = new_source("x0", "y0", "x1", "y1", "width", "kind")
        self.cells = new_source("x", "y", "marker", "size", "kind", "tip")
        way = coloured_by("kind", {"way out": INK, "other": EDGE})
        plot.add_glyph(self.edges, Segment(line_color=way, line_width="width"))
        cells = plot.add_glyph(
            self.cells,
            Scatter(
                marker="marker",
                size="size",
                fill_color=coloured_by("kind", {"cursor": RED, "exit": GREEN, "level": CARD}),
                line_color=coloured_by("kind", {"cursor": RED, "exit": CARD, "level": SOFT}),
            ),
        )
        add_tooltips(plot, cells)

    def compute(self, focus: Focus) -> tuple[Formula, Plateau]:
        formula = focus.run.formula
        return formula, explore(formula, focus.run.at(focus.cursor).cell, self.budget)

    def draw(self, data: tuple[Formula, Plateau]) -> str:
        formula, plateau = data
        depths = [0]
        for parent in plateau.parents[1:]:
            depths.append(depths[parent] + 1)
        columns, counts = _columns(plateau, depths, MAX_ROWS), Counter(depths)
        places = {
            cell: (depth, (row + 0.5) / len(column))
            for depth, column in enumerate(columns)
            for row, cell in enumerate(column)
        }
        self.plot.x_range.end = len(columns) - 0.5
        label_ticks(self.plot.below[0], ((depth, str(depth)) for depth in range(len(columns))))
        label_ticks(self.counts, ((depth, f"{counts[depth]:,}") for depth in range(len(columns))))
        self._draw_graph(formula, plateau, places)
        advice = " Click the trajectory where it is level." * (len(plateau.way_out) == 1)
        return plateau.sentence + advice + f" Drawn: {len(places)}." * (len(places) < plateau.size)

    def _draw_graph(
        self, formula: Formula, plateau: Plateau, places: dict[int, tuple[int, float]]
    ) -> None:
        way_out, edges = set(plateau.way_out), []
        for a, b in plateau.edges:
            if a in places and b in places:
                style = (2.5, "way out") if {a, b} <= way_out else (1, "other")
                edges.append((*places[a], *places[b], *style))
        fill(self.edges, sorted(edges, key=lambda edge: edge[4]))
        size = 24 if 0 in plateau.exits else 14
        cells = [(*places[0], "circle", size, "cursor", _tip(formula, plateau, 0))]
        for cell, place in places.items():
            tip = _tip(formula, plateau, cell)
            if cell in plateau.exits:
                cells.append((*place, "inverted_triangle", 15, "exit", tip))
            elif cell:
                cells.append((*place, "circle", 10, "level", tip))
        fill(self.cells, cells)


def _tip(formula: Formula, plateau: Plateau, cell: int) -> str:
    flipped = [variable_name(formula, variable) for variable in sorted(plateau.cells[cell])]
    tip = f"With {listed(flipped, 8)} flipped." if cell else "The cursor's assignment."
    if cell in plateau.exits:
        tip += f"\nFlipping {variable_name(formula, plateau.exits[cell])} leads down."
    return tip


def _columns(plateau: Plateau, depths: list[int], rows: int) -> list[list[int]]:
    """The cells to draw: the way out first, then other exits, each beside its parent."""
    way_out, children = set(plateau.way_out), defaultdict(list)
    for cell, parent in enumerate(plateau.parents[1:], 1):
        children[parent].append(cell)
    columns = [[0]]
    while len(columns) < min(max(MAX_COLUMNS, len(way_out)), depths[-1] + 1):
        ranks = {
            cell: (cell not in way_out, cell not in plateau.exits, not children[cell], turn)
            for parent in columns[-1]
            for turn, cell in enumerate(children[parent])
        }
        if not ranks:
            break
        columns.append(sorted(sorted(ranks, key=ranks.__getitem__)[:rows]))
    return columns
