"""Runs a second in a batch, with one job and with several."""

import argparse
import statistics
import time

import sample_instances
import sls

CASES = [  # a sample, an algorithm and a cutoff: from long runs to those that are mostly set-up
    ("pigeonhole", "walksat", 1_000_000),
    ("parity", "paws", 200_000),
    ("one-solution-200", "anc", 1_000_000),
    ("pigeonhole", "walksat", 10_000),
    ("random-100", "paws", 1_000_000),
]


def rate(sample: str, algorithm: str, cutoff: int, runs: int, jobs: int) -> float:
    formula, began = sample_instances.load(sample), time.perf_counter()
    sls.compare(formula, algorithm, runs, max_steps=cutoff, jobs=jobs)
    return runs / (time.perf_counter() - began)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--seconds", type=float, default=2, help="of each batch on one thread")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    print(f"| Sample | Algorithm | Cutoff | Runs a second, 1 job | {options.jobs} jobs | Ratio |")
    print("|---|---|--:|--:|--:|--:|")
    for case in CASES:
        rate(*case, runs=1, jobs=1)  # compiles
        runs = max(round(options.seconds * rate(*case, runs=10, jobs=1)), 10)
        pairs = [
            (rate(*case, runs, 1), rate(*case, runs, options.jobs)) for _ in range(options.repeats)
        ]
        one, many = map(statistics.median, zip(*pairs, strict=True))
        sample, algorithm, cutoff = case
        print(f"| `{sample}` | `{algorithm}` | {cutoff:,} ", end="")
        print(f"| {one:,.1f} | {many:,.1f} | {many / one:.2f} |")


if __name__ == "__main__":
    main()
