"""How many of a recipe's formulas are satisfiable, and how hard, at each value of a sweep."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from sls.experiments.batch import Batch, setting_text
from sls.experiments.lengths import Lengths
from sls.experiments.row import Row
from sls.experiments.standings import Standing, standings
from sls.model.wording import listed, number


@dataclass(frozen=True, eq=False)
class Point:
    """The formulas of one recipe at one value."""

    value: Any  # None if the recipe is not swept
    satisfiable: int
    unsatisfiable: int
    undecided: int
    conflicts: Lengths  # of the complete solver, on every formula
    standings: list[Standing]  # of the algorithms, without the unsatisfiable formulas

    @classmethod
    def of(cls, value: Any, rows: Sequence[Row], labels: Iterable[str], measure: str) -> "Point":
        """A formula is decided if the complete solver or any of the algorithms decided it."""
        formulas = {row.seed: row for row in rows}.values()
        satisfiable, unsatisfiable = (
            len({row.seed for row in rows if status in (row.status, row.complete_status)})
            for status in ("satisfiable", "unsatisfiable")
        )
        conflicts = Lengths(
            np.array([row.conflicts for row in formulas], float),
            np.array([row.complete_status != "unknown" for row in formulas]),
        )
        undecided = len(formulas) - satisfiable - unsatisfiable
        compared = standings(rows, labels, measure)
        return cls(value, satisfiable, unsatisfiable, undecided, conflicts, compared)

    def precompute(self) -> None:
        """Work out the medians, which are cached, so that drawing is quick."""
        for lengths in (self.conflicts, *(standing.lengths for standing in self.standings)):
            _ = lengths.median

    @property
    def label(self) -> str:
        return setting_text(self.value)

    @property
    def formulas(self) -> int:
        return len(self.conflicts)

    @property
    def share(self) -> float:
        """Of the formulas, those that are known to be satisfiable."""
        return self.satisfiable / self.formulas


class Transition(NamedTuple):
    """The points of each recipe, in the order of their values if those are numbers."""

    curves: dict[str, list[Point]]
    parameter: str  # empty if none of a generator's is swept
    algorithms: tuple[str, ...]
    measure: str

    @classmethod
    def of(cls, batch: Batch, rows: Iterable[Row], measure: str = "steps") -> "Transition":
        by_instance, curves = defaultdict(list), defaultdict(list)
        for row in rows:
            if row.seed not in batch.picking_seeds:
                by_instance[row.instance].append(row)
        for name, fresh in batch.fresh.items():
            if name in by_instance:
                point = Point.of(batch.value_of(name), by_instance[name], batch.algorithms, measure)
                curves[fresh.name_without(batch.swept)].append(point)
        for points in curves.values():
            if are_numeric(points):
                points.sort(key=lambda point: point.value)
        return cls(dict(curves), batch.swept, batch.algorithms, measure)

    def findings(self, recipe: str) -> list[str]:
        """Where the share first passes one half, and where the complete solver's effort peaks."""
        points, sentences = self.curves[recipe], list[str]()
        if not are_numeric(points):
            return []
        for before, after in pairwise(points):
            if (before.share < 0.5) != (after.share < 0.5) and not sentences:
                part = (0.5 - before.share) / (after.share - before.share)
                near = number(before.value + part * (after.value - before.value))
                place = f"between {self.parameter} {before.label} and {after.label}"
                known = "known to be " * bool(before.undecided or after.undecided)
                place += f", near {near}" * (isinstance(before.value, float) and not known)
                sentences.append(f"The share that is {known}satisfiable passes 50% {place}.")
        medians = [point.conflicts.quantile(0.5) for point in points]
        if (most := max(medians)) > max(medians[0], medians[-1]):
            peaks = [p.label for p, median in zip(points, medians, strict=True) if median == most]
            place = f"{self.parameter} {listed(peaks)}"
            sentences.append(f"The complete solver works hardest at {place}.")
        return sentences


def are_numeric(points: Iterable[Point]) -> bool:
    return all(type(point.value) in (int, float) for point in points)
