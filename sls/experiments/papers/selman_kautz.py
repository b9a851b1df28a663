"""Selman and Kautz 1993: the shape of GSAT's search, and what improves it."""

from collections import Counter

import numpy as np

from sls.experiments.claims import Finding, Section, explained, gain, in_range, no_gain, size
from sls.experiments.estimates import bootstrapped, mean, percent, proportion, ratio_of_means
from sls.experiments.evidence import Curves, Distributions, Evidence, Histograms
from sls.experiments.experiment import ExperimentRunner, Instances, Paper
from sls.experiments.lengths import Lengths
from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.runs.run import CoreRun

RUNS, CUTOFF = 20, 1_000_000  # of the experiments on structured formulas
TRY_FLIPS = 1000
TABLE_1 = {  # tries in 1,000 by their last unsat: without weights, and with
    "no false clause": (range(1), 0, 80),
    "1 false clause": (range(1, 2), 2, 213),
    "2 to 4 false clauses": (range(2, 5), 0, 0),
    "5 to 9 false clauses": (range(5, 10), 90, 301),
    "10 or more false clauses": (range(10, 2263), 908, 406),
}


def _random(runner: ExperimentRunner) -> Instances:
    generated = {"variables": 100, "ratio": 4.3, "satisfiable": True}
    return runner.public("uf100-*") or runner.generated("random", 30, **generated)


def _one_try(formula: Formula, seed: int) -> Array:
    run = CoreRun(formula, "gsat", seed, restart=0)
    run.advance(10 * formula.variables)
    return run.trace.unsat.copy()


def _descent_share(unsat: Array) -> float:
    """Of the flips that a try takes to reach its best cell, the share in its first descent."""
    descent = np.argmax(np.append(np.diff(unsat) >= 0, True))
    return int(descent) / max(int(unsat.argmin()), 1)


def plateaus(runner: ExperimentRunner) -> Section:
    small, large = _random(runner), runner.generated("random", 10, variables=500, ratio=4.3)
    short, long = runner.each(small, 600, _one_try), runner.each(large, 100, _one_try)
    solved = [unsat for unsat in short if unsat[-1] == 0]
    shares = [[_descent_share(unsat) for unsat in tries] for tries in (solved, short, long)]
    upward = mean([(np.diff(unsat) > 0).mean() for unsat in short])
    return Section(
        "Fig. 2: a steep descent, then plateaus",
        f"Tries of GSAT, of 10 flips a variable: {len(short):,} on {small.description}, and "
        f"{len(long):,} on {large.description}. A try is measured up to its best assignment. "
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
            "The first try at 100 variables": Curves({"gsat": short[0]}, "flips", "false clauses"),
            "The first try at 500 variables": Curves({"gsat": long[0]}, "flips", "false clauses"),
        },
    )


def annealing(runner: ExperimentRunner) -> Section:
    instances = _random(runner)
    # Each restarts when its schedule is over, as GSAT does by default.
    rows = runner.rows(instances, ["gsat", "annealing:restart=20000"], 300, 1_000_000)
    steps, flips = ([Lengths.of(each, measure) for each in rows] for measure in ("steps", "flips"))
    runs = {name: CoreRun(instances.formulas[0], name) for name in ("gsat", "annealing")}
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
                {name: run.trace.unsat for name, run in runs.items()}, "steps", "false clauses"
            ),
            "All runs": Distributions({"gsat": steps[0], "annealing": steps[1]}, "steps"),
        },
    )


def propagated_starts(runner: ExperimentRunner) -> Section:
    instances = _random(runner)
    rows = runner.rows(instances, ["gsat", "gsat:propagate=true"], 600, 1_000_000)
    plain, propagated = (Lengths.of(each, "flips") for each in rows)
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
        run = CoreRun(formula, "gsat", seed, restart=TRY_FLIPS, weights=weights)
        run.advance((tries - ends.total()) * (TRY_FLIPS + 1) - 1)
        unsat = run.trace.unsat
        ends.update([*unsat[:-1][TRY_FLIPS :: TRY_FLIPS + 1].tolist(), int(unsat[-1])])
    return ends


