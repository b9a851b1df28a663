"""Which of several encodings of a problem is easiest, and how sure that is."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sls.experiments.batch import Instance
from sls.experiments.row import Row
from sls.experiments.standings import Standing, against_leader, standings
from sls.model.formula import Formula
from sls.model.wording import listed

FEW = 6  # so few formulas are ranked whatever they encode
MOST = 12  # more are a benchmark set, even if they name the same variables


class Verdict(NamedTuple):
    finding: str
    evidence: str


def easiest(
    instances: Mapping[str, Instance], algorithms: Iterable[str], rows: Sequence[Row], measure: str
) -> list[Verdict]:
    """A verdict for each algorithm and each problem: what suits one may defeat another."""
    verdicts, problems = [], _encodings(instances)
    for algorithm in algorithms:
        own = [row for row in rows if row.algorithm == algorithm]
        for names in problems:
            compared = standings(own, names, measure, by="instance")
            if len(compared) == len(names) > 1:
                verdicts.append(_verdict(algorithm, compared))
    return verdicts


def _encodings(instances: Mapping[str, Instance]) -> list[list[str]]:
    """The instances that may encode one problem, problem by problem."""
    if len(instances) <= FEW:
        return [list(instances)]
    by_variables = defaultdict(list)
    for name, formula in instances.items():
        if len(instances) <= MOST and isinstance(formula, Formula) and formula.meanings:
            by_variables[frozenset(formula.meanings.values())].append(name)
    return list(by_variables.values())


def _verdict(algorithm: str, compared: Sequence[Standing]) -> Verdict:
    """The leader is the easiest only if it beats each of the others."""
    undecided = f"With {algorithm}, the easiest formula is not established."
    if not any(each.lengths.successes for each in compared):
        return Verdict(undecided, f"No run on {_names(compared)} was solved.")
    leader, tests = against_leader(compared)
    beaten = [each for each, test in tests.items() if test.is_significant and test.first_is_faster]
    rival = min(tests, key=lambda each: tests[each].lead)
    closest = tests[rival]
    if rival in beaten:
        lead = f"It needs fewer {leader.measure} than {_names(beaten)} {closest.evidence}."
        finding = f"With {algorithm}, {leader.label} is easiest."
        return Verdict(finding, lead + _margin(leader, beaten[0]))
    doubt = f"These runs do not tell {leader.label} and {rival.label} apart"
    if closest.is_significant:
        doubt = f"{leader.label} has the lower median, but {rival.label} does better overall"
    known = f" {leader.label} is easier than {_names(beaten)}." if beaten else ""
    return Verdict(undecided, f"{doubt} {closest.evidence}.{known}")


def _names(some: Sequence[Standing]) -> str:
    return listed([each.label for each in some], FEW)


def _margin(leader: Standing, next_best: Standing) -> str:
    if not next_best.lengths.successes:
        solved = f"{leader.lengths.successes:,} of {len(leader.lengths):,}"
        return f" It was solved in {solved} runs, and {next_best.label} in none."
    ratio = next_best.lengths.over(leader.lengths)
    if not 1 < ratio.low < math.inf:
        return ""
    times = f"{ratio.text()} times as many ({ratio.interval()})"
    return f" Per solution, {next_best.label} takes {times}."
