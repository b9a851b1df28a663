"""Cha and Iwama 1996: ANC against WEIGHT, and why it wins."""

import math

import numpy as np

from sls.analysis.circles import episodes, walk_before
from sls.analysis.hole import hole
from sls.experiments.claims import Finding, Section, explained, gain, in_range, size, times
from sls.experiments.estimates import bootstrapped, mean, percent, ratio_of_means
from sls.experiments.evidence import Curves, Histograms, Spread, Spreads
from sls.experiments.experiment import ExperimentRunner, Instances, Paper
from sls.experiments.lengths import Lengths
from sls.model.events import Kind
from sls.model.formula import Formula
from sls.runs.run import CoreRun
from sls.runs.snapshot import Snapshot

CUTOFF = 1_000_000
SHORT_CUTOFF = 100_000  # for ANC and HALF, whose steps slow down as clauses pile up
TABLE_1 = {  # mean flips of WEIGHT and of ANC
    "o100": (5508, 1510),
    "o200": (86185, 6108),
    "o400": (440198, 14316),
    "r100": (299, 206),
    "r200": (7555, 823),
    "r400": (8058, 1930),
    "r800": (19423, 3845),
    "2bitadd_12": (1222, 330),
    "2bitcomp_5": (409, 65),
    "3blocks": (1488, 6097),
}
TABLE_2 = {"r100": (1222, 786, 297), "r200": (3303, 1565, 1217)}  # WEIGHT, HALF and ANC
CIRCLE_FLIPS = 69
FEW_RUNS = {"o400": 20, "3blocks": 20}  # the others have 100
LARGEST_UNPLANTED = 200  # variables. A complete solver takes minutes to pick larger ones.
TRIED = {  # by the first letter of a row, where it differs
    "o": "Tried: only these formulas, which are not the paper's own.",
    "r": "Tried: both uniform and planted formulas. The paper does not say how it made its own.",
}
TRIED_ON_FILES = "Tried: more runs than the paper's five, on the same file."


def _family(runner: ExperimentRunner, name: str) -> Instances:
    """As the paper names them: "o100" has one solution and 100 variables, "r100" is random."""
    variables = int(name[1:])
    if name.startswith("o"):
        public = runner.public(f"aim-{variables}-2_0-yes1-*")
        return public or runner.generated("one-solution", 10, variables=variables)
    generated = {"variables": variables, "ratio": 4.3, "satisfiable": True}
    return runner.public(f"uf{variables}-*") or runner.generated("random", 20, **generated)


def _sets(runner: ExperimentRunner, name: str) -> dict[str, Instances]:
    """The formulas for a row of the paper, by label. Random ones may be uniform or planted."""
    if name[0] == "o":
        return {name: _family(runner, name)}
    if name[0] != "r":
        return {name: public} if (public := runner.public(name)) else {}
    variables = int(name[1:])
    uniform = {name: _family(runner, name)} if variables <= LARGEST_UNPLANTED else {}
    planted = runner.generated("random", 100, variables=variables, ratio=4.3, planted=True)
    return uniform | {f"{name}, planted": planted}


def _faster(name: str, flips: dict[str, Lengths], papers: dict[str, int]) -> Finding:
    """Whether the faster of two algorithms in the paper is the faster here."""
    fast, slow = sorted(papers, key=papers.__getitem__)
    ratio = flips[slow].over(flips[fast])
    return gain(f"{name}: {slow} over {fast}", ratio, papers[slow] / papers[fast])


