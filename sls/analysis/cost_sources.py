"""Where a cost comes from."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.model.labels import clause_label
from sls.model.wording import listed, quoted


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


def given_up(formula: Formula, false_clauses: Iterable[int], most: int = 4) -> str:
    """The same for a sentence, or nothing if there is no cost.

    >>> given_up(Formula([[1], [2]], groups=["leave", None], costs=[3, 5]), [1, 2])
    'clause 2 (cost 5) and “leave” (cost 3)'
    """

    def words(source: CostSource) -> str:
        is_named = formula.grouping.name_of(source.clauses[0])
        return f"{quoted(source.label) if is_named else source.label} (cost {source.cost:,})"

    return listed([*map(words, cost_sources(formula, false_clauses))], most)


def cost_note(formula: Formula, clause: int) -> str:
    """For a list of clauses: "hard" or "cost 3", or nothing if no clause is soft."""
    cost = formula.objective.cost_of(clause)
    return "hard" * formula.objective.has_soft if cost is None else f"cost {cost:,}"


def hard_first(formula: Formula, clauses: Array) -> Array:
    """Some clauses, added ones too: the hard ones as they come, and then the costliest."""
    objective, own = formula.objective, np.where(clauses > formula.clause_count, 0, clauses)
    if not objective.has_soft:
        return clauses
    return clauses[np.lexsort((-objective.costs[own], objective.is_soft[own]))]
