"""Making a family or a constraint soft, changing its cost, and making it hard again."""

from itertools import islice

import numpy as np

from sls import Formula
from sls.model.arrays import Array
from sls.model.objective import HARD, checked_cost
from views.parts.boxes import column, prose, row, spacer
from views.parts.view import View
from views.shell.dialogs.dialog import Dialog
from views.state import opening

MAX_LISTED, ROWS = 1000, 8
WHOLE_FAMILY = ""
INTRO = (
    "A hard constraint must hold. A soft one may be given up, at a cost, and the search looks for "
    "the lowest total. A change starts a new run, and shows its best step."
)
NO_NAMES = (
    "No constraint of this formula has a name, so there is none to choose. In your file, put a "
    "comment with its name above each constraint's clauses, or give the costs as WCNF."
)


class Softening(Dialog):
    title, width = "Hard and soft constraints", "54em"

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        controls, self._text = self.controls, prose()
        self._family = controls.select("Family", {}, self.refresh, "grows", size=ROWS)
        self._member = controls.select("Constraint", {}, self.refresh, "grows", size=ROWS)
        self._cost = controls.field("Cost of giving one up", css="", on_enter=self._soften)
        self._cost.value = self._cost.value_input = "1"
        self._hard = controls.button("Make it hard", lambda: self._apply(None))
        self._soft = controls.button("Make it soft", self._soften, "primary")
        self._form = column(
            row(self._family, self._member, styles={"gap": "16px"}),
            row(self._cost, spacer(), self._hard, self._soft),
            css="stack",
        )
        self.layout = column(self._text, self._form, css="stack")

    def update(self) -> None:
        formula, show = self.store.run.formula.original, self.controls.show
        families, names = formula.families, formula.grouping.names
        self._form.visible = bool(families)
        cut = max(len(families), max(map(len, families.values()), default=0)) > MAX_LISTED
        self._text.set_text(
            INTRO + f" A list has at most {MAX_LISTED:,} names." * cut if families else NO_NAMES
        )
        if not families:
            return
        costs, listed = _costs(formula), islice(families.items(), MAX_LISTED)
        show(self._family, {name: _line(name, costs[groups]) for name, groups in listed})
        groups = families[self._family.value]
        members = {names[group]: [group] for group in groups[:MAX_LISTED] if len(groups) > 1}
        whole = f"All {len(groups):,}" if len(groups) > 1 else names[groups[0]]
        lines = {name: _line(name, costs[own]) for name, own in members.items()}
        show(self._member, {WHOLE_FAMILY: _line(whole, costs[groups])} | lines)
        chosen = costs[members.get(self._member.value, groups)]
        if len(own := np.unique(chosen[chosen != HARD])) == 1:
            self._cost.value = self._cost.value_input = f"{own[0]:,}"
        self._hard.disabled = bool((chosen == HARD).all())
        self._soft.label = "Set the cost" if (chosen != HARD).all() else "Make it soft"

    async def _soften(self) -> None:
        await self._apply(checked_cost(self._cost.value_input or "", "The cost"))

    async def _apply(self, cost: int | None) -> None:
        await opening.soften(self.store, {self._member.value or self._family.value: cost})


def _costs(formula: Formula) -> Array:
    """Per constraint: the cost of its soft clauses, or HARD if it has none."""
    soft, size = formula.objective.soft_clauses, len(formula.grouping.names) + 1  # and NO_GROUP
    costs, groups = np.full(size, HARD, np.int64), formula.grouping.of_clause[soft]
    costs[groups] = 0
    np.add.at(costs, groups, formula.objective.costs[soft])
    return costs


def _line(name: str, costs: Array) -> str:
    """Such as "course (cost 3)". A name is whole, or two lines could be alike."""
    soft = costs[costs != HARD]
    if not len(soft):
        return f"{name} (hard)"
    price = " to ".join(f"{cost:,}" for cost in sorted({soft.min(), soft.max()}))
    return f"{name} (cost {price}" + f"; {len(costs) - len(soft):,} hard" * (HARD in costs) + ")"
