"""Making constraints soft: to break one then costs so much, however many clauses it has."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from sls.model.arrays import Array, offsets_of
from sls.model.checks import likely_meant
from sls.model.errors import InputError
from sls.model.groups import Grouping
from sls.model.objective import HARD, checked_cost
from sls.model.wording import listed, quoted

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


class Clauses(NamedTuple):
    """A formula's arrays, by the names that `Formula.from_arrays` takes."""

    literals: Array
    offsets: Array
    variables: int
    grouping: Grouping
    costs: Array

    def with_costs(self, of_group: Array) -> "Clauses":
        """A constraint of one clause takes its cost itself. Each clause of a longer one gains a
        new *relaxation variable*, and a soft unit clause at the end asks for that to be false."""
        groups = self.grouping.of_clause[1:]
        sizes = np.bincount(groups + 1, minlength=len(of_group) + 1)[1:]
        relaxed = np.flatnonzero((of_group >= 0) & (sizes > 1))
        variable_of = np.zeros(len(of_group) + 1, np.int32)  # per group, and last for NO_GROUP
        variable_of[relaxed] = self.variables + 1 + np.arange(len(relaxed))
        gains, given = variable_of[groups] > 0, np.append(of_group, KEPT)[groups]
        costs = np.where(given == KEPT, self.costs, np.where(gains, HARD, given))
        literals = np.insert(self.literals, self.offsets[1:][gains], variable_of[groups[gains]])
        return Clauses(
            np.append(literals, -variable_of[relaxed]),
            offsets_of(np.append(np.diff(self.offsets) + gains, np.ones(len(relaxed), int))),
            self.variables + len(relaxed),
            Grouping.from_indices(self.grouping.names, np.append(groups, relaxed)),
            np.append(costs, of_group[relaxed]),
        )


def group_costs(
    costs: Mapping[str, int | None], names: list[str], families: dict[str, list[int]], where: str
) -> Array:
    """Per group: a cost, HARD or KEPT. A group's own name goes before its family's."""
    groups = {name: [group] for group, name in enumerate(names)} | families
    of_group = np.full(len(names), KEPT, np.int64)
    for name in sorted(costs, key=lambda name: name not in families):
        if name not in groups:
            raise InputError(f"{where}: {_unknown(name, groups, families)}")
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
