"""A step of the picture in words: the caption, and what each square's tooltip adds."""

from collections import defaultdict

import numpy as np

from sls.model.wording import clause_name, constraints_of, counted, listed
from sls.pictures.scene import MAX_MARKED, Scene

MAX_NAMED, MAX_LINES = 4, 4  # constraints in the caption; lines of one kind in a tooltip


def caption(scene: Scene) -> str:
    formula, false = scene.formula, scene.false_clauses
    if not len(false):
        return "Every constraint holds."
    groups = formula.grouping.of_clause[false]
    _, firsts = np.unique(np.where(groups < 0, -false, groups), return_index=True)
    shown = false[np.sort(firsts)[:MAX_NAMED]].tolist()
    if formula.grouping:
        finding, names = counted(len(firsts), "broken constraint"), constraints_of(formula, shown)
    else:
        finding, names = (
            counted(len(false), "false clause"),
            [clause_name(formula, c) for c in shown],
        )
    names += [""] * (len(firsts) - len(names))
    if count := len(scene.attacks):
        lines = counted(count, "conflict" if scene.layout.is_graph else "attack")
        finding = f"{lines} (thick lines). {finding}"
    some = " (some are marked)" * (len(false) > MAX_MARKED)
    return f"{finding}{some}: {listed(names, MAX_NAMED if formula.grouping else 2)}."


def notes(scene: Scene) -> dict[int, str]:
    """By square. Names are whole here."""
    layout, formula = scene.layout, scene.formula
    lines = defaultdict[int, list[str]](list)

    def name(variable: int) -> str:
        return formula.meanings.get(variable) or f"x{variable}"

    if layout.axes.value is not None:
        for square in np.flatnonzero(scene.holds.any(axis=1)).tolist():
            true = layout.variables[square, scene.holds[square]].tolist()
            lines[square].append(f"True: {listed([name(variable) for variable in true], 9)}")
    for square in np.flatnonzero(scene.is_open).tolist():
        lines[square].append("Simplified away, until there is a solution")
    for variable in scene.flipped:
        lines[layout.square_of[variable]].append(f"Flipped: {name(variable)}")
    broken = defaultdict[int, dict[str, None]](dict)
    for mark, clauses in scene.marks.items():
        names = [formula.grouping.name_of(c) or clause_name(formula, c) for c in clauses]
        for square in mark.squares:
            broken[square] |= dict.fromkeys(names)
    for square, each in broken.items():
        lines[square] += [f"Broken: {constraint}" for constraint in list(each)[:MAX_LINES]]
        lines[square] += [f"and {len(each) - MAX_LINES} more"] * (len(each) > MAX_LINES)
    return {square: "\n".join(each) for square, each in lines.items()}
