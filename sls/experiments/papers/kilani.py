"""Kilani and others: PAWS confined to an island."""

from typing import NamedTuple

from sls.algorithms.island import find_island
from sls.experiments.costs import Costs
from sls.experiments.estimates import Estimate, percent
from sls.experiments.findings import Finding, Section, count, gain, in_range, size
from sls.experiments.lab import Instances, Lab, Paper
from sls.experiments.pictures import Box, Boxes


class Case(NamedTuple):
    """A row of the paper's Tables 1 to 3, and what we spend on it."""

    island: int
    p1: float
    p2: float
    flips: tuple[int | None, int]  # PAWS and PAWSI; None where PAWS seldom solved it
    seconds: tuple[float | None, float]
    runs: int
    cutoff: int


CASES = {
    "g125.17": Case(66_147, 0.1, 0.9, (None, 2_040_700), (None, 44.4), 4, 3_000_000),
    "g125.18": Case(70_038, 0.1, 0.9, (21_621, 22_721), (11.09, 0.20), 30, 1_000_000),
    "g250.15": Case(233_715, 0.1, 0.9, (2231, 9781), (5.50, 1.04), 20, 1_000_000),
    "g250.29": Case(454_372, 0.1, 0.1, (None, 1_189_401), (None, 95.61), 2, 2_000_000),
    "ais8": Case(1110, 0.05, 0.05, (13_025, 8374), (0.0469, 0.042), 100, 1_000_000),
    "ais10": Case(2332, 0.05, 0.05, (94_599, 51_542), (0.497, 0.34), 30, 2_000_000),
}


def _instances(lab: Lab) -> dict[str, Instances]:
    """The public files, or stand-ins for those that have one."""
    stand_ins = {
        "g125.18": lambda: lab.generated("colouring", nodes=125, degree=62, colours=18),
        "ais8": lambda: lab.generated("all-interval", notes=8),
        "ais10": lambda: lab.generated("all-interval", notes=10),
    }
    found = {name: lab.public(name) or stand_ins.get(name, lambda: None)() for name in CASES}
    return {name: instances for name, instances in found.items() if instances}


def _label(name: str, instances: Instances) -> str:
    return name if instances.are_public else f"stand-in for {name}"


def islands(lab: Lab) -> Section:
    findings = []
    for name, instances in _instances(lab).items():
        (formula,), label = instances.formulas, _label(name, instances)
        clauses = int(find_island(formula, seed=1).sum())
        if instances.are_public:
            findings.append(count(f"{label}: island clauses", CASES[name].island, clauses))
        else:
            share = Estimate(*[clauses / formula.clause_count] * 3)
            least = 0.7 if name.startswith("ais") else 0.99
            findings.append(in_range(f"{label}: share in the island", least, 1, share, percent))
    return Section(
        "Table 2: the size of the island", "One island a formula, from seed 1.", findings
    )


def _flips(label: str, case: Case, costs: list[Costs], are_public: bool) -> list[Finding]:
    findings = [
        size(f"{label}: mean flips, {algorithm}", paper, ours.mean)
        for algorithm, paper, ours in zip(("PAWS", "PAWSI"), case.flips, costs, strict=True)
        if paper and are_public
    ]
    paper = case.flips[0] and case.flips[0] / case.flips[1]
    if paper is None or paper > 1:
        findings.append(gain(f"{label}: flips, PAWS over PAWSI", costs[0].over(costs[1]), paper))
    return findings


def paws_and_pawsi(lab: Lab) -> Section:
    findings, boxes, used = [], [], []
    for name, instances in _instances(lab).items():
        case, label = CASES[name], _label(name, instances)
        algorithms = ["paws", f"pawsi:p1={case.p1},p2={case.p2}"]
        rows = lab.rows(instances, algorithms, case.runs, case.cutoff)
        flips, seconds = ([Costs.of(each, cost) for each in rows] for cost in ("flips", "seconds"))
        findings += _flips(label, case, flips, instances.are_public)
        paper = case.seconds[0] and case.seconds[0] / case.seconds[1]
        if paper:
            ratio = seconds[0].over(seconds[1])
            findings.append(gain(f"{label}: seconds, PAWS over PAWSI", ratio, paper))
        boxes += [Box(f"{label}, PAWS", flips[0], 0), Box(f"{label}, PAWSI", flips[1], 1)]
        used.append(
            f"{instances.description}: {len(rows[0])} runs of {lab.cutoff(case.cutoff):,} steps"
        )
    return Section(
        "Tables 1 and 3: PAWS and PAWSI",
        f"With the paper's P1 and P2. {'; '.join(used)}. The paper made 100 runs of 20 million "
        "flips. Seconds leave out finding the island. On a stand-in only ratios are judged.",
        findings,
        {"Every run": Boxes(boxes, "flips")},
    )


PAPER = Paper(
    "kilani",
    "Kilani and others",
    "Improving PAWS by the Island Confinement Method",
    [islands, paws_and_pawsi],
)
