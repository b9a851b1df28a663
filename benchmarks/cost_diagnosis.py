"""What the diagnosis answers on formulas with soft clauses, and whether its cures hold.

    python -m benchmarks.cost_diagnosis FILE...

Each file is searched by three algorithms at their defaults, and every run is diagnosed.
"""

import sys
import time
from collections import Counter
from itertools import product
from statistics import median

import sls
from benchmarks.diagnosis import FRESH_RUNS, FRESH_SEED
from sls.diagnosis.remedies import Remedy

ALGORITHMS, STEPS = ("spb", "walksat", "gsat"), 100_000


def holds(cure: Remedy) -> bool:
    """Whether it reaches its target with half of the fresh seeds."""
    solved = sum(cure.attempt(FRESH_SEED + place).solved for place in range(FRESH_RUNS))
    return 2 * solved >= FRESH_RUNS


def main() -> None:
    answers, cures, seconds = Counter[tuple[str, str]](), Counter[bool](), []
    print("file", "algorithm", "best", "optimum", "answer", "offered", "holds", "seconds", sep="\t")
    for file, algorithm in product(sys.argv[1:], ALGORITHMS):
        run = sls.Run(sls.read(file), algorithm)
        run.advance(STEPS)
        began, diagnosis = time.perf_counter(), run.diagnose()
        cause = diagnosis.cause
        seconds.append(time.perf_counter() - began)
        answer = "never feasible, " * (run.best_cost is None) + cause.name
        answer += ", but a better cost" * bool(cause.better)
        answers[algorithm, answer] += 1
        held = holds(cause.cure) if cause.cure else None
        cures.update([] if held is None else [held])
        offered = min((each.best_trial.best.cost for each in cause.offers), default=None)
        row = run.best_cost, diagnosis.optimum_so_far, answer, offered, held, f"{seconds[-1]:.1f}"
        print(run.formula.name, algorithm, *row, sep="\t", flush=True)
    for (algorithm, answer), count in sorted(answers.items()):
        print(f"{algorithm}: {answer}: {count}")
    print(f"Cures that hold: {cures[True]} of {cures.total()}")
    print(f"Seconds: median {median(seconds):.1f}, most {max(seconds):.1f}")


if __name__ == "__main__":
    main()
