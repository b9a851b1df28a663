"""A formula in conjunctive normal form, as its file gave it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, pairwise
from numbers import Integral
from typing import Any

import numpy as np

from sls.model import limits
from sls.model.arrays import Array, Cell, gather, offsets_of
from sls.model.clause_table import ClauseTable
from sls.model.errors import InputError
from sls.model.families import families_of
from sls.model.groups import NO_GROUP, Grouping, checked_groups
from sls.model.job import checkpoint
from sls.model.names import declaration, names_in
from sls.model.objective import HARD, Objective, Score, checked_costs
from sls.model.softening import Clauses, checked_softening, group_costs

# As a comment, so that saved runs and DIMACS files keep it.
SENTENCES = "Each constraint is a sentence, converted to clauses."


class Formula:
    """Clauses over the variables 1 to `variables`, numbered from 1 in the order given.

    >>> Formula([[1, -2], [2, 3]]).variables
    3

    `clauses` may be PySAT's `CNF` or `WCNF`, and `names` its `IDPool`. A name is kept as a comment
    of the form "var 7 node 3 is red". `groups` gives each clause's constraint, or None, and `costs`
    what it costs to leave it false, or None if it is hard.

    >>> formula = Formula([[1], [-1, 2]], names={1: "rain"}, groups=["forecast", None])
    >>> formula.meanings, formula.groups
    ({1: 'rain'}, {'forecast': [1]})
    """

    simplify = "none"  # how it was made from its `original`
    fixed: Array = np.zeros(0, np.int32)  # the literals that simplifying found to be forced
    softening: Mapping[str, int | None] = {}  # how it was made from its `unsoftened`
    _unsoftened: "Formula | None" = None

    def __init__(
        self,
        clauses: Iterable[Sequence[int]],
        variables: int | None = None,
        *,
        name: str = "formula",
        comments: Iterable[str] = (),
        names: Any = None,
        groups: Iterable[object] | None = None,
        costs: Iterable[object] | None = None,
    ) -> None:
        if getattr(clauses, "atmosts", None) or getattr(clauses, "atms", None):
            raise InputError(f"{name}: encode the cardinality constraints as clauses first.")
        try:
            rows, costs = _rows_and_costs(clauses, costs)
            lengths = np.array([len(row) for row in rows])
            literals = np.array(list(chain.from_iterable(rows)))
        except (TypeError, ValueError) as error:
            raise InputError(
                f"{name}: clauses are lists of literals, such as [[1, -2], [2, 3]]."
            ) from error
        if literals.ndim > 1 or (literals.size and literals.dtype.kind not in "iu"):
            raise InputError(f"{name}: literals are whole numbers, such as 3 or -3.")
        self.name = name
        named = _checked_names(names, name)
        own = (comment.removeprefix("c").strip() for comment in getattr(clauses, "comments", ()))
        self.comments = [*comments, *own, *map(declaration, named, named.values())]
        self.warnings: list[str] = []
        self.notation: str | None = None  # in words, if the formula was read from a text
        declared = max([getattr(clauses, "nv", 0), *named])
        self._set_clauses(literals, offsets_of(lengths), variables, at_least=declared)
        if max(named, default=0) > self.variables:
            raise InputError(
                f"{name}: {variables} variables, but variable {max(named)} has a name."
            )
        if groups is not None:
            self.grouping = checked_groups(groups, self.clause_count, name)
        if costs is not None:
            self.objective = Objective(checked_costs(costs, len(rows), name), lengths, name)

    @classmethod
    def from_arrays(
        cls,
        literals: Array,
        offsets: Array,
        variables: int | None = None,
        *,
        name: str = "formula",
        comments: Iterable[str] = (),
        grouping: Grouping | None = None,
        costs: Array | None = None,
    ) -> "Formula":
        """Build from flat integer arrays: clause i is `literals[offsets[i]:offsets[i + 1]]`."""
        formula = cls([], name=name, comments=comments)
        formula._set_clauses(literals, offsets, variables, grouping, costs)
        return formula

    def _set_clauses(
        self,
        literals: Array,
        offsets: Array,
        variables: int | None,
        grouping: Grouping | None = None,
        costs: Array | None = None,
        at_least: int = 0,
    ) -> None:
        """Validate and store the arrays. Compiled code does no bounds checks."""
        lengths = np.diff(offsets.astype(np.int64))
        if not len(offsets) or offsets[0] or offsets[-1] != len(literals) or (lengths < 0).any():
            raise InputError(f"{self.name}: the clause offsets do not fit the literals.")
        if not literals.all():
            raise InputError(f"{self.name}: 0 is not a literal. Variables are numbered from 1.")
        highest = max(int(literals.max(initial=0)), -int(literals.min(initial=0)))
        if variables is not None and (not isinstance(variables, Integral) or variables < highest):
            raise InputError(f"{self.name}: {variables} variables, but the clauses use {highest}.")
        self.variables = max(highest, at_least) if variables is None else int(variables)
        limits.check(self.variables, limits.VARIABLES, "variables", self.name)
        limits.check(len(lengths), limits.CLAUSES, "clauses", self.name)
        limits.check(len(literals), limits.LITERALS, "literals", self.name)
        longest = int(lengths.max(initial=0))
        limits.check(longest, limits.CLAUSE_LENGTH, "literals in one clause", self.name)
        self.grouping = grouping or Grouping.none(len(lengths))
        if len(self.grouping.of_clause) != len(offsets):
            raise InputError(f"{self.name}: the groups do not fit the clauses.")
        self.objective = Objective(costs, lengths, self.name)
        self.literals = literals.astype(np.int32)
        self.offsets = offsets.astype(np.int32)
        self.literals.flags.writeable = self.offsets.flags.writeable = False

    def __repr__(self) -> str:
        return f"<Formula {self.name}: {self.variables:,} variables, {self.clause_count:,} clauses>"

    @property
    def clause_count(self) -> int:
        return len(self.offsets) - 1

    @cached_property
    def clauses(self) -> list[list[int]]:
        """Every clause as a list of signed literals."""
        literals = self.literals.tolist()
        return [literals[start:end] for start, end in pairwise(self.offsets.tolist())]

    @cached_property
    def costs(self) -> list[int | None] | None:
        """Each clause's cost, or None if it is hard. Without soft clauses, there is no list."""
        if not self.objective.has_soft:
            return None
        return [None if cost == HARD else cost for cost in self.objective.as_array().tolist()]

    @property
    def empty_hard_clauses(self) -> Array:
        """Their numbers. One is enough to refute the formula."""
        empty = np.flatnonzero(np.diff(self.offsets) == 0) + 1
        return empty[~self.objective.is_soft[empty]]

    @property
    def hard_part(self) -> "Formula":
        """The formula without its soft clauses."""
        return self.without(self.objective.soft_clauses) if self.objective.has_soft else self

    def each_clause(self) -> Iterator[list[int]]:
        """As `clauses`, but lazy and not cached."""
        return (self.literals[start:end].tolist() for start, end in pairwise(self.offsets))

    @property
    def original(self) -> "Formula":
        """The formula before any simplification."""
        return self

    @cached_property
    def removed(self) -> Array:
        """Per variable: whether simplification took it out."""
        return np.zeros(self.variables + 1, np.bool_)

    @cached_property
    def unused(self) -> Array:
        """Per variable: whether it is in no clause, or only in tautologies."""
        return np.diff(self.table.occurrence_offsets[::2]) == 0

    @cached_property
    def used_count(self) -> int:
        """How many variables a search has to choose from."""
        return self.variables - int(np.count_nonzero(self.unused))

    def completed(self, cell: Cell) -> Cell:
        """Map a cell back to the original formula. A solution stays a solution."""
        return cell

    def best_completion(self, cell: Cell) -> Cell:
        """As `completed`, but slower: removed variables get values that break few clauses."""
        return self.completed(cell)

    @cached_property
    def meanings(self) -> dict[int, str]:
        """What each variable says when true, where the comments tell."""
        return names_in(self.comments, self.variables)

    @cached_property
    def groups(self) -> dict[str, list[int]]:
        """The numbers of each constraint's clauses, by its name."""
        return self.grouping.clauses_by_name()

    @property
    def has_sentences(self) -> bool:
        """Whether its constraints are named by the sentences that they were converted from."""
        return bool(self.grouping) and SENTENCES in self.original.comments[:2]

    @cached_property
    def families(self) -> dict[str, list[int]]:
        """The indices in `grouping.names` of each family's groups. A sentence is its own."""
        if self.original is not self:
            return self.original.families
        if self.has_sentences:
            return {name: [group] for group, name in enumerate(self.grouping.names)}
        return families_of(self.grouping.names, self.meanings.values()) if self.grouping else {}

    @cached_property
    def helper_of(self) -> Array:
        """Per variable: the only group that has it, if it has no name. Otherwise NO_GROUP."""
        if self.original is not self:
            return self.original.helper_of
        helper_of = np.full(self.variables + 1, NO_GROUP, np.int32)
        if self.grouping:
            variables = np.abs(self.literals)
            groups = np.repeat(self.grouping.of_clause[1:], np.diff(self.offsets))
            helper_of[variables] = groups
            helper_of[variables[helper_of[variables] != groups]] = NO_GROUP
            helper_of[list(self.meanings)] = NO_GROUP
        return helper_of

    @cached_property
    def relaxation_variables(self) -> Array:
        """The helpers that a soft unit clause wants false. While one is true, its group is off."""
        if self.original is not self:
            return self.original.relaxation_variables
        soft = self.objective.soft_clauses
        units = soft[np.diff(self.offsets)[soft - 1] == 1]
        variables = -self.literals[self.offsets[units - 1]]
        variables = variables[variables > 0]
        return np.unique(variables[self.helper_of[variables] != NO_GROUP])

    @property
    def unsoftened(self) -> "Formula":
        """The formula that `softened` was first called on."""
        return self.original._unsoftened or self.original

    def softened(self, costs: Mapping[str, object]) -> "Formula":
        """With these families or constraints soft, at a cost for each constraint that is broken.

        Clauses and variables keep their numbers. A cost of None makes a constraint hard again.

        >>> formula = Formula([[1], [-1], [-1, 2]], groups=["leave", "cover", "cover"])
        >>> soft = formula.softened({"cover": 3})
        >>> soft.clauses, soft.costs
        ([[1], [-1, 3], [-1, 2, 3], [-3]], [None, None, None, 3])
        """
        base, softening = self.unsoftened, {**self.original.softening, **checked_softening(costs)}
        of_group = group_costs(softening, base.grouping.names, base.families, base.name)
        own = base.literals, base.offsets, base.variables, base.grouping, base.objective.as_array()
        parts = Clauses(*own).with_costs(of_group)._asdict()
        formula = Formula.from_arrays(**parts, name=base.name, comments=base.comments)
        formula.warnings, formula.notation = list(base.warnings), base.notation
        formula._unsoftened, formula.softening = base, softening
        return formula

    def without(self, clauses: Array) -> "Formula":
        """The formula that is left. Variables keep their numbers, and clauses do not."""
        kept = np.delete(np.arange(self.clause_count), clauses - 1)
        return Formula.from_arrays(
            self.literals[gather(self.offsets, kept)[0]],
            offsets_of(np.diff(self.offsets)[kept]),
            self.variables,
            name=self.name,
            comments=self.comments,
            grouping=Grouping.from_indices(self.grouping.names, self.grouping.of_clause[kept + 1]),
            costs=self.objective.as_array()[kept],
        )

    @cached_property
    def table(self) -> ClauseTable:
        """The clauses as the search uses them."""
        checkpoint(48 * len(self.literals) + 32 * self.variables)
        return ClauseTable.build(self.literals, self.offsets, self.variables)

    def false_clauses(self, cell: Cell) -> Array:
        """The numbers of the clauses that are false in a cell, computed from scratch."""
        true_so_far = offsets_of(cell[np.abs(self.literals)] == (self.literals > 0))
        return np.flatnonzero(np.diff(true_so_far[self.offsets]) == 0) + 1

    def score(self, cell: Cell) -> Score:
        """A cell's score, computed from scratch."""
        return self.objective.score(self.false_clauses(cell))

    def cell(self, literals: Iterable[int]) -> Cell:
        """The cell in which these literals are true. Variables left out are false."""
        if not isinstance(literals, Iterable):
            raise InputError(
                f"An assignment is a list of literals, such as [1, -2], not {literals!r}."
            )
        cell = np.zeros(self.variables + 1, np.uint8)
        seen: set[int] = set()
        for literal in literals:
            if not isinstance(literal, Integral) or not 0 < abs(int(literal)) <= self.variables:
                raise InputError(
                    f"The assignment has {literal!r}, but literals run from 1 to "
                    f"{self.variables:,}, with a minus sign for false."
                )
            if -literal in seen:
                raise InputError(f"The assignment makes x{abs(literal)} both true and false.")
            seen.add(literal)
            cell[abs(literal)] = literal > 0
        return cell


def _rows_and_costs(clauses: Any, costs: Iterable[object] | None) -> tuple[list[Any], Any]:
    """PySAT's `WCNF` has costs of its own. Its hard clauses come first."""
    if not hasattr(clauses, "soft"):
        return list(clauses), costs
    own = [*[None] * len(clauses.hard), *clauses.wght]
    return [*clauses.hard, *clauses.soft], own if costs is None else costs


def _checked_names(names: Any, where: str) -> dict[int, str]:
    """Anything but text, such as a tuple, is named as it prints."""
    names = {} if names is None else getattr(names, "id2obj", names)  # as an IDPool has them
    if not isinstance(names, Mapping) or not all(
        isinstance(v, Integral) and int(v) > 0 for v in names
    ):
        raise InputError(f'{where}: names are by variable, such as {{1: "rain"}}, or an IDPool.')
    return {int(variable): str(name) for variable, name in names.items() if str(name).strip()}


def assignment_of(cell: Cell) -> list[int]:
    """A cell as signed literals."""
    variables = np.arange(1, len(cell))
    return np.where(cell[1:], variables, -variables).tolist()
