"""Where a cost comes from."""

from collections.abc import Iterable
from typing import NamedTuple

from sls.model.formula import Formula
from sls.model.wording import clause_label


class CostSource(NamedTuple):
    label: str  # a constraint's name, or "clause 2"
    cost: int
    clauses: list[int]  # its soft clauses that are false


def cost_sources(formula: Formula, false_clauses: Iterable[int]) -> list[CostSource]:
    """The soft constraints that these clauses break, the costliest first.

    >>> formula = Formula([[1], [2], [3]], groups=["leave", None, None], costs=[3, None, 5])
    >>> [(source.label, source.cost) for source in cost_sources(formula, [1, 2, 3])]
    [('clause 3', 5), ('leave', 3)]
    """
    by_constraint: dict[str | int, list[int]] = {}
    for clause in map(int, false_clauses):
        if formula.objective.cost_of(clause):
            by_constraint.setdefault(formula.grouping.name_of(clause) or clause, []).append(clause)
    sources = (
        CostSource(clause_label(formula, own[0]), formula.objective.score(own).cost, own)
        for own in by_constraint.values()
    )
    return sorted(sources, key=lambda source: -source.cost)
