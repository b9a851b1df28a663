"""Chen, Whitley, Howe and Goldman 2016: search over minterms against WalkSAT."""

from functools import partial
from typing import NamedTuple

import numpy as np

from sls.experiments.batch import algorithm_of
from sls.experiments.claims import Finding, Section, explained, gain, measured, size, times
from sls.experiments.evidence import Spread, Spreads
from sls.experiments.experiment import ExperimentRunner, Instances, Paper
from sls.experiments.lengths import Lengths
from sls.model.formula import Formula
from sls.runs.run import CoreRun

PARITY_BUDGET, FACTORING_BUDGET = 10_000_000, 5_000_000  # evaluations; the paper allows 100 million
STEPS_AT_A_TIME = 5_000
SEMIPRIME_BITS = (8, 9, 10, 12)
PAR8_5_MEDIAN = 26_521
ALGORITHMS = {
    "WalkSAT": "walksat",
    "CMCF": "cmcf",
    "CMCF with must_change": "cmcf:must_change=true",
}
TRIED = "Tried: the other reading of the greedy move, and counting steps, in the rows below."


class Spent(NamedTuple):
    evaluations: Lengths
    steps: Lengths


def _within(label: str, budget: int, formula: Formula, seed: int) -> tuple[int, int, bool]:
    run = CoreRun(formula, algorithm_of(label), seed, record=False)
    while run.can_advance and max(run.evaluations or 0, run.steps) < budget:
        run.advance(STEPS_AT_A_TIME)
    return run.evaluations or 0, run.steps, run.status != "unknown"


def _contest(
    runner: ExperimentRunner, instances: Instances, runs: int, budget: int
) -> dict[str, Spent]:
    budget, spent = runner.cutoff(budget), {}
    for name, label in ALGORITHMS.items():
        results = runner.each(instances, runs, partial(_within, label, budget))
        evaluations, steps, solved = np.array(results, float).T
        within = Lengths(evaluations, solved == 1).cut(budget)
        spent[name] = Spent(
            within, Lengths(steps * budget / evaluations.clip(budget), within.solved)
        )
    return spent


def _ratios(name: str, spent: dict[str, Spent]) -> list[Finding]:
    """The first is the paper's claim. The others are other ways to read it."""
    findings: list[Finding] = []
    for reading in list(ALGORITHMS)[1:]:
        for measure, theirs, ours in zip(
            Spent._fields, spent["WalkSAT"], spent[reading], strict=True
        ):
            what, ratio = f"{name}: {measure}, WalkSAT over {reading}", theirs.over(ours)
            findings.append(measured(what, ratio, times) if findings else gain(what, ratio))
    return findings


def _medians(name: str, spent: dict[str, Spent]) -> list[Finding]:
    findings: list[Finding] = []
    for reading in list(ALGORITHMS)[1:]:
        for measure, lengths in spent[reading]._asdict().items():
            what, median = f"{name}: median {measure}, {reading}", lengths.median
            findings.append(
                measured(what, median) if findings else size(what, PAR8_5_MEDIAN, median)
            )
    return findings


def _spreads(name: str, spent: dict[str, Spent]) -> list[Spread]:
    return [
        Spread(f"{name}, {algorithm}", lengths.evaluations, place)
        for place, (algorithm, lengths) in enumerate(spent.items())
    ]


def parity(runner: ExperimentRunner) -> Section:
    instances = runner.public("par8-[1-5]") or runner.generated("parity", 5, bits=8)
    findings, spreads = [], []
    for formula in instances.formulas:
        name = formula.name.partition(".")[0]
        spent = _contest(runner, instances._replace(formulas=[formula]), 12, PARITY_BUDGET)
        findings += _ratios(name, spent)
        if name == "par8-5":
            findings += _medians(name, spent)
        spreads += _spreads(name, spent)
    return Section(
        "Fig. 2: parity learning",
        f"{len(spreads[0].lengths)} runs each of up to {runner.cutoff(PARITY_BUDGET):,} "
        f"evaluations, on {instances.description}. The paper made 50 runs of 100 million. It does "
        "not say what an evaluation is, nor whether the greedy move must change the picked "
        "variable's vote.",
        explained(findings, TRIED),
        {"Every run": Spreads(spreads, "evaluations")},
    )


def semiprimes(runner: ExperimentRunner) -> Section:
    factoring = partial(runner.generated, "factoring", encoding="toughsat")
    sets = {f"{bits} bits": factoring(4, bits=bits) for bits in SEMIPRIME_BITS}
    findings, spreads = [], []
    for name, instances in (sets | {"1003": factoring(number=1003)}).items():
        spent = _contest(runner, instances, 20, FACTORING_BUDGET)
        findings += _ratios(name, spent)
        spreads += _spreads(name, spent)
    return Section(
        "Fig. 2: factoring semiprimes",
        f"{len(spreads[0].lengths)} runs each of up to {runner.cutoff(FACTORING_BUDGET):,} "
        "evaluations, in the paper's encoding. It names only 1003 of its 50 numbers, so the others "
        "are drawn at random, a few of each size. It finds CMCF level or ahead on all above 100.",
        explained(findings, TRIED),
        {"Every run": Spreads(spreads, "evaluations")},
    )


PAPER = Paper(
    "chen",
    "Chen, Whitley, Howe and Goldman 2016",
    "Stochastic Local Search over Minterms on Structured SAT Instances",
    [parity, semiprimes],
    {
        "Example 1": "It is no experiment. Factoring 1003 with encoding=toughsat has its clauses.",
        "Fig. 2, the semiprimes up to 100": "The paper claims nothing for them.",
    },
)
