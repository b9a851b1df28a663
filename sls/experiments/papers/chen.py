"""Chen, Whitley, Howe and Goldman 2016: search over minterms against WalkSAT."""

from functools import partial

import numpy as np

from sls.experiments.costs import Costs
from sls.experiments.findings import Section, gain, size
from sls.experiments.lab import Instances, Lab, Paper
from sls.experiments.pictures import Box, Boxes
from sls.formula import Formula
from sls.run import Run

PARITY_BUDGET, FACTORING_BUDGET = 10_000_000, 5_000_000  # evaluations; the paper allows 100 million
STEPS_AT_A_TIME = 20_000
SEMIPRIME_BITS = (8, 10, 12, 14, 16)


def _evaluations(algorithm: str, budget: int, formula: Formula, seed: int) -> tuple[int, bool]:
    run = Run(formula, algorithm, seed, record=False)
    while run.can_advance and max(run.evaluations or 0, run.steps) < budget:
        run.advance(STEPS_AT_A_TIME)
    return run.evaluations or 0, run.status != "unknown"


def _contest(lab: Lab, instances: Instances, runs: int, budget: int) -> list[Costs]:
    """WalkSAT's costs and CMCF's."""
    budget, costs = lab.cutoff(budget), []
    for algorithm in ("walksat", "cmcf"):
        spent, solved = np.array(
            lab.each(instances, runs, partial(_evaluations, algorithm, budget))
        ).T
        costs.append(Costs(spent.astype(float), solved == 1).cut(budget))
    return costs


def _boxes(name: str, walksat: Costs, cmcf: Costs) -> list[Box]:
    return [Box(f"{name}, WalkSAT", walksat, 0), Box(f"{name}, CMCF", cmcf, 1)]


def parity(lab: Lab) -> Section:
    instances = lab.public("par8-[1-5]") or lab.generated("parity", 5, bits=8)
    findings, boxes = [], []
    for formula in instances.formulas:
        name = formula.name.partition(".")[0]
        walksat, cmcf = _contest(lab, instances._replace(formulas=[formula]), 12, PARITY_BUDGET)
        findings.append(gain(f"{name}: evaluations, WalkSAT over CMCF", walksat.over(cmcf)))
        if name == "par8-5":
            findings.append(size(f"{name}: median evaluations, CMCF", 26_521, cmcf.median))
        boxes += _boxes(name, walksat, cmcf)
    return Section(
        "Fig. 2: parity learning",
        f"{len(cmcf)} runs each of up to {lab.cutoff(PARITY_BUDGET):,} evaluations, on "
        f"{instances.description}. The paper made 50 runs of 100 million.",
        findings,
        {"Every run": Boxes(boxes, "evaluations")},
    )


def semiprimes(lab: Lab) -> Section:
    findings, boxes = [], []
    for bits in SEMIPRIME_BITS:
        instances = lab.generated("factoring", 4, bits=bits)
        walksat, cmcf = _contest(lab, instances, 20, FACTORING_BUDGET)
        findings.append(gain(f"{bits} bits: evaluations, WalkSAT over CMCF", walksat.over(cmcf)))
        boxes += _boxes(f"{bits} bits", walksat, cmcf)
    return Section(
        "Fig. 2: factoring semiprimes",
        f"{len(cmcf)} runs each of up to {lab.cutoff(FACTORING_BUDGET):,} evaluations, on "
        f"{len(instances.formulas)} generated semiprimes of each size. Our multiplier circuit is "
        "not the paper's, on which CMCF is level or ahead for all semiprimes above 100.",
        findings,
        {"Every run": Boxes(boxes, "evaluations")},
    )


PAPER = Paper(
    "chen",
    "Chen, Whitley, Howe and Goldman 2016",
    "Stochastic Local Search over Minterms on Structured SAT Instances",
    [parity, semiprimes],
)
