"""CMCF's modules and the variables they vote on, and one module spelled out."""

from typing import Any

import numpy as np

from sls import Formula
from sls.algorithms.minterms import TRUE
from sls.analysis.modules import Modules, modules_at
from sls.declared import whole_number
from sls.wording import literal_name
from views.explore.panes.pane import Pane
from views.view import Size, action

NODE_ROOM = 36  # pixels along a row
MOST_CLAUSES = 40


class ModuleGraph(Pane):
    name, title = "modules", "Modules"
    has_chart = True
    size = Size(416, 96)
    chosen: tuple[int, int] | None = None  # a step, and the module that the visitor picked there

    def applies(self) -> bool:
        return "module_tables" in self.store.run.trace.leg_at(self.store.cursor).facts

    def context(self) -> dict[str, Any]:
        modules = modules_at(self.store.snapshot)
        if not modules:
            return {"modules": None}
        shown, variables = _neighbourhood(modules, max(self.size.width // NODE_ROOM, 2))
        is_chosen = self.chosen and self.chosen[0] == self.store.cursor and self.chosen[1] in shown
        index = self.chosen[1] if self.chosen and is_chosen else (modules.moved or shown)[0]
        module_xs = _spread(shown, self.size.width)
        votes = [
            (module, variable, int(modules.held[module]) >> place & 1)
            for module in shown
            for place, variable in enumerate(modules.variables[module].tolist())
            if variable in variables
        ]
        pulls = {v: [module_xs[module] for module, on, _ in votes if on == v] for v in variables}
        return {
            "modules": modules,
            "module_xs": module_xs,
            "variable_xs": _spread(
                sorted(variables, key=lambda v: np.mean(pulls[v] or 0)), self.size.width
            ),
            "votes": votes,
            "index": index,
            "module": modules.module(index),
            "replaced": _replacements(modules, self.store.run.formula, index),
            "most_clauses": MOST_CLAUSES,
        }

    @action
    def spell_out(self, module: str) -> None:
        self.chosen = self.store.cursor, whole_number(module, "The module")


def _neighbourhood(modules: Modules, room: int) -> tuple[list[int], list[int]]:
    """As many modules and variables as fit: the step's own first, then those in dispute."""
    urgent = list(
        dict.fromkeys([*filter(None, [modules.picked]), *modules.disputed[:room].tolist()])
    )
    voters = (module for variable in urgent for module in modules.modules_of(variable))
    shown = list(dict.fromkeys([*modules.moved, *voters]))[:room] or [0]
    theirs = [variable for variable in modules.variables[shown].ravel().tolist() if variable]
    variables = dict.fromkeys([*(variable for variable in urgent if variable in theirs), *theirs])
    return sorted(shown), list(variables)[:room]


def _replacements(modules: Modules, formula: Formula, index: int) -> list[str]:
    """Why some variables of a module's clauses are not in its minterms."""
    clauses = map(formula.table.clause, modules.module(index).clauses[:MOST_CLAUSES])
    variables = sorted({abs(literal) for clause in clauses for literal in clause if literal})
    equals = {variable: int(modules.stand_ins[variable]) for variable in variables}
    return [
        f"x{variable} = {int(other > 0) if abs(other) == TRUE else literal_name(other)}"
        for variable, other in equals.items()
        if other != variable
    ]


def _spread(items: list[int], width: int) -> dict[int, float]:
    return {item: (place + 0.5) * width / len(items) for place, item in enumerate(items)}
