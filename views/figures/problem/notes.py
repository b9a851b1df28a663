"""A step of the picture in words: the caption, and what each square's tooltip adds."""

from collections import defaultdict

import numpy as np

from sls import Formula
from sls.analysis.scene import MAX_MARKED, Scene
from sls.model.wording import clause_text, counted, listed, shortened

CAPTION_LETTERS, LONGEST_NAME = 100, 44  # two lines of a narrow card
MAX_NAMED, MAX_LINES = 6, 4  # constraints in the caption; broken ones in a tooltip


def caption(scene: Scene) -> str:
    """What is broken, with as many names as there is room for."""
    formula, false = scene.formula, scene.false_clauses
    if not len(false):
        return "Every constraint holds."
    groups = formula.grouping.of_clause[false]
    _, firsts = np.unique(np.where(groups < 0, -false, groups), return_index=True)
    finding = counted(len(firsts), "broken constraint" if formula.grouping else "false clause")
    if count := len(scene.attacks):
        finding = f"{counted(count, 'conflict' if scene.layout.is_graph else 'attack')}. {finding}"
    if len(false) > MAX_MARKED:
        finding += " (some are marked)"
    shown = false[np.sort(firsts)[:MAX_NAMED]].tolist()
    names = [shortened(_constraint(formula, clause), LONGEST_NAME) for clause in shown]
    names += [""] * (len(firsts) - len(names))
    captions = [f"{finding}: {listed(names, most)}." for most in range(MAX_NAMED, 1, -1)]
    return next((text for text in captions if len(text) <= CAPTION_LETTERS), captions[-1])


def _constraint(formula: Formula, clause: int) -> str:
    """Its name, or else the clause itself."""
    name = formula.grouping.name_of(clause)
    return name or clause_text(formula.table.clause(clause), 3, formula)


def notes(scene: Scene) -> dict[int, str]:
    """By square. Names are whole here."""
    layout, formula = scene.layout, scene.formula
    lines = defaultdict[int, list[str]](list)

    def name(variable: int) -> str:
        return formula.meanings.get(variable) or f"x{variable}"

    if layout.axes.value is not None:
        for variable in layout.variables[scene.holds].tolist():
            own = lines[layout.square_of[variable]]
            own[:] = [f"{own[0]}, {name(variable)}" if own else f"True: {name(variable)}"]
    for square in np.flatnonzero(scene.is_open).tolist():
        lines[square].append("Simplified away, until there is a solution")
    for variable in scene.flipped:
        lines[layout.square_of[variable]].append(f"Flipped: {name(variable)}")
    broken = defaultdict[int, dict[str, None]](dict)
    for mark, clauses in scene.marks.items():
        names = [_constraint(formula, clause) for clause in clauses]
        for square in mark.squares:
            broken[square] |= dict.fromkeys(names)
    for square, each in broken.items():
        lines[square] += [f"Broken: {constraint}" for constraint in list(each)[:MAX_LINES]]
        lines[square] += [f"and {len(each) - MAX_LINES} more"] * (len(each) > MAX_LINES)
    return {square: "\n".join(each) for square, each in lines.items()}
