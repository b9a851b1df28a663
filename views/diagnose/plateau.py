"""The cursor's plateau as a graph, in columns by distance from the cursor."""

from collections import Counter, defaultdict
from typing import Any

from sls import Run
from sls.declared import whole_number
from sls.diagnosis.plateau import BUDGET, Plateau, explore
from views.diagnose.analysis import Analysis
from views.view import action

BUDGETS = (200, BUDGET, 20_000)
MOST_COLUMNS, ROW_HEIGHT = 12, 19  # a longer way out adds columns
TOP, BOTTOM, LEFT = 18, 22, 72


class PlateauExplorer(Analysis[Plateau]):
    name, title = "plateau", "Plateau"
    budget = BUDGET

    def question(self) -> tuple[Any, ...]:
        return self.store.run, self.store.cursor, self.budget

    def work_out(self, run: Run, step: int, budget: int) -> Plateau:
        return explore(run.formula, run.at(step).cell, budget)

    def context(self) -> dict[str, Any]:
        return super().context() | {"budgets": {size: f"{size:,} cells" for size in BUDGETS}}

    def picture(self, answer: Plateau) -> dict[str, Any]:
        width, height = self.size.width - LEFT, self.size.height - TOP - BOTTOM
        depths = [0]
        for parent in answer.parents[1:]:
            depths.append(depths[parent] + 1)
        columns = _columns(answer, depths, max(height // ROW_HEIGHT, 1))
        xs = [LEFT + width * (depth + 0.5) / len(columns) for depth in range(len(columns))]
        places = {
            cell: (x, TOP + height * (row + 0.5) / len(column))
            for x, column in zip(xs, columns, strict=True)
            for row, cell in enumerate(column)
        }
        return {
            "xs": xs,
            "counts": Counter(depths),
            "places": places,
            "edges": [(a, b) for a, b in answer.edges if a in places and b in places],
            "way_out": set(answer.way_out),
        }

    @action
    def set_budget(self, cells: str) -> None:
        self.budget = whole_number(cells, "The budget", BUDGETS[-1], 1)


def _columns(plateau: Plateau, depths: list[int], rows: int) -> list[list[int]]:
    """The cells to draw: the way out first, then other exits, each beside its parent."""
    way_out, children = set(plateau.way_out), defaultdict(list)
    for cell, parent in enumerate(plateau.parents[1:], 1):
        children[parent].append(cell)
    columns = [[0]]
    while len(columns) < min(max(MOST_COLUMNS, len(way_out)), depths[-1] + 1):
        ranks = {
            cell: (cell not in way_out, cell not in plateau.exits, not children[cell], turn)
            for parent in columns[-1]
            for turn, cell in enumerate(children[parent])
        }
        if not ranks:
            break
        columns.append(sorted(sorted(ranks, key=ranks.__getitem__)[:rows]))
    return columns
