"""Trace memory, seeking, reading, and how the costs grow with the steps and the formula."""

import argparse
import lzma
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from pysat.formula import CNF

import sls
from sls.algorithms import ALGORITHMS
from sls.algorithms.island import find_island
from sls.generators import generate

SLOW_STEPS = {"anc": 200_000, "half": 200_000, "cmcf": 1_000_000}  # their steps cost more
SLOW_STEPS |= dict.fromkeys(("ddfw", "sparrow", "ccanr", "tassat"), 1_000_000)


def seconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def recorded(formula: sls.Formula, algorithm: str, steps: int) -> sls.Run:
    run = sls.Run(formula, algorithm)
    run.advance(steps)
    return run


def seek_times(run: sls.Run) -> list[float]:
    run.at(0)
    steps = np.random.default_rng(1).integers(run.steps, size=60).tolist()
    return [1000 * seconds(lambda step=step: run.at(step)) for step in steps]  # type: ignore[misc]


def memory_and_seeking(steps: int) -> None:
    print(
        "| algorithm | steps | bytes a step | median seek, ms | slowest seek, ms |\n"
        "|---|--:|--:|--:|--:|"
    )
    formula = generate("random", variables=5000, ratio=4.5)
    for key in ALGORITHMS:
        run = recorded(formula, key, min(steps, SLOW_STEPS.get(key, steps)))
        times = seek_times(run)
        size = run.trace.nbytes / run.steps
        print(f"| {key} | {run.steps:,} | {size:.1f} | {np.median(times):.0f} | {max(times):.0f} |")


def growth() -> None:
    print("\n| algorithm | 10 × steps: time | memory | 10 × formula, same steps: time | memory |")
    print("|---|--:|--:|--:|--:|")
    small, large = (generate("random", variables=size, ratio=4.5) for size in (5000, 50_000))
    for key in ("gsat", "walksat", "paws", "saps"):
        base, *others = (
            recorded(formula, key, steps)
            for formula, steps in ((small, 10**6), (small, 10**7), (large, 10**6))
        )
        ratios = (
            f"{run.seconds / base.seconds:.1f} | {run.trace.nbytes / base.trace.nbytes:.1f}"
            for run in others
        )
        print(f"| {key} | {' | '.join(ratios)} |")


def added_clauses() -> None:
    print(
        "\n| added clauses | µs a step | clauses that a flip visits | ns a visit |\n"
        "|--:|--:|--:|--:|"
    )
    formula = generate("random", variables=1000, ratio=4.5)
    run = sls.Run(formula, "anc")
    for target in (1000, 10_000, 100_000):
        while run.at(run.steps).clause_count - formula.clause_count < target:
            run.advance(max(20, target // 100))
        visits = len(run.at(run.steps).literals) / formula.variables
        cost = seconds(lambda: run.advance(500)) / 500
        print(f"| {target:,} | {cost * 1e6:.1f} | {visits:.0f} | {cost * 1e9 / visits:.1f} |")


def reading(instances: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "g250.29.cnf")
        path.write_bytes(lzma.decompress((instances / "colouring/g250.29.cnf.xz").read_bytes()))
        pairs = [
            (seconds(lambda: sls.read(path)), seconds(lambda: CNF(from_file=str(path))))
            for _ in range(5)
        ]
        formula = sls.read(path)
    ours, theirs = np.median(pairs, axis=0)
    print(f"\nReading g250.29: {ours:.2f} s, PySAT {theirs:.2f} s, ratio {theirs / ours:.1f}")
    print(f"Indexing it and finding its island: {seconds(lambda: find_island(formula, 1)):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=Path, help="the folder of public instances")
    parser.add_argument("--steps", type=int, default=10_000_000)
    options = parser.parse_args()
    memory_and_seeking(options.steps)
    growth()
    added_clauses()
    if options.instances:
        reading(options.instances)


if __name__ == "__main__":
    main()
