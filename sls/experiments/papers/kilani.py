"""Kilani and others: PAWS confined to an island."""

from typing import NamedTuple

from sls.algorithms.island import find_island
from sls.experiments.claims import (
    Finding,
    Section,
    count,
    explained,
    gain,
    in_range,
    measured,
    size,
)
from sls.experiments.estimates import Estimate, percent
from sls.experiments.evidence import Medians, Spread, Spreads
from sls.experiments.experiment import ExperimentRunner, Instances, Paper
from sls.experiments.lengths import Lengths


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
    "ais12": Case(4193, 0.05, 0.05, (1_666_626, 544_003), (10.13, 4.7), 10, 5_000_000),
}
SWEPT_P1, SWEPT_P2 = (0.05, 0.25, 0.5, 0.75, 0.95), (0.05, 0.95)
TUNED = {  # our own settings, chosen after seeing the results
    "ais10": "p1=0.95,p2=0.95",
    "ais12": "p1=0.95,p2=0.95",
    "g125.17": "max_inc=4",
    "g250.29": "max_inc=4",
}
# The readings: a tabu of fixed length, leaving the freed variable unflipped, no bump after a
# freeing, and other rankings of the blocked variables.
TRIED_ON_AIS = "Tried: other readings of the escape, in vain, and a larger P1: see our tuning."
TRIED_ON_GRAPHS = "Tried: only our reading. The paper's pseudocode undoes each freeing at once."


def _instances(runner: ExperimentRunner) -> dict[str, Instances]:
    """The public files, or stand-ins for those that have one."""
    stand_ins = {
        "g125.18": lambda: runner.generated("colouring", nodes=125, degree=62, colours=18),
        "ais8": lambda: runner.generated("all-interval", notes=8),
        "ais10": lambda: runner.generated("all-interval", notes=10),
    }
    found = {name: runner.public(name) or stand_ins.get(name, lambda: None)() for name in CASES}
    return {name: instances for name, instances in found.items() if instances}


def _label(name: str, instances: Instances) -> str:
    return name if instances.are_public else f"stand-in for {name}"


def islands(runner: ExperimentRunner) -> Section:
    findings = []
    for name, instances in _instances(runner).items():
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


def _flips(label: str, case: Case, flips: list[Lengths], are_public: bool) -> list[Finding]:
    findings = [
        size(f"{label}: mean flips, {algorithm}", paper, ours.mean)
        for algorithm, paper, ours in zip(("PAWS", "PAWSI"), case.flips, flips, strict=True)
        if paper and are_public
    ]
    paper = case.flips[0] and case.flips[0] / case.flips[1]
    if paper is None or paper > 1:
        findings.append(gain(f"{label}: flips, PAWS over PAWSI", flips[0].over(flips[1]), paper))
    return findings


def paws_and_pawsi(runner: ExperimentRunner) -> Section:
    findings, spreads, used = [], [], []
    for name, instances in _instances(runner).items():
        case, label = CASES[name], _label(name, instances)
        algorithms = ["paws", f"pawsi:p1={case.p1},p2={case.p2}"]
        rows = runner.rows(instances, algorithms, case.runs, case.cutoff)
        flips, seconds = (
            [Lengths.of(each, unit) for each in rows] for unit in ("flips", "seconds")
        )
        claims = _flips(label, case, flips, instances.are_public)
        paper = case.seconds[0] and case.seconds[0] / case.seconds[1]
        if paper:
            ratio = seconds[0].over(seconds[1])
            claims.append(gain(f"{label}: seconds of search, PAWS over PAWSI", ratio, paper))
        findings += explained(claims, TRIED_ON_AIS if name.startswith("ais") else TRIED_ON_GRAPHS)
        spreads += [Spread(f"{label}, PAWS", flips[0], 0), Spread(f"{label}, PAWSI", flips[1], 1)]
        used.append(
            f"{instances.description}: {len(rows[0])} runs of {runner.cutoff(case.cutoff):,} steps"
        )
    return Section(
        "Tables 1 and 3: PAWS and PAWSI",
        f"With the paper's P1 and P2. {'; '.join(used)}. The paper made 100 runs of 20 million "
        "flips. Seconds leave out finding the island, in the paper too; with it, the paper's "
        "PAWSI is slower than PAWS on g250.15 and ais8. On a stand-in only ratios are judged.",
        findings,
        {"Every run": Spreads(spreads, "flips")},
    )


def our_tuning(runner: ExperimentRunner) -> Section:
    found, findings, lines = _instances(runner), [], {}
    for p2 in SWEPT_P2:
        labels = [f"pawsi:p1={p1},p2={p2}" for p1 in SWEPT_P1]
        rows = runner.rows(found["ais8"], labels, CASES["ais8"].runs, CASES["ais8"].cutoff)
        flips = {
            str(p1): Lengths.of(each, "flips") for p1, each in zip(SWEPT_P1, rows, strict=True)
        }
        lines[f"p2={p2}"] = {p1: flips.median for p1, flips in flips.items()}
        what = f"{_label('ais8', found['ais8'])}: mean flips"
        findings += [measured(f"{what}, p1={p1},p2={p2}", flips[p1].mean) for p1 in flips]
    for name, settings in TUNED.items():
        if name in found:
            case = CASES[name]
            (runs,) = runner.rows(found[name], [f"pawsi:{settings}"], case.runs, case.cutoff)
            what = f"{_label(name, found[name])}: mean flips, {settings}"
            findings.append(measured(what, Lengths.of(runs, "flips").mean))
    return Section(
        "Our own tuning of PAWSI",
        "These settings are not the paper's. They were chosen after seeing the results, so they "
        "are not judged. Runs and cutoffs are as above.",
        findings,
        {"A sweep of P1 on ais8": Medians(list(map(str, SWEPT_P1)), lines, {}, "p1", "flips")},
    )


PAPER = Paper(
    "kilani",
    "Kilani and others",
    "Improving PAWS by the Island Confinement Method",
    [islands, paws_and_pawsi, our_tuning],
    {
        "Figs. 1 and 2": "They are pseudocode.",
        "Tables 2 and 3, the seconds to find the island": (
            "They time the paper's finder. Ours gives islands of the same size by a faster method."
        ),
        "Tables 1 and 3, the successes in 100 runs of 20 million flips": (
            "That takes hours. Our runs are fewer and shorter, and the figure marks those cut off."
        ),
    },
)
