"""Selman and Kautz 1993: the shape of GSAT's search, and what improves it."""

from collections import Counter

import numpy as np

from sls.arrays import Array
from sls.experiments.costs import Costs
from sls.experiments.estimates import bootstrapped, mean, percent, proportion, ratio_of_means
from sls.experiments.findings import Section, gain, in_range, no_gain, size
from sls.experiments.lab import Instances, Lab, Paper
from sls.experiments.pictures import Curves, Distributions, Histograms
from sls.formula import Formula
from sls.run import Run

TRY_FLIPS = 1000
TABLE_1 = {  # tries in 1,000 by their last unsat: without weights, and with
    "unsat 0": (range(1), 0, 80),
    "unsat 1": (range(1, 2), 2, 213),
    "unsat 2 to 4": (range(2, 5), 0, 0),
    "unsat 5 to 9": (range(5, 10), 90, 301),
    "unsat 10 or more": (range(10, 2263), 908, 406),
}


def _random(lab: Lab) -> Instances:
    generated = {"variables": 100, "ratio": 4.3, "satisfiable": True}
    return lab.public("uf100-*") or lab.generated("random", 30, **generated)


def _one_try(formula: Formula, seed: int) -> Array:
    run = Run(formula, "gsat", seed, restart=0)
    run.advance(10 * formula.variables)
    return run.trace.unsat.copy()


def _descent_share(unsat: Array) -> float:
    """Of the flips that a try takes to reach its best cell, the share in its first descent."""
    descent = np.argmax(np.append(np.diff(unsat) >= 0, True))
    return int(descent) / max(int(unsat.argmin()), 1)


def plateaus(lab: Lab) -> Section:
    small, large = _random(lab), lab.generated("random", 10, variables=500, ratio=4.3)
    short, long = lab.each(small, 600, _one_try), lab.each(large, 100, _one_try)
    solved = [unsat for unsat in short if unsat[-1] == 0]
    shares = [[_descent_share(unsat) for unsat in tries] for tries in (solved, short, long)]
    upward = mean([(np.diff(unsat) > 0).mean() for unsat in short])
    return Section(
        "Fig. 2: a steep descent, then plateaus",
        f"Tries of GSAT, of 10 flips a variable: {len(short):,} on {small.description}, and "
        f"{len(long):,} on {large.description}. A try is measured up to its best cell. "
        "Up to 1% is taken as very rare.",
        [
            size(
                "First descent, as a share of a successful try (median)",
                0.05,
                bootstrapped(np.median, shares[0]),
                percent,
            ),
            gain("Its share at 100 variables over that at 500", ratio_of_means(*shares[1:])),
            in_range("Upward flips", 0, 0.01, upward, percent)._replace(paper="very rare"),
        ],
        {
            "The first try at 100 variables": Curves({"gsat": short[0]}, "flips", "unsat"),
            "The first try at 500 variables": Curves({"gsat": long[0]}, "flips", "unsat"),
        },
    )


def annealing(lab: Lab) -> Section:
    instances = _random(lab)
    # Each restarts when its schedule is over, as GSAT does by default.
    rows = lab.rows(instances, ["gsat", "annealing:restart=20000"], 300, 1_000_000)
    steps, flips = ([Costs.of(each, measure) for each in rows] for measure in ("steps", "flips"))
    runs = {name: Run(instances.formulas[0], name) for name in ("gsat", "annealing")}
    for run in runs.values():
        run.advance(20_000)
    return Section(
        "Fig. 3: annealing beside GSAT",
        f"{len(rows[0]):,} runs each on {instances.description}. Annealing cools from 10 to 0.05 "
        "in 20,000 steps, then restarts. A proposal that it turns down is a step but no flip.",
        [
            gain("Steps a solution, annealing over GSAT", steps[1].over(steps[0])),
            gain("Flips a solution, annealing over GSAT", flips[1].over(flips[0])),
        ],
        {
            "One run of each on the first formula": Curves(
                {name: run.trace.unsat for name, run in runs.items()}, "steps", "unsat"
            ),
            "All runs": Distributions({"gsat": steps[0], "annealing": steps[1]}, "steps"),
        },
    )


def propagated_starts(lab: Lab) -> Section:
    instances = _random(lab)
    rows = lab.rows(instances, ["gsat", "gsat:propagate=true"], 600, 1_000_000)
    plain, propagated = (Costs.of(each, "flips") for each in rows)
    return Section(
        "Starting by unit propagation",
        f"{len(plain):,} runs each on {instances.description}.",
        [no_gain("Flips a solution, random starts over propagated", plain.over(propagated))],
        {"All runs": Distributions({"random starts": plain, "propagated": propagated}, "flips")},
    )


def _try_ends(formula: Formula, weights: bool, tries: int) -> Counter[int]:
    """A solution ends a run, so the next try begins a new one, with fresh weights."""
    ends, seed = Counter[int](), 0
    while ends.total() < tries:
        seed += 1
        run = Run(formula, "gsat", seed, restart=TRY_FLIPS, weights=weights)
        run.advance((tries - ends.total()) * (TRY_FLIPS + 1) - 1)
        unsat = run.trace.unsat
        ends.update([*unsat[:-1][TRY_FLIPS :: TRY_FLIPS + 1].tolist(), int(unsat[-1])])
    return ends


def clause_weights(lab: Lab) -> Section:
    (formula,), tries = lab.generated("asymmetric-colouring").formulas, lab.runs(1000)
    ends = {"basic": _try_ends(formula, False, tries), "weights": _try_ends(formula, True, tries)}
    findings = []
    for column, (name, counts) in enumerate(ends.items()):
        for label, (span, *papers) in TABLE_1.items():
            share = proportion(sum(counts[unsat] for unsat in span), tries)
            what, paper = f"Tries that end with {label}, {name}", papers[column] / 1000
            rare = in_range(what, 0, 0.01, share, percent)._replace(paper=percent(paper))
            findings.append(size(what, paper, share, percent) if paper > 0.01 else rare)
    return Section(
        "Table 1: unsat at the end of a try, with and without weights",
        f"{tries:,} tries of {TRY_FLIPS:,} flips. The paper's graph is not public: ours is a "
        "generated asymmetric colouring of the same size. After a solution the weights start "
        "afresh. Where the paper counts 0 or 2 tries in 1,000, up to 1% is taken to agree.",
        findings,
        {"How the tries ended": Histograms.of_try_ends(ends)},
    )


PAPER = Paper(
    "selman-kautz",
    "Selman and Kautz 1993",
    "An Empirical Study of Greedy Local Search for Satisfiability Testing",
    [plateaus, annealing, propagated_starts, clause_weights],
)
