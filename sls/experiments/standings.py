"""Which algorithm is better on some runs, and how sure that is."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from sls.experiments.costs import Costs, difference
from sls.experiments.row import Row


@dataclass(frozen=True, eq=False)
class Standing:
    """One algorithm's runs."""

    algorithm: str
    rows: list[Row]  # by instance and seed, as the costs are
    measure: str

    @cached_property
    def costs(self) -> Costs:
        return Costs.of(self.rows, self.measure)

    @property
    def rank(self) -> tuple[float, float, float]:
        """Lower is better. Where nothing was solved, getting closer counts."""
        closest = fmean(row.best_unsat for row in self.rows)
        return self.costs.quantile(0.5), self.costs.per_solution, closest


def standings(rows: Iterable[Row], algorithms: Sequence[str], measure: str) -> list[Standing]:
    """In the order given, without the algorithms that have no runs or lack the measure."""
    groups = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.task):
        if getattr(row, measure) is not None:
            groups[row.algorithm].append(row)
    return [Standing(label, groups[label], measure) for label in algorithms if label in groups]


def verdicts(compared: Sequence[Standing]) -> list[str]:
    """The leader against each of the others.

    The leader was picked by looking, so p is multiplied by the number of pairs (Bonferroni).
    """
    if len(compared) < 2:
        return []
    leader, *others = sorted(compared, key=lambda standing: standing.rank)
    if not any(standing.costs.successes for standing in compared):
        return ["No run was solved, so there is no difference to test."]
    sentences = []
    for other in others:
        found = difference(leader.costs, other.costs).among(len(compared))
        faster, slower = (leader, other) if found.first_is_faster else (other, leader)
        claim = f"{faster.algorithm} needs fewer {leader.measure} than {slower.algorithm}"
        if not found.is_significant:
            claim = f"These runs do not tell {leader.algorithm} and {other.algorithm} apart"
        sentences.append(f"{claim} {found.evidence}.")
    return sentences
