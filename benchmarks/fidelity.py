"""Median run lengths beside the original programs': the same search takes as many steps."""

import argparse
import statistics
from collections.abc import Sequence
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


def side_by_side(ours: Sequence[float], theirs: Sequence[float], limit: int) -> str:
    mine, peers_own = statistics.median(ours), statistics.median(theirs)
    ratio = "cut off" if max(mine, peers_own) >= limit else f"{mine / peers_own:.2f}"
    ended = (f"{statistics.fmean(n < limit for n in runs):.1%}" for runs in (ours, theirs))
    return f"{mine:,.0f} | {peers_own:,.0f} | {ratio} | {' / '.join(ended)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    peers.add_options(parser)
    parser.add_argument("-a", "--algorithm", action="append", choices=ALGORITHMS)
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--limit", type=int, default=500_000, help="where a run is cut off")
    parser.add_argument("files", nargs="+", type=Path, help="formulas without unit clauses")
    options = parser.parse_args()

    print("| file | algorithm | counts | our median | the peer's | ratio | ended in time |")
    print("|---|---|---|--:|--:|--:|--:|")
    for formula in map(sls.read, options.files):
        for algorithm in options.algorithm or ALGORITHMS:
            for peer in peers.peers_of(algorithm, options):
                with peers.as_file(formula) as file:
                    theirs = peer.lengths(file, algorithm, options.limit, options.runs)
                ours = our_lengths(formula, algorithm, peer.counts, options)
                figures = side_by_side(ours, theirs, options.limit)
                print(f"| {formula.name} | {algorithm} | {peer.counts} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
