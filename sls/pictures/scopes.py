"""The variables of a grid that a clause is about, even if it holds only helpers."""

from functools import cached_property

import numpy as np
import scipy  # loads its sparse matrices on first use

from sls.model.arrays import Array, gather, offsets_of
from sls.model.formula import Formula
from sls.pictures.clauses import Clauses
from sls.pictures.grid import Grid

MAX_FOLLOWED = 200  # helpers, in search of their neighbours


class Scopes:
    """A helper is any variable outside the grid. Helpers that share clauses form a circuit."""

    def __init__(self, formula: Formula, clauses: Clauses, grid: Grid) -> None:
        self._clauses, self._grouping, self._table = clauses, formula.grouping, formula.table
        self._is_in_grid = grid.by_variable(1, formula.variables) > 0
        self._most = len(grid.variables) / 2  # to mark more would say nothing
        self._of_group: dict[str, list[int]] = {}

    def of(self, literals: list[int], group: str | None) -> list[int]:
        """The clause's own, if it has no helper. Otherwise those of its group or of its circuit."""
        variables = [abs(literal) for literal in literals if literal]
        own = [variable for variable in variables if self._is_in_grid[variable]]
        if len(own) == len(variables) > 0:
            return own
        named = self._in_group(group) if group else []
        if 0 < len(named) <= self._most or not variables:
            return named
        helpers = [variable for variable in variables if variable not in own]
        circuit_of, inputs, offsets = self._circuits
        circuit = circuit_of[helpers[0]]
        if 0 < offsets[circuit + 1] - offsets[circuit] <= self._most:
            return inputs[offsets[circuit] : offsets[circuit + 1]].tolist()
        return own or self._near(helpers)

    @cached_property
    def circuits(self) -> tuple[Array, Array]:
        """The grid's variables that each circuit reads, end to end, and the offsets."""
        _, inputs, offsets = self._circuits
        return inputs, np.unique(offsets)

    @cached_property
    def _circuits(self) -> tuple[Array, Array, Array]:
        variables, owners = np.abs(self._clauses.literals), self._clauses.owners
        size, is_helper = len(self._is_in_grid), ~self._is_in_grid[variables]
        a_helper = np.zeros(len(self._clauses.lengths), np.int32)  # per clause; 0 if it has none
        a_helper[owners[is_helper]] = variables[is_helper]
        links = variables[is_helper], a_helper[owners[is_helper]]
        graph = scipy.sparse.coo_array((np.ones(len(links[0]), np.bool_), links), (size, size))
        count, circuit_of = scipy.sparse.csgraph.connected_components(graph, directed=False)
        is_input = ~is_helper & (a_helper[owners] > 0)
        circuits = circuit_of[a_helper[owners[is_input]]].astype(np.int64)
        circuits, inputs = np.divmod(np.unique(circuits * size + variables[is_input]), size)
        return circuit_of, inputs, offsets_of(np.bincount(circuits, minlength=count))

    @cached_property
    def _members(self) -> tuple[dict[str, int], Array, Array]:
        """Each group's index; and the clauses in order of group, with the offsets."""
        names, groups = self._grouping.names, self._grouping.of_clause
        offsets = offsets_of(np.bincount(groups + 1, minlength=len(names) + 1))[1:]
        return {n: i for i, n in enumerate(names)}, np.argsort(groups, kind="stable"), offsets

    def _in_group(self, group: str) -> list[int]:
        if group not in self._of_group:
            index_of, clauses, offsets = self._members
            index = index_of[group]
            named, helpers = self._in_clauses(clauses[offsets[index] : offsets[index + 1]])
            self._of_group[group] = named or self._near(helpers)
        return self._of_group[group]

    def _near(self, helpers: list[int]) -> list[int]:
        """The grid's variables that share a clause with these, as x does with what it defines."""
        literals = [sign * helper for helper in helpers[:MAX_FOLLOWED] for sign in (1, -1)]
        clauses = [self._table.clauses_with(literal) for literal in literals]
        return self._in_clauses(np.concatenate(clauses))[0] if clauses else []

    def _in_clauses(self, clauses: Array) -> tuple[list[int], list[int]]:
        literals = self._table.literals[gather(self._table.offsets, clauses)[0]]
        variables = np.unique(np.abs(literals[literals != 0]))
        is_in_grid = self._is_in_grid[variables]
        return variables[is_in_grid].tolist(), variables[~is_in_grid].tolist()
