"""Where a run's cost comes from: in its best assignment, on average, and in an optimum."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from sls.analysis.cost_sources import given_up
from sls.diagnosis.cells import cells_at, recent, sample_steps
from sls.diagnosis.series import mean, mean_text
from sls.model.arrays import Array, Cell
from sls.model.groups import NO_GROUP
from sls.model.wording import counted
from sls.runs.run import CoreRun

FAMILIES, CONSTRAINTS = 4, 8  # rows of a table


class CostRow(NamedTuple):
    name: str
    best: int
    mean: float  # over the feasible steps
    optimum: int | None  # in the one that RC2 found

    @property
    def texts(self) -> list[str]:
        optimum = [] if self.optimum is None else [f"{self.optimum:,}"]
        return [f"{self.best:,}", mean_text(self.mean), *optimum]


class CostBreakdown:
    """Of steps that have a feasible one. Rows that differ from the `optimum` come first."""

    def __init__(self, run: CoreRun, first: int, last: int, optimum: Cell | None = None) -> None:
        self.formula, self.optimum, scores = run.formula, optimum, run.trace.scores
        self.best_step = first + scores[first : last + 1].argmin()
        self.first, self.last = min(recent(first, last)[0], self.best_step), last
        feasible = self.first + np.flatnonzero(scores.hard[self.first : last + 1] == 0)
        steps = feasible[sample_steps(run.formula, 0, len(feasible) - 1)]
        self._sampled = [run.formula.false_clauses(cell) for cell in cells_at(run, steps)]
        self._best = run.formula.false_clauses(run.at(self.best_step).cell)
        self._optimal = None if optimum is None else run.formula.false_clauses(optimum)

    @cached_property
    def families(self) -> list[CostRow]:
        names, family_of = list(self.formula.families), self._family_of
        return self._rows(family_of[self.formula.grouping.of_clause], names) if names else []

    @cached_property
    def constraints(self) -> list[CostRow]:
        """A clause that has no group is a constraint by itself."""
        names, groups = self.formula.grouping.names, self.formula.grouping.of_clause
        own = len(names) + np.arange(len(groups))
        return self._rows(np.where(groups == NO_GROUP, own, groups), names)

    @property
    def columns(self) -> list[str]:
        return ["best", "mean", *["optimum"] * (self.optimum is not None)]

    @property
    def tables(self) -> dict[str, list[CostRow]]:
        """The first rows, by heading. Families that only repeat the constraints are left out."""
        is_telling = {row.name for row in self.families} - {row.name for row in self.constraints}
        families = {"Family": self.families[:FAMILIES]} if is_telling else {}
        noun = "Constraint" if self.formula.grouping else "Clause"
        return families | ({noun: self.constraints[:CONSTRAINTS]} if self.constraints else {})

    @cached_property
    def sentences(self) -> list[str]:
        return list(self._sentences())

    @property
    def method(self) -> str:
        sample = counted(len(self._sampled), "feasible assignment")
        return (
            f"The mean is of {sample} of steps {self.first:,} to {self.last:,}."
            + f" {CONSTRAINTS} of {len(self.constraints):,} are listed."
            * (len(self.constraints) > CONSTRAINTS)
            + " There may be other optima." * (self.optimum is not None)
        )

    def summary(self) -> dict[str, Any]:
        return {
            "families": [row._asdict() for row in self.families],
            "constraints": [row._asdict() for row in self.constraints],
        }

    def _sentences(self) -> Iterator[str]:
        formula, best, optimal = self.formula, self._best, self._optimal
        yield f"The best assignment gives up {given_up(formula, best) or 'nothing that costs'}."
        if optimal is not None:
            saving = formula.objective.score(best).cost - formula.objective.score(optimal).cost
            kept = given_up(formula, np.setdiff1d(best, optimal))
            instead = given_up(formula, np.setdiff1d(optimal, best))
            ending = f", and gives up {instead} instead." if instead else "."
            yield f"An optimum costs {saving:,} less. It keeps {kept}{ending}"

    @property
    def _family_of(self) -> Array:
        """Per group, and last for NO_GROUP: the place of its family."""
        family_of = np.full(len(self.formula.grouping.names) + 1, NO_GROUP)
        for place, groups in enumerate(self.formula.families.values()):
            family_of[groups] = place
        return family_of

    def _rows(self, owners: Array, names: list[str]) -> list[CostRow]:
        """`owners` has each clause's place in `names`, or its number added to their count."""

        def costs_of(false: Array) -> Counter[int]:
            sums, costs = Counter[int](), self.formula.objective.costs[false]
            for owner, cost in zip(owners[false].tolist(), costs.tolist(), strict=True):
                sums[owner] += cost
            return +sums

        best, sampled = costs_of(self._best), [*map(costs_of, self._sampled)]
        optimal = None if self._optimal is None else costs_of(self._optimal)
        rows = [
            CostRow(
                names[owner] if owner < len(names) else f"clause {owner - len(names):,}",
                best[owner],
                mean([each.get(owner, 0) for each in sampled]),
                None if optimal is None else optimal[owner],
            )
            for owner in sorted(set(best).union(optimal or (), *sampled) - {NO_GROUP})
        ]
        return sorted(rows, key=lambda row: (row.best == row.optimum, -row.best, -row.mean))