def clause_weights(runner: ExperimentRunner) -> Section:
    (formula,), tries = runner.generated("asymmetric-colouring").formulas, runner.runs(1000)
    ends = {"basic": _try_ends(formula, False, tries), "weights": _try_ends(formula, True, tries)}
    findings = []
    for column, (name, counts) in enumerate(ends.items()):
        for label, (span, *papers) in TABLE_1.items():
            share = proportion(sum(counts[unsat] for unsat in span), tries)
            what, paper = f"Tries that end with {label}, {name}", papers[column] / 1000
            rare = in_range(what, 0, 0.01, share, percent)._replace(paper=percent(paper))
            findings.append(size(what, paper, share, percent) if paper > 0.01 else rare)
    return Section(
        "Table 1: false clauses at the end of a try, with and without weights",
        f"{tries:,} tries of {TRY_FLIPS:,} flips. The paper's graph is not public: ours is a "
        "generated asymmetric colouring of the same size. After a solution the weights start "
        "afresh. Where the paper counts 0 or 2 tries in 1,000, up to 1% is taken to agree.",
        explained(
            findings,
            "Tried: only our stand-in for the graph. How many clauses stay false depends on it.",
        ),
        {"How the tries ended": Histograms.of_try_ends(ends)},
    )


def _method(runner: ExperimentRunner, sets: dict[str, Instances]) -> str:
    formulas = " and on ".join(each.description for each in sets.values())
    return f"{runner.runs(RUNS)} runs each of up to {runner.cutoff(CUTOFF):,} steps, on {formulas}."


def _with_and_without(
    runner: ExperimentRunner, sets: dict[str, Instances], option: str, runs: int
) -> tuple[list[Finding], dict[str, Evidence]]:
    """Whether one of GSAT's options saves flips."""
    findings, evidence = [], dict[str, Evidence]()
    for name, instances in sets.items():
        rows = runner.rows(instances, ["gsat", f"gsat:{option}=true"], runs, CUTOFF)
        plain, improved = (Lengths.of(each, "flips") for each in rows)
        findings.append(gain(f"{name}: flips, without {option} over with", plain.over(improved)))
        evidence[name] = Distributions({"basic": plain, option: improved}, "flips")
    return findings, evidence


def averaging_in(runner: ExperimentRunner) -> Section:
    hard = runner.public("g125.18") or runner.generated(
        "colouring", nodes=125, degree=62, colours=18
    )
    sets = {"125 nodes, 18 colours": hard}
    if flat := runner.public("flat200-*"):
        sets["200 nodes, 3 colours"] = flat
    findings, evidence = _with_and_without(runner, sets, "averaging", RUNS)
    return Section(
        "Averaging-in, on graph colouring",
        f"{_method(runner, sets)} The paper reports a gain "
        "on Johnson's graphs, of which g125.18 is one, and gives no figure.",
        explained(
            findings, "Tried: only tries of 10 flips a variable, with a random start every 20."
        ),
        evidence,
    )


def weights_for_planning(runner: ExperimentRunner) -> Section:
    sets = {"4 blocks": runner.generated("blocks", 5, blocks=4)}
    if public := runner.public("bw_large.a"):
        sets["bw_large.a"] = public
    findings, evidence = _with_and_without(runner, sets, "weights", RUNS)
    return Section(
        "Weights, on planning",
        f"{_method(runner, sets)} The paper reports a gain "
        "in the blocks world, and gives neither its formulas nor a figure.",
        explained(findings, "Tried: only tries of 10 flips a variable."),
        evidence,
    )


PAPER = Paper(
    "selman-kautz",
    "Selman and Kautz 1993",
    "An Empirical Study of Greedy Local Search for Satisfiability Testing",
    [plateaus, annealing, propagated_starts, averaging_in, clause_weights, weights_for_planning],
    {
        "Fig. 1": "It is GSAT's pseudocode.",
        "The comparisons with Davis-Putnam and with programs for colouring": (
            "The paper cites them from elsewhere, and Flipscope has neither."
        ),
    },
)
