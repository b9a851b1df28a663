"""Which of several encodings of a problem is easiest, and how sure that is."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from sls.experiments.row import Row
from sls.experiments.standings import Standing, against_leader, standings
from sls.model.formula import Formula
from sls.model.wording import listed

FEW = 6  # so few formulas are ranked whatever they encode
MOST = 12  # more are a benchmark set, even if they name the same variables


def easiest(
    instances: Mapping[str, Formula], algorithms: Iterable[str], rows: Sequence[Row], measure: str
) -> list[str]:
    """A verdict for each algorithm and each problem: what suits one may defeat another."""
    sentences, problems = [], _encodings(instances)
    for algorithm in algorithms:
        own = [row for row in rows if row.algorithm == algorithm]
        for names in problems:
            compared = standings(own, names, measure, by="instance")
            if len(compared) == len(names) > 1:
                sentences.append(f"With {algorithm}, {_verdict(compared)}")
    return sentences


def _encodings(instances: Mapping[str, Formula]) -> list[list[str]]:
    """The instances that may encode one problem, problem by problem."""
    if len(instances) <= FEW:
        return [list(instances)]
    by_variables = defaultdict(list)
    for name, formula in instances.items():
        if len(instances) <= MOST and formula.meanings:
            by_variables[frozenset(formula.meanings.values())].append(name)
    return list(by_variables.values())


def _verdict(compared: Sequence[Standing]) -> str:
    """The leader is the easiest only if it beats each of the others."""
    if not any(each.costs.successes for each in compared):
        names = listed([each.label for each in compared], 3)
        return f"no run on {names} was solved, so none is known to be easiest."
    leader, tests = against_leader(compared)
    beaten = [each for each, test in tests.items() if test.is_significant and test.first_is_faster]
    rival = min(tests, key=lambda each: tests[each].lead)
    closest, others = tests[rival], listed([each.label for each in beaten], 3)
    if rival in beaten:
        claim = f"{leader.label} is easiest: it needs fewer {leader.measure} than {others}"
        return f"{claim} {closest.evidence}.{_margin(leader, beaten[0])}"
    doubt = f"these runs do not tell {leader.label} and {rival.label} apart"
    if closest.is_significant:
        doubt = f"{leader.label} has the lower median, but {rival.label} does better overall"
    known = f" {leader.label} is easier than {others}." if beaten else ""
    return f"the easiest is not established: {doubt} {closest.evidence}.{known}"


def _margin(leader: Standing, next_best: Standing) -> str:
    ratio = next_best.costs.over(leader.costs)
    if not 1 < ratio.low < math.inf:
        return ""
    interval = f" ({ratio.interval()})" if math.isfinite(ratio.value) else ""
    return f" Per solution, {next_best.label} takes {ratio.text()} times as many{interval}."
