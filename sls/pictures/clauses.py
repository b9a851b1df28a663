"""What the clauses say about how variables belong together."""

from functools import cached_property

import numpy as np

from sls.model.arrays import Array, gather, offsets_of
from sls.model.formula import Formula
from sls.pictures.grid import Grid


class Clauses:
    """A formula's clauses, by their signs. It keeps the arrays, and not the formula, alive.

    Variables that only switch a constraint off are left out, so a soft rule looks like a hard one.
    """

    def __init__(self, formula: Formula) -> None:
        self.literals, self.offsets = formula.literals, formula.offsets
        self.highest, objective = formula.variables, formula.objective
        is_unit, is_soft = np.diff(self.offsets) == 1, objective.is_soft[1:]
        self.units = self.literals[self.offsets[:-1][is_unit & ~is_soft]]  # the hard ones
        if objective.has_soft:
            wished = self.literals[self.offsets[:-1][is_unit & is_soft]]
            literals, counts = np.unique(self.literals, return_counts=True)
            switches = np.abs(np.intersect1d(wished, literals[counts == 1]))
            is_kept = ~np.isin(np.abs(self.literals), np.setdiff1d(switches, [*formula.meanings]))
            self.literals, self.offsets = self.literals[is_kept], offsets_of(is_kept)[self.offsets]

    @cached_property
    def lengths(self) -> Array:
        return np.diff(self.offsets)

    @cached_property
    def owners(self) -> Array:
        """Per literal: the index of its clause."""
        return np.repeat(np.arange(len(self.lengths), dtype=np.int32), self.lengths)

    @cached_property
    def _positives(self) -> Array:
        return np.diff(offsets_of(self.literals > 0)[self.offsets])

    @cached_property
    def choices(self) -> tuple[Array, Array]:
        """The clauses that say "one of these": their variables end to end, and the offsets."""
        chosen = np.flatnonzero((self._positives == self.lengths) & (self.lengths > 1))
        return self.literals[gather(self.offsets, chosen)[0]], offsets_of(self.lengths[chosen])

    @cached_property
    def exclusions(self) -> Array:
        """A row for each clause that says "not both": its two variables."""
        starts = self.offsets[:-1][(self._positives == 0) & (self.lengths == 2)]
        pairs = -np.column_stack([self.literals[starts], self.literals[starts + 1]])
        return pairs[pairs[:, 0] != pairs[:, 1]]

    @cached_property
    def _roles(self) -> Array:
        """Per variable, four flags: is it plain or negated, in a clause of one sign or of both?"""
        is_mixed = (self._positives > 0) & (self._positives < self.lengths)
        counts = (self.lengths > 1)[self.owners]
        roles = np.zeros((self.highest + 1, 4), np.bool_)
        kinds = 2 * is_mixed[self.owners] + (self.literals > 0)
        roles[np.abs(self.literals[counts]), kinds[counts]] = True
        return roles

    def role_of(self, variables: list[int]) -> tuple[bool, ...]:
        """How most of them are used. It tells a counter's variables from those that it counts."""
        return tuple((self._roles[variables].mean(axis=0) > 0.5).tolist())

    def choose_from(self, grid: Grid) -> bool:
        """Whether they say "one of these" or "not both" along some field of a grid."""
        return any(max(self.along(grid, field)) > 0.5 for field in range(len(grid.fields)))

    def along(self, grid: Grid, field: int) -> tuple[float, float]:
        """The shares of the grid that are in a choice, and in an exclusion, along one field."""
        line = grid.by_variable(grid.lines_along(field), self.highest)
        variables, offsets = self.choices
        chosen = variables[np.repeat(all_alike(line[variables], offsets), np.diff(offsets))]
        one, other = line[self.exclusions.T]
        excluded = self.exclusions[(one == other) & (one >= 0)]
        size = len(grid.variables)
        return len(np.unique(chosen)) / size, len(np.unique(excluded)) / size


def all_alike(values: Array, offsets: Array) -> Array:
    """Per row, of which none is empty: whether it has one value throughout, and not -1."""
    lowest = np.minimum.reduceat(values, offsets[:-1])
    return (lowest >= 0) & (lowest == np.maximum.reduceat(values, offsets[:-1]))
