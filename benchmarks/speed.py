"""Steps a second while recording, beside the fastest C program recording nothing."""

import argparse
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from pysat.solvers import Solver

import sls
from benchmarks import peers
from sls.generators import generate
from sls.model.arrays import Array

SAT = ["gsat", "walksat", "novelty+", "saps", "paws", "probsat"]
SAT += ["gsat-tabu", "adaptnovelty+", "ddfw", "sparrow", "ccanr", "tassat"]
MAXSAT = ["nuwls", "spb"]
MIN_STEPS = 10_000  # for a rate
CONSTANT_COST = ("walksat", "novelty+", "probsat", "adaptnovelty+")  # for each step, in the peers


def formulas(instances: Path | None) -> list[sls.Formula]:
    """Formulas that are seldom solved: random 3-SAT past the threshold, and two public files."""
    found = [generate("random", variables=size, ratio=4.5) for size in (250, 400, 5000, 100_000)]
    for formula in found:
        formula.name = f"3-SAT, {formula.variables:,}"
    if instances:
        found.append(sls.read(instances / "colouring/g125.17.cnf.xz"))
        found.append(without_solutions(sls.read(instances / "planning/logistics.d.cnf.xz")))
    return found


def weighted_formulas(instances: Path) -> list[sls.Formula]:
    """The files that the first column of `weighted/BEST.tsv` names."""
    rows = (instances / "weighted/BEST.tsv").read_text().splitlines()[1:]
    return [sls.read(instances / "weighted" / row.split("\t")[0]) for row in rows]


def without_solutions(formula: sls.Formula) -> sls.Formula:
    """With one more unit clause, which denies something that holds in every solution."""
    with Solver(bootstrap_with=formula.clauses) as solver:
        solver.solve()
        model = solver.get_model()
        unforced = (lit for lit in model[len(model) // 2 :] if solver.propagate([-lit])[1])
        denied = next(literal for literal in unforced if not solver.solve([-literal]))
    return sls.Formula([*formula.clauses, [-denied]], name=formula.name)


def without_units(formula: sls.Formula) -> sls.Formula:
    """What is left after unit propagation, with which some peers begin."""
    clauses = formula.clauses
    while true := {clause[0] for clause in clauses if len(clause) == 1}:
        clauses = [[x for x in c if -x not in true] for c in clauses if true.isdisjoint(c)]
    return sls.Formula(clauses, formula.variables, name=formula.name)


def cases(algorithms: list[str], instances: Path | None) -> Iterator[tuple[sls.Formula, str]]:
    if sat := [name for name in algorithms if name not in MAXSAT]:
        yield from product(formulas(instances), sat)
    if instances and (maxsat := [name for name in algorithms if name in MAXSAT]):
        yield from product(weighted_formulas(instances), maxsat)


def our_rate(formula: sls.Formula, algorithm: str, counts: str, limit: int, seed: int) -> float:
    run = sls.Run(formula, algorithm, seed, restart=0)
    began = time.process_time()
    while run.can_advance and getattr(run, counts) < limit:
        run.advance(limit - getattr(run, counts))
    if getattr(run, counts) < min(limit, MIN_STEPS):
        raise SystemExit(f"{algorithm} ended early on {formula.name}, so its rate would mislead.")
    return float(getattr(run, counts)) / (time.process_time() - began)


def limit_for(formula: sls.Formula, algorithm: str, steps: int) -> int:
    """The peers' greedy steps grow with the formula, so both sides take fewer on the largest."""
    return steps // 10 if formula.variables > 10_000 and algorithm not in CONSTANT_COST else steps


def take_turns(sides: list[Callable[[int], float]], rounds: int, seconds: float) -> Array:
    """A row of rates for each round, which has its own seed. The order reverses every round."""
    rates, deadline = [], time.monotonic() + seconds
    for seed in range(1, rounds + 1):
        order = 1 if seed % 2 else -1
        rates.append([side(seed) for side in sides[::order]][::order])
        if time.monotonic() > deadline:
            break
    return np.array(rates)


def compare(formula: sls.Formula, algorithm: str, options: argparse.Namespace) -> float | None:
    """Print one row, and return its ratio to the fastest peer, if there is one."""
    rivals = peers.peers_of(algorithm, options)
    if any(peer.propagates_units for peer in rivals):
        formula = without_units(formula)
    counts = rivals[0].counts if rivals else "steps"
    limit = limit_for(formula, algorithm, options.steps)
    with peers.as_file(formula) as file:
        sides: list[Callable[[int], float]] = [partial(our_rate, formula, algorithm, counts, limit)]
        sides += [partial(peer.rate, file, algorithm, limit) for peer in rivals]
        rates = take_turns(sides, options.rounds, options.seconds)
    ours, theirs = rates[:, 0], rates[:, 1:]
    row = f"| {formula.name} | {algorithm} | {len(rates)} | {np.median(ours) / 1e6:.2f} |"
    if not rivals:
        print(row, flush=True)
        return None
    fastest = np.median(theirs, axis=0).argmax()
    low, ratio, high = np.percentile(ours / theirs[:, fastest], [25, 50, 75])
    print(f"{row} {rivals[fastest].title} | {ratio:.2f} | {low:.2f} to {high:.2f} |", flush=True)
    return float(ratio)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    peers.add_options(parser)
    parser.add_argument("--instances", type=Path, help="the folder of public instances")
    parser.add_argument("--steps", type=int, default=1_000_000, help="in each round")
    parser.add_argument("--rounds", type=int, default=9, help="the most for one case")
    parser.add_argument("--seconds", type=float, default=10, help="after which a case ends")
    parser.add_argument("algorithms", nargs="*", default=SAT + MAXSAT)
    options = parser.parse_args()

    print("| formula | algorithm | rounds | million a second | fastest peer | ratio | quartiles |")
    print("|---|---|--:|--:|---|--:|--:|")
    ratios = defaultdict(list)
    for formula, algorithm in cases(options.algorithms, options.instances):
        if ratio := compare(formula, algorithm, options):
            ratios[algorithm if algorithm in MAXSAT else "SAT"].append(ratio)
    for name, found in ratios.items():
        print(f"\n{name}: median {np.median(found):.2f}, lowest {min(found):.2f}")


if __name__ == "__main__":
    main()
