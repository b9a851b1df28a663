"""What pointing finds on a Karnaugh map: the clauses that cover each cell."""

from functools import cache

from sls import Snapshot
from sls.analysis.cost_sources import cost_note
from sls.analysis.flip_status import Status
from sls.analysis.karnaugh import KarnaughMap
from sls.model.labels import clause_text
from sls.model.wording import counted, number
from sls.runs.height import Height
from sls.runs.names import WHOLE, clauses_name, whole_name

MAX_LISTED = 6  # clauses in a cell's tooltip
MAX_SHADED = 60  # clauses of a cell that pointing can find


def covering(cells: KarnaughMap) -> list[str]:
    """Per cell, its clauses' numbers with spaces between."""
    return [" ".join(map(str, clauses[:MAX_SHADED])) for clauses in _clauses(cells)]


def tips(snapshot: Snapshot, cells: KarnaughMap, marked: dict[int, Status]) -> list[str]:
    formula = snapshot.formula

    @cache
    def line(clause: int) -> str:
        text, weight = clause_text(snapshot.clause(clause), 5, formula), snapshot.weights[clause]
        name = clauses_name(formula, [clause], WHOLE)
        weighs = f"weight {number(weight)}" if weight != 1 else ""
        notes = ", ".join(filter(None, [cost_note(formula, clause), weighs]))
        return f"{name}: {text}" + f" ({notes})" * bool(notes)

    counts = cells.covers.sum(axis=1) + len(cells.everywhere)
    neighbours, found = cells.neighbours, []
    for cell, (clauses, count) in enumerate(zip(_clauses(cells), counts.tolist(), strict=True)):
        height = counted(count, "false clause")
        if formula.objective.has_soft:
            height = formula.objective.describe(cells.scores[cell]).capitalize()
        if snapshot.height is Height.WEIGHTED:
            height += f", with {snapshot.height.of(cells.overlaps[cell])}"
        lines = [height if cells.unsat[cell] else "A solution", *map(line, clauses[:MAX_LISTED])]
        lines += [f"and {count - MAX_LISTED:,} more"] * (count > MAX_LISTED)
        lines += ["Outside the island"] * bool(cells.outside_island[cell])
        if variable := neighbours.get(cell):
            lines.append(f"One flip away, by {whole_name(variable, formula)}.")
            lines += [marked[variable].meaning] if variable in marked else []
        found.append("\n".join(lines))
    return found


def _clauses(cells: KarnaughMap) -> list[list[int]]:
    everywhere = cells.everywhere[:MAX_SHADED].tolist()
    return [cells.clauses[row][:MAX_SHADED].tolist() + everywhere for row in cells.covers]
