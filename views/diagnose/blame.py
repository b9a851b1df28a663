"""The clauses that stay false and the variables that churn: over time, and as a graph."""

from typing import Any, NamedTuple

import numpy as np

from sls import Run
from sls.arrays import Array
from sls.charts import Linear, Plot
from sls.diagnosis.blame import Blame, Heat
from sls.diagnosis.cells import recent
from sls.wording import clause_text, counted, listed, number, variable_name
from views.diagnose.analysis import Analysis
from views.diagnose.shades import shade_paths

COLUMNS, ROWS = 6, 4  # of the graph's nodes


class Rows(NamedTuple):
    heat: Heat
    last: int
    names: list[str]
    totals: list[str]
    tips: list[str]
    strongest: float  # the value of the strongest shade
    key: tuple[str, str]
    hint: str


class HeatMap(Analysis[Rows]):
    template = "views/diagnose/heat.jinja"

    def picture(self, answer: Rows) -> dict[str, Any]:
        steps = Linear(int(answer.heat.steps[0]), answer.last, whole=True)
        left = 8 + 6.5 * max(map(len, answer.names), default=0)
        return {
            "plot": Plot(*self.size, steps, Linear(0, 1), (2, 46, 38, left)),
            "paths": shade_paths(answer.heat.values / answer.strongest),
        }


class ClauseHeat(HeatMap):
    name, title = "clause-heat", "Clauses that stay false"

    def work_out(self, run: Run, first: int, last: int) -> Rows:
        blame = Blame(run, *recent(first, last))
        heat, table = blame.clause_heat(), run.formula.table
        return Rows(
            heat,
            last,
            names=[f"clause {clause}" for clause in heat.numbers],
            totals=[f"{share:.0%}" for share in heat.totals],
            tips=[clause_text(table.clause(clause)) for clause in heat.numbers],
            strongest=1,
            key=("never", "always"),
            hint=f"How often each is false, read from {counted(len(blame.steps), 'step')}.",
        )


class VariableHeat(HeatMap):
    name, title = "variable-heat", "Variables that churn"

    def work_out(self, run: Run, first: int, last: int) -> Rows:
        blame = Blame(run, *recent(first, last))
        heat, still = blame.variable_heat(), [f"x{v}" for v in blame.still_variables]
        most = int(heat.values.max(initial=1))
        return Rows(
            heat,
            last,
            names=[f"x{variable}" for variable in heat.numbers],
            totals=[number(flips) for flips in heat.totals],
            tips=[variable_name(run.formula, variable) for variable in heat.numbers],
            strongest=most,
            key=("0", counted(most, "flip")),
            hint=f"The most flipped. Never moved: {listed(still, 4) or 'none'}.",
        )


class Graph(NamedTuple):
    places: dict[int, Array]  # per variable, in the unit square
    flips: dict[int, int]
    names: dict[int, str]
    edges: list[tuple[tuple[int, int], float]]  # the most often false last, to lie on top


class Interactions(Analysis[Graph]):
    name, title = "interactions", "Around those clauses"
    template = "views/diagnose/interactions.jinja"

    def work_out(self, run: Run, first: int, last: int) -> Graph:
        blame = Blame(run, *recent(first, last))
        found = blame.interactions(most=COLUMNS * ROWS)
        return Graph(
            _layout(found.variables, found.edges),
            {variable: int(blame.flips[variable]) for variable in found.variables},
            {variable: variable_name(run.formula, variable) for variable in found.variables},
            sorted(found.edges.items(), key=lambda edge: edge[1]),
        )

    def picture(self, answer: Graph) -> dict[str, Any]:
        room = np.array(self.size) - (48, 26)
        places = {
            variable: ((24, 13) + room * place).tolist()
            for variable, place in answer.places.items()
        }
        return {"places": places, "most": max([1, *answer.flips.values()])}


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
    across, down = columns + 0.4 * (rows % 2), rows + 0.22 * (columns * 2 % 3)
    slots = np.column_stack((across / across.max(), down / down.max()))
    _, chosen = linear_sum_assignment(((points[:, None] - slots) ** 2).sum(axis=2))
    return dict(zip(variables, slots[chosen], strict=True))