def flips_to_a_solution(runner: ExperimentRunner) -> Section:
    findings, spreads, used = [], [], []
    for row, figures in TABLE_1.items():
        papers, runs = dict(zip(("WEIGHT", "ANC"), figures, strict=True)), FEW_RUNS.get(row, 100)
        for name, instances in _sets(runner, row).items():
            rows = runner.rows(instances, ["weight"], runs, CUTOFF)
            rows += runner.rows(instances, ["anc"], runs, CUTOFF if row == "o400" else SHORT_CUTOFF)
            flips = {key: Lengths.of(each, "flips") for key, each in zip(papers, rows, strict=True)}
            claims = [
                size(f"{name}: mean flips, {key}", papers[key], flips[key].mean) for key in flips
            ]
            claims.append(_faster(name, flips, papers))
            findings += explained(claims, TRIED.get(row[0], TRIED_ON_FILES))
            spreads += [Spread(f"{name}, {key}", flips[key], at) for at, key in enumerate(flips)]
            used.append(f"{name}: {len(rows[0]):,} runs on {instances.description}")
    return Section(
        "Table 1: flips to a solution",
        f"{'; '.join(used)}. WEIGHT stops at {runner.cutoff(CUTOFF):,} steps, and ANC, which slows "
        f"down as clauses pile up, at {runner.cutoff(SHORT_CUTOFF):,}, except on o400. The "
        "paper's o400 is of the two formulas that it solved. The circuit and planning rows need "
        "the public files.",
        findings,
        {"Every run": Spreads(spreads, "flips")},
    )


def halves(runner: ExperimentRunner) -> Section:
    findings = []
    for row, figures in TABLE_2.items():
        papers = dict(zip(("WEIGHT", "HALF", "ANC"), figures, strict=True))
        for name, instances in _sets(runner, row).items():
            rows = runner.rows(instances, list(papers), 100, SHORT_CUTOFF)
            flips = {key: Lengths.of(each, "flips") for key, each in zip(papers, rows, strict=True)}
            findings.append(size(f"{name}: mean flips, HALF", papers["HALF"], flips["HALF"].mean))
            for other in ("WEIGHT", "ANC"):
                findings.append(_faster(name, flips, {key: papers[key] for key in ("HALF", other)}))
    return Section(
        "Table 2: HALF",
        f"On the formulas of Table 1. Steps slow down as clauses pile up, so the cutoff is only "
        f"{runner.cutoff(SHORT_CUTOFF):,} steps, which is kind to WEIGHT's long tail.",
        explained(findings, TRIED["r"]),
    )


def spread_and_revisits(runner: ExperimentRunner) -> Section:
    family = _family(runner, "o100")
    first = family._replace(formulas=family.formulas[:1])
    findings, evidence = [], {}
    for where, instances in (("all formulas", family), ("the first formula", first)):
        rows = runner.rows(instances, ["weight", "anc"], 100, CUTOFF, revisits=True)
        weight, anc = (Lengths.of(each, "flips") for each in rows)
        for label, flips, low, high in (("WEIGHT", weight, 10, math.inf), ("ANC", anc, 0, 3)):
            spread = bootstrapped(lambda x, axis: x.max(axis) / x.mean(axis), flips.spent)
            what = f"Slowest run over the mean, {label}, {where}"
            findings.append(in_range(what, low, high, spread, times))
        revisits = ratio_of_means(*([row.revisits or 0 for row in each] for each in rows))
        findings.append(in_range(f"Revisits, WEIGHT over ANC, {where}", 10, 100, revisits, times))
        evidence[f"On {where}"] = Histograms.of_lengths({"WEIGHT": weight, "ANC": anc}, "flips")
    return Section(
        "Figs. 1 to 4: the spread of run lengths, and revisits",
        f"{len(weight):,} runs each on {family.description}. A run that met the cutoff counts "
        "with what it had spent, which understates both the spread and the revisits.",
        explained(
            findings, "Tried: all the formulas, and one alone. Both rest on the few longest runs."
        ),
        dict(evidence),
    )


def _weight_run(formula: Formula, seed: int) -> CoreRun:
    run = CoreRun(formula, "weight", seed)
    run.advance(10_000)
    return run


def _has_tight_circle(formula: Formula, seed: int) -> bool:
    run = _weight_run(formula, seed)
    ends = (episode.tightest_step for episode in episodes(run.trace, CIRCLE_FLIPS))
    walks = (walk_before(run.at(step), CIRCLE_FLIPS) for step in ends)
    return any(len(walk.identities) <= 19 and walk.radius <= 4 for walk in walks)


