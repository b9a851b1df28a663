"""Making constraints soft: to break one then costs so much, however many clauses it has."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from sls.model.arrays import Array, offsets_of
from sls.model.checks import likely_meant
from sls.model.errors import InputError
from sls.model.groups import Grouping
from sls.model.objective import HARD, checked_cost
from sls.model.wording import listed, quoted

if TYPE_CHECKING:
    from sls.model.formula import Formula

KEPT = -2  # in place of a group's cost: it stays as it is


def softening_in(pairs: Iterable[str]) -> dict[str, str]:
    """Texts such as "course=3", as a mapping. A name may hold "=" itself."""
    costs = {}
    for pair in pairs:
        name, sign, cost = pair.rpartition("=")
        if not sign:
            raise InputError(f'Expected NAME=COST, such as course=3, but found "{pair}".')
        costs[name.strip()] = cost.strip()
    return costs


def checked_softening(costs: Mapping[str, object]) -> dict[str, int | None]:
    if not isinstance(costs, Mapping):
        raise InputError('Soften by name and cost, as in {"course": 3}.')
    return {
        str(name): None if cost is None else checked_cost(cost, f"The cost of {quoted(str(name))}")
        for name, cost in costs.items()
    }


def with_costs(formula: Formula, costs: Mapping[str, int | None]) -> Formula:
    """A constraint of one clause takes its cost itself. Each clause of a longer one gains a new
    *relaxation variable*, and a soft unit clause at the end asks for that to be false."""
    grouping, of_group = formula.grouping, _group_costs(formula, costs)
    of_clause = grouping.of_clause[1:]
    is_relaxed = (of_group >= 0) & (np.bincount(of_clause + 1, minlength=len(of_group))[1:] > 1)
    relaxed = np.flatnonzero(is_relaxed)
    variable_of = np.append(formula.variables + np.cumsum(is_relaxed), 0)  # the last: NO_GROUP
    gains, given = np.append(is_relaxed, False)[of_clause], np.append(of_group, KEPT)[of_clause]
    kept = np.where(given == KEPT, formula.objective.as_array(), np.where(gains, HARD, given))
    literals = np.insert(
        formula.literals, formula.offsets[1:][gains], variable_of[of_clause[gains]]
    )
    return formula.from_arrays(
        np.append(literals, -variable_of[relaxed]),
        offsets_of(np.append(np.diff(formula.offsets) + gains, np.ones(len(relaxed), int))),
        formula.variables + len(relaxed),
        name=formula.name,
        comments=formula.comments,
        grouping=Grouping.from_indices(grouping.names, np.append(of_clause, relaxed)),
        costs=np.append(kept, of_group[relaxed]),
    )


def _group_costs(formula: Formula, costs: Mapping[str, int | None]) -> Array:
    """Per group: a cost, HARD or KEPT. A group's own name goes before its family's."""
    families, names = formula.families, formula.grouping.names
    groups = {name: [group] for group, name in enumerate(names)} | families
    of_group = np.full(len(names), KEPT, np.int64)
    for name in sorted(costs, key=lambda name: name not in families):
        if name not in groups:
            raise InputError(f"{formula.name}: {_unknown(name, groups, families)}")
        of_group[groups[name]] = HARD if (cost := costs[name]) is None else cost
    return of_group


def _unknown(name: str, known: Iterable[str], families: Iterable[str]) -> str:
    if not known:
        return (
            f"{quoted(name)} cannot be made soft, since no constraint has a name. "
            "Put a comment with its name above each constraint's clauses."
        )
    meant = likely_meant(name, known)
    return (
        f"there is no family or constraint {quoted(name)}. "
        f"The families are {listed([*map(quoted, families)], 12)}."
    ) + (f" Did you mean {quoted(meant)}?" if meant else "")
