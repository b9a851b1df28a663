"""Median run lengths beside the original programs': the same search takes as many steps."""

import argparse
import statistics
from pathlib import Path

import sls
from benchmarks import peers

ALGORITHMS = ["gsat-tabu", "adaptnovelty+", "ddfw", "sparrow", "ccanr", "tassat"]


def our_lengths(
    formula: sls.Formula, algorithm: str, counts: str, options: argparse.Namespace
) -> list[int]:
    lengths = []
    for seed in range(options.runs):
        run = sls.Run(formula, algorithm, seed, record=False)
        while run.can_advance and getattr(run, counts) < options.limit:
            run.advance(options.limit - getattr(run, counts))
        lengths.append(getattr(run, counts))
    return lengths


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    peers.add_options(parser)
    parser.add_argument("-a", "--algorithm", action="append", choices=ALGORITHMS)
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--limit", type=int, default=500_000, help="where a run is cut off")
    parser.add_argument("files", nargs="+", type=Path, help="formulas without unit clauses")
    options = parser.parse_args()

    print("| file | algorithm | counts | our median | the peer's | ratio |")
    print("|---|---|---|--:|--:|--:|")
    for formula in map(sls.read, options.files):
        for algorithm in options.algorithm or ALGORITHMS:
            for peer in peers.peers_of(algorithm, options):
                with peers.as_file(formula) as file:
                    lengths = peer.lengths(file, algorithm, options.limit, options.runs)
                theirs = statistics.median(lengths)
                ours = statistics.median(our_lengths(formula, algorithm, peer.counts, options))
                ratio = "cut off" if max(ours, theirs) >= options.limit else f"{ours / theirs:.2f}"
                figures = f"{peer.counts} | {ours:,.0f} | {theirs:,.0f} | {ratio}"
                print(f"| {formula.name} | {algorithm} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
