"""Which clauses stay false, and which variables churn or never move."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from sls.diagnosis.cells import SAMPLES, cells_at, sample_steps
from sls.diagnosis.clause_kinds import KINDS, ClauseKinds
from sls.model.arrays import Array
from sls.model.groups import NO_GROUP
from sls.model.labels import clause_name, clause_text, literal_name
from sls.model.wording import counted, listed, quoted
from sls.runs.run import CoreRun
from sls.runs.simplification.units import forced_literals

ROWS = 12
MAX_CLASSIFIED = 500  # false clauses; of more, a sample stands for all
LONGEST_CLIQUE = 8  # a longer clause is drawn by its first variables


@dataclass(frozen=True)
class Heat:
    """Some clauses or variables, over time."""

    numbers: Array  # per row
    totals: Array  # per row: the share of the time it is false, or its flips
    steps: Array  # per column: the first step that it stands for
    values: Array


@dataclass(frozen=True)
class Interactions:
    """Variables, joined where they share a clause."""

    variables: list[int]
    edges: dict[tuple[int, int], float]  # the largest share of the time that such a clause is false


class FalseClause(NamedTuple):
    number: int
    kind: str  # one of clause_kinds.KINDS
    text: str  # with the variables' names
    share: float  # of the time that it is false


class FalseConstraint(NamedTuple):
    name: str
    family: str
    share: float  # of the time that some clause of it is false


class WrongVariable(NamedTuple):
    """One that unit clauses force, and that mostly has the other value."""

    literal: int  # as it is forced
    name: str  # of the variable
    share: float  # of the time that it is wrong


class Blame:
    """Flips are counted exactly. False clauses are read from a sample of the steps."""

    def __init__(
        self, run: CoreRun, first: int, last: int, samples: int = SAMPLES, only_hard: bool = False
    ) -> None:
        self.run, self.first, self.last = run, first, last
        self.steps = sample_steps(run.formula, first, last, samples)
        self.cells = cells_at(run, self.steps)
        self.false_clauses = [run.formula.false_clauses(cell) for cell in self.cells]
        self.noun = run.formula.objective.hard_noun if only_hard else "clause"
        if only_hard:
            is_soft = run.formula.objective.is_soft
            self.false_clauses = [false[~is_soft[false]] for false in self.false_clauses]
        self._changes = run.trace.changes(first + 1, last)
        self._kinds = ClauseKinds(run.formula)

    @cached_property
    def false_shares(self) -> Array:
        """Per clause number: the share of the time that it is false."""
        size = self.run.formula.clause_count + 1
        return np.bincount(np.concatenate(self.false_clauses), minlength=size) / len(self.steps)

    @cached_property
    def flips(self) -> Array:
        """Per variable: how often it changes, restarts included."""
        return np.bincount(self._changes.values, minlength=self.run.formula.variables + 1)

    @property
    def still_variables(self) -> Array:
        return np.flatnonzero(((self.flips == 0) & ~self.run.formula.unused)[1:]) + 1

    @cached_property
    def kind_shares(self) -> dict[str, float]:
        """Each kind of clause's share of all that is false, largest first."""
        false = np.sort(np.concatenate(self.false_clauses))
        if np.count_nonzero(self.false_shares) > MAX_CLASSIFIED:
            false = false[:: -(-len(false) // MAX_CLASSIFIED)]
        kinds = Counter[str]()
        for clause, times in Counter(false.tolist()).items():
            kinds[self._kinds.of(clause)] += times
        return {kind: times / len(false) for kind, times in kinds.most_common()}

    def worst_clauses(self, count: int = ROWS) -> list[FalseClause]:
        formula, shares = self.run.formula, self.false_shares
        return [
            FalseClause(
                clause,
                self._kinds.of(clause),
                clause_text(formula.table.clause(clause), 5, formula),
                float(shares[clause]),
            )
            for clause in _largest(shares, count).tolist()
        ]

    @cached_property
    def group_shares(self) -> Array:
        """Per group: the share of the time that some clause of it is false."""
        grouping = self.run.formula.grouping
        false = np.concatenate([np.unique(grouping.of_clause[each]) for each in self.false_clauses])
        return np.bincount(false[false != NO_GROUP], minlength=len(grouping.names)) / len(
            self.steps
        )

    @cached_property
    def family_shares(self) -> dict[str, float]:
        """Each family's share of all the false clauses, largest first."""
        formula, total = self.run.formula, self.false_shares.sum()
        by_group = np.bincount(
            formula.grouping.of_clause + 1, self.false_shares, len(formula.grouping.names) + 1
        )[1:]
        sums = Counter({name: by_group[own].sum() for name, own in formula.families.items()})
        return {name: float(false / total) for name, false in sums.most_common() if false}

    def worst_constraints(self, count: int = ROWS) -> list[FalseConstraint]:
        formula, worst = self.run.formula, _largest(self.group_shares, count).tolist()
        family_of = {group: name for name, own in formula.families.items() for group in own}
        return [
            FalseConstraint(formula.grouping.names[g], family_of[g], float(self.group_shares[g]))
            for g in worst
        ]

    @cached_property
    def wrong_though_forced(self) -> list[WrongVariable]:
        """Worst first."""
        formula, forced = self.run.formula, forced_literals(self.run.formula)
        shares = (self.cells[:, np.abs(forced)] != (forced > 0)).mean(axis=0)
        worst = _largest(shares, int(np.count_nonzero(shares > 1 / 2)))
        pairs = zip(forced[worst].tolist(), shares[worst].tolist(), strict=True)
        return [WrongVariable(each, literal_name(abs(each), formula), s) for each, s in pairs]

    @cached_property
    def sentences(self) -> list[str]:
        return list(self._sentences()) if self.false_shares.any() else []

    @property
    def method(self) -> str:
        sample = counted(len(self.steps), "assignment")
        return f"From {sample} of steps {self.first:,} to {self.last:,}."

    def _sentences(self) -> Iterator[str]:
        if self.family_shares:
            worst = [(quoted(each.name), each.share) for each in self.worst_constraints(3)]
            parts = {f"are of {quoted(name)}": s for name, s in self.family_shares.items()}
        else:
            formula = self.run.formula
            worst = [(clause_name(formula, c.number), c.share) for c in self.worst_clauses(3)]
            parts = {f"are {KINDS[k]}": s for k, s in self.kind_shares.items() if k != "other"}
        (name, share), *others = worst
        next_worst = listed([f"{other} ({share:.0%})" for other, share in others])
        hard = f"The hard {'constraint' if self.family_shares else 'clause'} most often false"
        most = "Most often false" if self.noun == "clause" else hard
        yield f"{most} is {name}, for {share:.0%} of the time." + (
            f" Next {'come' if others[1:] else 'comes'} {next_worst}." * bool(others)
        )
        if shares := [f"{share:.0%} {part}" for part, share in parts.items() if share > 0.05]:
            yield f"Of the false {self.noun}s, {listed(shares, len(KINDS))}."
        if wrong := self.wrong_though_forced:
            count, names = counted(len(wrong), "variable"), listed([each.name for each in wrong])
            yield f"Most of the time, it gives {count} a value that unit clauses rule out: {names}."

    def summary(self) -> dict[str, Any]:
        return {
            "kinds": self.kind_shares,
            "clauses": [clause._asdict() for clause in self.worst_clauses()],
            "wrong_though_forced": [each._asdict() for each in self.wrong_though_forced],
        }

    def clause_heat(self, rows: int = ROWS, columns: int = 40) -> Heat:
        """The clauses most often false, and for what share of each period."""
        clauses = _largest(self.false_shares, rows)
        false = np.array([np.isin(clauses, found) for found in self.false_clauses], float)
        parts = np.array_split(np.arange(len(false)), min(columns, len(false)))
        shares = np.array([false[part].mean(axis=0) for part in parts]).T
        starts = self.steps[[part[0] for part in parts]]
        return Heat(clauses, self.false_shares[clauses], starts, shares)

    def variable_heat(self, rows: int = ROWS, columns: int = 40) -> Heat:
        """The variables that change most, and how often in each period."""
        variables, span = _largest(self.flips, rows), max(self.last - self.first, 1)
        columns = min(columns, span)
        starts = self.first + 1 + np.arange(columns) * span // columns
        steps, _, changed = self._changes
        periods = np.searchsorted(starts, steps, "right") - 1
        counts = [np.bincount(periods[changed == v], minlength=columns) for v in variables]
        return Heat(variables, self.flips[variables], starts, np.reshape(counts, (-1, columns)))

    def interactions(self, clauses: int = 5, most: int = 30) -> Interactions:
        """The variables of the clauses most often false, then their busiest neighbours."""
        table = self.run.formula.table

        def variables_of(clause: int) -> list[int]:
            return sorted(abs(literal) for literal in table.clause(clause)[:LONGEST_CLIQUE])

        def clauses_of(variables: list[int]) -> set[int]:
            literals = [sign * variable for variable in variables for sign in (1, -1)]
            return {int(c) for literal in literals for c in table.clauses_with(literal)}

        blamed = _largest(self.false_shares, clauses)
        core = list(dict.fromkeys(v for clause in blamed for v in variables_of(clause)))[:most]
        near = {v for clause in clauses_of(core) for v in variables_of(clause)}.difference(core)
        shown = [*core, *sorted(near, key=lambda v: (-self.flips[v], v))][:most]
        edges: dict[tuple[int, int], float] = {}
        for clause in sorted(clauses_of(shown)):
            for pair in combinations([v for v in variables_of(clause) if v in shown], 2):
                edges[pair] = max(edges.get(pair, 0), float(self.false_shares[clause]))
        return Interactions(shown, edges)


def _largest(values: Array, count: int) -> Array:
    """The indices of the largest values above 0, largest first."""
    indices = np.flatnonzero(values)
    return indices[np.argsort(-values[indices], kind="stable")[:count]]
