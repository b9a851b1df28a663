"""A step of the picture in words: the caption, and what each square's tooltip adds."""

from collections import defaultdict

import numpy as np

from sls import Formula
from sls.analysis.cost_sources import cost_note, hard_first
from sls.analysis.scene import MAX_MARKED, Scene
from sls.model.arrays import Array
from sls.model.labels import clause_text
from sls.model.wording import counted, listed, shortened

CAPTION_LETTERS, LONGEST_NAME = 100, 44  # two lines of a narrow card
MAX_NAMED, MAX_LINES = 6, 4  # constraints in the caption; broken ones in a tooltip


def caption(scene: Scene) -> str:
    """What is broken, or else what is given up, with as many names as there is room for."""
    formula, broken = scene.formula, _one_of_each(scene.formula, scene.broken)
    given_up = _one_of_each(formula, hard_first(formula, scene.given_up))
    cost = f"at a cost of {scene.score.cost:,}"
    rest = f" It gives up {len(given_up):,}, {cost}." if len(given_up) else ""
    if not len(broken) and len(unpaid := _one_of_each(formula, scene.unpaid)):
        return _with_names("Broken, and not yet paid for", formula, unpaid, rest)
    if not len(broken) and not len(given_up):
        return "Every constraint holds."
    if not len(broken):
        return _with_names(f"Every rule holds. Given up, {cost}", formula, given_up)
    noun = "broken constraint" if formula.grouping else f"false {formula.objective.hard_noun}"
    finding = counted(len(broken), noun)
    if count := int((~scene.is_attack_soft).sum()):
        finding = f"{counted(count, 'conflict' if scene.layout.is_graph else 'attack')}. {finding}"
    if len(scene.broken) > MAX_MARKED:
        finding += " (some are marked)"
    return _with_names(finding, formula, broken, rest)


def _one_of_each(formula: Formula, clauses: Array) -> Array:
    """The first clause of each constraint."""
    groups = formula.grouping.of_clause[clauses]
    _, firsts = np.unique(np.where(groups < 0, -clauses, groups), return_index=True)
    return clauses[np.sort(firsts)]


def _with_names(finding: str, formula: Formula, clauses: Array, rest: str = "") -> str:
    names = [shortened(_constraint(formula, c), LONGEST_NAME) for c in clauses[:MAX_NAMED].tolist()]
    names += [""] * (len(clauses) - len(names))
    captions = [f"{finding}: {listed(names, most)}.{rest}" for most in range(MAX_NAMED, 1, -1)]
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
    for mark, clauses in sorted(scene.marks.items(), key=lambda item: item[0].is_soft):
        names = [
            f"Given up: {_constraint(formula, clause)} ({cost_note(formula, clause)})"
            if formula.objective.is_soft[clause]
            else f"Broken: {_constraint(formula, clause)}"
            for clause in clauses
        ]
        for square in mark.squares:
            broken[square] |= dict.fromkeys(names)
    for square, each in broken.items():
        lines[square] += list(each)[:MAX_LINES]
        lines[square] += [f"and {len(each) - MAX_LINES} more"] * (len(each) > MAX_LINES)
    return {square: "\n".join(each) for square, each in lines.items()}
