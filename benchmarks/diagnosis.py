"""How often a real stuck run gets a cure that holds, and a healthy one is left alone.

    python -m benchmarks.diagnosis FILE... [--budget 25]

Each file is searched by six sound algorithms at their defaults. A run that ends unsolved is stuck.
One that solves is healthy, and is diagnosed as it was half way. No run is chosen by its diagnosis.
"""

import argparse
import time
from collections import Counter
from collections.abc import Iterator
from itertools import product
from statistics import median
from typing import NamedTuple

import sls
from sls import Formula, Run
from sls.diagnosis import Cause
from sls.diagnosis.diagnosis import SECONDS
from sls.diagnosis.ladder import OTHER_ALGORITHMS
from sls.diagnosis.remedies import Remedy

SOUND = ("walksat", "saps", "novelty+", "paws", "probsat", "gsat")
SEEDS, STEPS, MIN_STEPS, PER_FILE = (1, 2, 3), 300_000, 100, 4
FRESH_SEED, FRESH_RUNS = 1001, 10
HARMLESS = ("unlucky", "too_few_steps")


class Outcome(NamedTuple):
    cause: Cause
    seconds: float
    holds: bool  # whether its cure solves half of the fresh seeds


def runs_on(formula: Formula, place: int) -> tuple[list[Run], list[Run]]:
    """The first stuck runs and the first healthy ones. Each file begins with another algorithm."""
    first = place % len(SOUND)
    stuck, healthy = list[Run](), list[Run]()
    for seed, algorithm in product(SEEDS, SOUND[first:] + SOUND[:first]):
        run = Run(formula, algorithm, seed)
        run.advance(STEPS)
        if run.status == "unknown":
            stuck.append(run)
        elif run.steps >= MIN_STEPS:
            healthy.append(run.fork(run.steps // 2))
        is_hopeless = len(stuck) >= len(SOUND) and not healthy
        if len(stuck) >= PER_FILE and (len(healthy) >= PER_FILE or is_hopeless):
            break
    return stuck[:PER_FILE], healthy[:PER_FILE]


def holds(cure: Remedy) -> bool:
    """Whether it solves half of the fresh seeds. A batch verifies each against the original."""
    half, solved = FRESH_RUNS // 2, 0
    for seed in (FRESH_SEED, FRESH_SEED + half):
        if solved < half:
            rows = sls.compare(cure.formula, cure.algorithm, half, seed, max_steps=cure.steps)
            solved += (rows.status == "satisfiable").sum()
    return bool(solved >= half)


def outcome_of(run: Run, budget: float, is_stuck: bool) -> Outcome:
    began = time.perf_counter()
    cause = run.diagnose().find_cause(budget)
    seconds = time.perf_counter() - began
    held = bool(is_stuck and cause.cure and holds(cause.cure))
    cure = f"{cause.cure.title}, {cause.cure.score}" if cause.cure else "-"
    afresh = (", holds" if held else ", DOES NOT HOLD") * bool(cause.cure and is_stuck)
    kind = "stuck" if is_stuck else "healthy"
    print(f"{kind} {run}: {cause.name} ({cure}{afresh}) {seconds:.1f} s", flush=True)
    return Outcome(cause, seconds, held)


def report(stuck: list[Outcome], healthy: list[Outcome]) -> Iterator[str]:
    named = [outcome for outcome in stuck if outcome.cause.cure]
    held = sum(outcome.holds for outcome in named)
    yield f"Stuck runs with a cure that solves half of the fresh seeds: {_share(held, len(stuck))}"
    yield f"Of the cures named: {_share(held, len(named))}"
    alarms = sum(outcome.cause.name not in HARMLESS for outcome in healthy)
    yield f"Healthy runs given a fault, or no cure: {_share(alarms, len(healthy))}"
    lucky = sum(o.cause.name in HARMLESS and "count on luck" in o.cause.sentence for o in healthy)
    yield f"Healthy runs that only their own seed shows to be so: {_share(lucky, len(healthy))}"
    for kind, outcomes in (("stuck", stuck), ("healthy", healthy)):
        if outcomes:
            causes, seconds, _ = zip(*outcomes, strict=True)
            yield f"Causes of {kind} runs: {dict(Counter(c.name for c in causes).most_common())}"
            yield f"  Seconds: median {median(seconds):.1f}, most {max(seconds):.1f}"


def _share(part: int, whole: int) -> str:
    return f"{part} of {whole} ({part / max(whole, 1):.1%})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--budget", type=float, default=SECONDS, help="seconds for a diagnosis")
    arguments = parser.parse_args()
    for algorithm in (*SOUND, *OTHER_ALGORITHMS):  # so that no diagnosis waits for the compiler
        Run(Formula([[1, 2]]), algorithm).at(0)

    stuck, healthy = [], []
    for place, file in enumerate(sorted(arguments.files)):
        stuck_runs, healthy_runs = runs_on(sls.read(file), place)
        stuck += [outcome_of(run, arguments.budget, is_stuck=True) for run in stuck_runs]
        healthy += [outcome_of(run, arguments.budget, is_stuck=False) for run in healthy_runs]
    print(*report(stuck, healthy), sep="\n")


if __name__ == "__main__":
    main()
