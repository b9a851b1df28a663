"""Which algorithm is better on some runs, or which formula easier, and how sure that is."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import Literal

from sls.experiments.lengths import Difference, Lengths, difference
from sls.experiments.row import Row


@dataclass(frozen=True, eq=False)
class Standing:
    """The runs of one algorithm, or those on one instance."""

    label: str
    rows: list[Row]  # by instance and seed, as the lengths are
    measure: str

    @cached_property
    def lengths(self) -> Lengths:
        return Lengths.of(self.rows, self.measure)

    @property
    def rank(self) -> tuple[float, float, float]:
        """Lower is better. Where nothing was solved, getting closer counts."""
        closest = fmean(row.best_unsat for row in self.rows)
        return self.lengths.quantile(0.5), self.lengths.per_solution, closest


def standings(
    rows: Iterable[Row],
    labels: Iterable[str],
    measure: str,
    by: Literal["algorithm", "instance"] = "algorithm",
) -> list[Standing]:
    """In the order given, without those that have no runs or lack the measure."""
    groups = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.task):
        if row.has_length and getattr(row, measure) is not None:
            groups[getattr(row, by)].append(row)
    return [Standing(label, groups[label], measure) for label in labels if label in groups]


def against_leader(compared: Sequence[Standing]) -> tuple[Standing, dict[Standing, Difference]]:
    """The leader, and its test against each of the others, from the best of them down.

    The leader was picked by looking, so p is multiplied by the number of pairs (Bonferroni).
    """
    leader, *others = sorted(compared, key=lambda standing: standing.rank)
    tests = {
        other: difference(leader.lengths, other.lengths).among(len(compared)) for other in others
    }
    return leader, tests


def verdicts(compared: Sequence[Standing]) -> list[str]:
    """On algorithms: the leader against each of the others."""
    if len(compared) < 2:
        return []
    if not any(standing.lengths.successes for standing in compared):
        return ["No run was solved, so there is no difference to test."]
    leader, tests = against_leader(compared)
    sentences = []
    for other, found in tests.items():
        faster, slower = (leader, other) if found.first_is_faster else (other, leader)
        claim = f"{faster.label} needs fewer {leader.measure} than {slower.label}"
        if not found.is_significant:
            claim = f"These runs do not tell {leader.label} and {other.label} apart"
        sentences.append(f"{claim} {found.evidence}.")
    return sentences
