"""Steps a second while recording, beside UBCSAT and probSAT recording nothing."""

import argparse
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from pysat.solvers import Solver

import sls
from sls.formats import dimacs
from sls.generators import generate

ALGORITHMS = ["gsat", "walksat", "novelty+", "saps", "paws", "probsat"]


def formulas(instances: Path | None) -> list[sls.Formula]:
    """Formulas that stay unsolved: random 3-SAT just past the threshold, and two public files."""
    found = [generate("random", variables=size, ratio=4.5) for size in (250, 5000, 100_000)]
    for formula in found:
        formula.name = f"3-SAT, {formula.variables:,}"
    if instances:
        found.append(sls.read(instances / "colouring/g125.17.cnf.xz"))
        found.append(without_solutions(sls.read(instances / "planning/logistics.d.cnf.xz")))
    return found


def without_solutions(formula: sls.Formula) -> sls.Formula:
    """With one more unit clause, which denies something that holds in every solution."""
    with Solver(bootstrap_with=formula.clauses) as solver:
        solver.solve()
        model = solver.get_model()
        unforced = (lit for lit in model[len(model) // 2 :] if solver.propagate([-lit])[1])
        denied = next(literal for literal in unforced if not solver.solve([-literal]))
    return sls.Formula([*formula.clauses, [-denied]], name=formula.name)


def our_rate(formula: sls.Formula, algorithm: str, steps: int, seed: int) -> float:
    run = sls.Run(formula, algorithm, seed, restart=0)
    began = time.process_time()
    run.advance(steps)
    if run.status != "unknown":
        raise SystemExit(f"{algorithm} solved {formula.name}, so its rate would mislead.")
    return steps / (time.process_time() - began)


def ubcsat_rate(program: Path, file: Path, algorithm: str, steps: int, seed: int) -> float:
    options = f"-alg {algorithm} -cutoff {steps} -seed {seed} -r out null"
    output = _output([str(program), "-i", str(file), *options.split()])
    return _figure(r"FlipsPerSecond = ([\d.]+)", output)


def probsat_rate(program: Path, file: Path, _algorithm: str, steps: int, seed: int) -> float:
    output = _output([str(program), "--runs", "1", "--maxflips", str(steps), str(file), str(seed)])
    return _figure(r"flips/sec\s*:\s*([\d.]+)", output)


def _output(command: list[str]) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def _figure(pattern: str, output: str) -> float:
    match = re.search(pattern, output)
    if match is None:
        raise SystemExit(f"The peer printed no rate:\n{output}")
    return float(match[1])


def steps_for(formula: sls.Formula, algorithm: str, steps: int) -> int:
    """UBCSAT's greedy steps grow with the formula, so both sides take fewer on the largest."""
    scans = algorithm in ("gsat", "saps", "paws") and formula.variables > 10_000
    return steps // 10 if scans else steps


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ubcsat", type=Path, help="UBCSAT's program, from its beta branch")
    parser.add_argument("--probsat", type=Path, help="probSAT's program")
    parser.add_argument("--instances", type=Path, help="the folder of public instances")
    parser.add_argument("--steps", type=int, default=3_000_000)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("algorithms", nargs="*", default=ALGORITHMS)
    options = parser.parse_args()

    ratios = []
    print("| formula | algorithm | ours, million steps/s | peer | ratio |\n|---|---|--:|--:|--:|")
    for formula in formulas(options.instances):
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "formula.cnf")
            file.write_text(dimacs.write(sls.Formula(formula.clauses)))
            for algorithm in options.algorithms:
                is_probsat = algorithm == "probsat"
                program = options.probsat if is_probsat else options.ubcsat
                peer_rate = probsat_rate if is_probsat else ubcsat_rate
                steps = steps_for(formula, algorithm, options.steps)
                ours, theirs = [], []
                for seed in range(1, options.rounds + 1):
                    ours.append(our_rate(formula, algorithm, steps, seed))
                    if program:
                        theirs.append(peer_rate(program, file, algorithm, steps, seed))
                rate = statistics.median(ours)
                row = f"| {formula.name} | {algorithm} | {rate / 1e6:.2f} |"
                if theirs:
                    ratios.append(rate / statistics.median(theirs))
                    row += f" {statistics.median(theirs) / 1e6:.3f} | {ratios[-1]:.2f} |"
                print(row, flush=True)
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(f"\nGeometric mean {mean:.2f}, lowest {min(ratios):.2f}")


if __name__ == "__main__":
    main()
