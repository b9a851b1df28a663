"""Which algorithm is better on some runs, or which formula easier, and how sure that is."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from statistics import fmean
from typing import Literal

import scipy  # loads its statistics on first use, which takes a second

from sls.experiments.estimates import SIGNIFICANCE, p_text
from sls.experiments.lengths import Difference, Lengths, difference
from sls.experiments.row import Row
from sls.model.objective import Score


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
    def rank(self) -> tuple[float, float, float, Fraction]:
        """Lower is better. Where nothing was solved, getting closer counts."""
        hard, costs = zip(*(row.best_score for row in self.rows), strict=True)
        cost = Fraction(sum(costs), hard.count(0) or 1)
        return self.lengths.quantile(0.5), self.lengths.per_solution, fmean(hard), cost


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
    leader, tests = against_leader(compared)
    on_costs = [_on_costs(leader, other, len(compared)) for other in tests]
    if not any(standing.lengths.successes for standing in compared):
        none = "No run was solved, so there is no difference to test."
        if any(row.has_costs for row in leader.rows):
            none = "No run reached a target, so there are no run lengths to test."
        return [none, *filter(None, on_costs)]
    sentences = []
    for (other, found), on_cost in zip(tests.items(), on_costs, strict=True):
        faster, slower = (leader, other) if found.first_is_faster else (other, leader)
        claim = f"{faster.label} needs fewer {leader.measure} than {slower.label}"
        if not found.is_significant:
            claim = f"These runs do not tell {leader.label} and {other.label} apart"
        sentence = f"{claim} {found.evidence}."
        sentences.append(sentence if found.is_significant else on_cost or sentence)
    return sentences


def _on_costs(first: Standing, second: Standing, rivals: int) -> str:
    """Which ends at better scores on one formula, if either does. All that reach the target tie."""
    rows = first.rows + second.rows
    if len({row.instance for row in rows}) > 1 or not rows[0].has_costs:
        return ""
    scores = [Score(-1) if row.solved else row.best_score for row in rows]
    places = {score: place for place, score in enumerate(sorted(set(scores)))}
    ranks, count = [places[score] for score in scores], len(first.rows)
    test = scipy.stats.mannwhitneyu(ranks[:count], ranks[count:])
    p_value = float(test.pvalue) * math.comb(rivals, 2)
    if not p_value < SIGNIFICANCE:
        return ""
    is_first_better = test.statistic < count * len(second.rows) / 2
    better, worse = (first, second) if is_first_better else (second, first)
    is_feasible = any(row.best_score.is_feasible for row in better.rows)
    what = "lower costs" if is_feasible else "fewer false hard clauses"
    return (
        f"{better.label} reaches {what} than {worse.label} (Mann-Whitney test, {p_text(p_value)})."
    )
