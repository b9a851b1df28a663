"""How often `check` accuses a correct solver, how soon it finds a reversed coin, and its speed."""

import argparse
import time
from itertools import product

import sls
from sls.checking import Verdict, check, rule_of
from sls.experiments.batch import algorithm_of
from sls.generators import generate

COINS = "walksat:noise={}", "textbook-walksat:noise={}", "gsat:walk={}"


def recorded(formula: sls.Formula, label: str, seed: int, steps: int) -> sls.Run:
    run = sls.Run(formula, algorithm_of(label), seed)
    run.advance(steps)
    return run


def verdict(formula: sls.Formula, label: str, rule: str, seed: int, steps: int) -> Verdict:
    return check(recorded(formula, label, seed, steps).trace, rule_of(rule))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=200)
    seeds = parser.parse_args().seeds
    sudoku, unsolvable = generate("sudoku", 1, givens=50), generate("random", 1, ratio=6)
    formulas = generate("random", 1, variables=20, satisfiable=True), unsolvable, sudoku

    cases = list(product(formulas, COINS, (0.2, 0.5), (100, 3000), range(seeds)))
    accused = sum(
        not verdict(formula, coin.format(share), coin.format(share), seed, steps).legal
        for seed, (formula, coin, share, steps, _) in enumerate(cases)
    )
    print(f"Correct solvers accused: {accused} of {len(cases):,}", flush=True)

    for formula, coin, steps in product((unsolvable, sudoku), COINS, (100, 300, 1000)):
        verdicts = [
            verdict(formula, coin.format(0.8), coin.format(0.2), s, steps) for s in range(20)
        ]
        caught, short = sum(not v.legal for v in verdicts), sum(v.is_too_short for v in verdicts)
        print(f"{coin.format(0.2)} reversed, {formula.name}, {steps} steps: ", end="")
        print(f"{caught} of 20 caught, {short} too short", flush=True)

    for label in "gsat", "walksat:noise=0.9", "textbook-walksat:noise=0.9", "weight:restart=200":
        run, began = recorded(sudoku, label, 1, 100_000), time.process_time()
        check(run.trace, rule_of(label))
        print(f"{label}: {run.steps:,} steps in {time.process_time() - began:.2f} s")


if __name__ == "__main__":
    main()