def _a_minimum(formula: Formula, seed: int) -> Snapshot:
    """The local minimum in the middle of a run."""
    run = _weight_run(formula, seed)
    steps = run.trace.steps_with(Kind.LOCAL_MINIMUM)
    return run.at(int(steps[len(steps) // 2]) - 1 if len(steps) else 0)


def circles_and_holes(runner: ExperimentRunner) -> Section:
    instances = _family(runner, "o100")
    circled = mean(runner.each(instances, 100, _has_tight_circle))
    minima = runner.each(instances, 100, _a_minimum)
    # A clause covers a neighbour if it has one true literal, or none.
    shares = [(at.breaks.sum() + at.unsat) / at.formula.clause_count for at in minima]
    holes = np.array([hole(at, reach=60).plain for at in minima])
    level = instances.formulas[0].clause_count / 8  # the mean overlap of all cells
    rims = np.argmax(holes >= 0.95 * level, axis=1)
    findings = [
        in_range(
            "Runs with 69 flips among at most 19 assignments, within radius 4",
            0.01,
            math.inf,
            circled,
            percent,
        )._replace(paper="one shown"),
        in_range("False clauses at a minimum", 3, 5, mean([at.unsat for at in minima])),
        size("Clauses that cover a neighbour of a minimum", 0.5, mean(shares), percent),
        size("Radius of the hole", 35, mean(rims)),
    ]
    return Section(
        "Figs. 5 to 7: circles, and the hole around a minimum",
        f"{len(minima):,} runs of WEIGHT on {instances.description}, of up to 10,000 steps, and "
        "the local minimum in the middle of each. The paper shows one circle, so 1% of runs is "
        "taken to agree. It reads the hole's radius off a plot: ours is where the mean number of "
        "false clauses comes within 5% of that of all assignments.",
        explained(
            findings, "Tried: only the minimum in the middle of each run, on these formulas."
        ),
        {
            "False clauses around a minimum, on average": Curves(
                {"around a minimum": holes.mean(axis=0), "all assignments": np.full(61, level)},
                "Hamming distance",
                "false clauses",
            )
        },
    )


def _cover_per_flip(formula: Formula, algorithm: str, seed: int) -> float:
    """In clauses of three literals. A weight gained counts as that many copies of its clause."""
    run = CoreRun(formula, algorithm, seed)
    run.advance(10_000)
    end = run.at(run.steps)
    gained = end.weights - (np.arange(end.clause_count + 1) <= formula.clause_count)
    return float(gained[1:] @ 2.0 ** (3 - np.diff(end.offsets)[1:])) / max(run.flips, 1)


def cells_covered(runner: ExperimentRunner) -> Section:
    findings = []
    # The paper's three runs of each algorithm, summed: cells covered over flips.
    for name, weight, anc in (("o100", 21918 / 14393, 4616 / 8760), ("r100", 818 / 718, 431 / 758)):
        instances = _family(runner, name)
        weights = runner.each(
            instances, 100, lambda formula, s: _cover_per_flip(formula, "weight", s)
        )
        ancs = runner.each(instances, 100, lambda formula, s: _cover_per_flip(formula, "anc", s))
        findings += [
            size(f"{name}: covered a flip, WEIGHT", weight, mean(weights)),
            size(f"{name}: covered a flip, ANC", anc, mean(ancs)),
            gain(f"{name}: WEIGHT over ANC", ratio_of_means(weights, ancs), weight / anc),
        ]
    return Section(
        "Table 3: assignments covered by added clauses",
        "Summed clause by clause, in units of what a clause of three literals covers, and divided "
        "by the run's flips. Runs of up to 10,000 steps on the formulas of Table 1.",
        findings,
    )


PAPER = Paper(
    "cha-iwama",
    "Cha and Iwama 1996",
    "Adding New Clauses for Faster Local Search",
    [flips_to_a_solution, halves, spread_and_revisits, circles_and_holes, cells_covered],
    {
        "Table 1, r400 and r800 on uniform formulas": (
            "A complete solver takes too long to pick satisfiable ones, so these rows are planted."
        ),
        "Fig. 6 as a drawing": "It is a sketch. What it illustrates is measured.",
    },
)
