"""How often the verdict is right, on runs whose cause is known by construction.

    python -m benchmarks.symptoms [--half tuning] [--runs 50] [--mistakes]

Each recipe builds one fault into a run, and keeps the run only if a check that shares nothing with
the rules confirms the fault. The two halves use different seeds for formulas and runs alike.
"""

import argparse
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from typing import Any, NamedTuple, TypeVar

import numpy as np
from pysat.solvers import Minisat22

from sls import Formula, Kind, Run
from sls.diagnosis.findings import STUCK, VERDICTS
from sls.generators import generate
from sls.runs.mlsls_decisions import decisions_at

Choice = TypeVar("Choice")
Named = tuple[str, dict[str, Any]]

HALVES = {"tuning": 0, "held-out": 1}

SMALL: list[Named] = [
    *(("random", {"variables": n, "satisfiable": True}) for n in (50, 100, 200)),
    ("random", {"variables": 500, "ratio": 3.9}),
    *(("one-solution", {"variables": n}) for n in (50, 100)),
    *(("colouring", {"nodes": n, "degree": 4.5}) for n in (40, 100)),
    ("colouring", {"nodes": 50, "degree": 13, "colours": 5}),
    *(("all-interval", {"notes": n}) for n in (7, 8)),
    *(("blocks", {"blocks": n}) for n in (4, 5)),
    ("queens", {"size": 12}),
    ("factoring", {"bits": 8}),
    ("parity", {"bits": 6}),
]
LARGE: list[Named] = [
    *(("random", {"variables": n, "ratio": 3.6}) for n in (2000, 5000, 20000)),
    ("random", {"variables": 3000, "ratio": 14, "length": 5}),
    ("colouring", {"nodes": 400, "degree": 5, "colours": 5}),
    ("queens", {"size": 30}),
]
LOOSE: list[Named] = [
    *(("random", {"variables": n, "ratio": 2.5}) for n in (60, 300)),
    ("colouring", {"nodes": 40, "degree": 3, "colours": 4}),
]
IMPOSSIBLE: list[Named] = [
    *(("pigeonhole", {"holes": n}) for n in (2, 3, 4, 6)),
    *(("random", {"variables": n, "ratio": 8}) for n in (10, 20, 50, 100)),
    ("queens", {"size": 3}),
]
SOUND = ("paws", "saps", "probsat", "walksat", "novelty+", "anc", "weight", "pawsi", "mlsls")
NOISY: list[Named] = [
    *(("walksat", {"noise": noise}) for noise in (0.85, 1)),
    *(("gsat", {"walk": walk, "restart": 0}) for walk in (0.8, 0.95)),
    *(("annealing", {"hot": heat, "cold": heat}) for heat in (0.6, 1.5)),
    ("novelty+", {"walk": 0.8}),
    ("probsat", {"cb": 1.1}),
]
GREEDY: list[Named] = [("gsat", {"restart": 0}), ("annealing", {"hot": 0.02, "cold": 0.02})]


class Draw:
    """The random choices for one run."""

    def __init__(self, seed: int) -> None:
        self.seed, self.random = seed, np.random.default_rng(seed)
        self.steps = self.one_of([5_000, 20_000, 50_000])

    def one_of(self, options: Sequence[Choice]) -> Choice:
        return options[int(self.random.integers(len(options)))]

    def formula(self, families: list[Named]) -> Formula:
        family, parameters = self.one_of(families)
        return generate(family, self.seed, **parameters)

    def run(self, formula: Formula, algorithm: str, steps: int = 0, **settings: Any) -> Run:
        run = Run(formula, algorithm, self.seed, **settings)
        run.advance(steps or self.steps)
        return run

    def cut(self, run: Run, earliest: float, latest: float) -> Run | None:
        """A run that is known to end in a solution, stopped some of the way there."""
        steps = int(run.steps * self.random.uniform(earliest, latest))
        return run.fork(steps) if run.status == "satisfiable" and steps >= 100 else None

    def is_to_blame(self, faulty: Run, algorithm: str, **settings: Any) -> bool:
        """Whether a run failed where the same without its fault needs a third of the steps."""
        control = self.run(faulty.formula, algorithm, self.steps // 3, **settings)
        return faulty.status == "unknown" and control.status == "satisfiable"


def solved(draw: Draw) -> Run | None:
    run = draw.run(draw.formula(SMALL), draw.one_of(SOUND))
    return run if run.status == "satisfiable" else None


def descending(draw: Draw) -> Run | None:
    algorithm = draw.one_of(["paws", "probsat", "walksat", "novelty+", "annealing"])
    return draw.cut(draw.run(draw.formula(LARGE), algorithm, 1_000_000), 0.05, 0.3)


def nearly_there(draw: Draw) -> Run | None:
    return draw.cut(draw.run(draw.formula(SMALL), draw.one_of(SOUND)), 0.5, 0.95)


def cornered(draw: Draw) -> Run | None:
    run, cells = _greedy(draw, 30)
    return run if cells and len(cells) < 30 else None


def adrift(draw: Draw) -> Run | None:
    run, cells = _greedy(draw, 500)
    return run if len(cells) >= 500 and len(set(cells.values())) == 1 else None


def _greedy(draw: Draw, most: int) -> tuple[Run, dict[bytes, int]]:
    """A run that takes no needless step up, and the cells open to it since its midpoint."""
    algorithm, settings = draw.one_of(GREEDY)
    run = draw.run(draw.formula(SMALL), algorithm, **settings)
    if run.status != "unknown":
        return run, {}
    start = run.at(run.steps // 2)
    cells, queue = {start.cell.tobytes(): start.unsat}, [start.cell]
    for cell in queue:
        unsat = _neighbours_unsat(run.formula, cell)
        level = unsat.min() if algorithm == "gsat" else cells[cell.tobytes()]
        for variable in np.flatnonzero(unsat <= level):
            other = cell.copy()
            other[variable + 1] ^= 1
            if other.tobytes() not in cells:
                cells[other.tobytes()] = int(unsat[variable])
                queue.append(other)
        if len(cells) >= most:
            break
    return run, cells


def _neighbours_unsat(formula: Formula, cell: Any) -> Any:
    neighbours = cell[:, None] ^ np.eye(len(cell), dtype=np.uint8)[:, 1:]
    true = neighbours[np.abs(formula.literals)] == (formula.literals > 0)[:, None]
    return (~np.logical_or.reduceat(true, formula.offsets[:-1])).sum(axis=0)


def outnumbered(draw: Draw) -> Run | None:
    """A few hubs must be true, but each that is breaks a clause for half its many followers."""
    if draw.random.random() < 0.5:
        formula = generate("asymmetric-colouring", draw.seed, nodes=draw.one_of([40, 50, 70]))
    else:
        base = draw.formula(LOOSE)
        clauses, numbers = list(base.clauses), count(base.variables + 1)
        for hub in list(islice(numbers, draw.one_of([1, 2, 4]))):
            followers = islice(numbers, draw.one_of([25, 40]))
            clauses += [[hub], *([-hub, follower] for follower in followers)]
        formula = Formula(clauses, name=f"Hubs on {base.name}")
    run = draw.run(formula, "gsat", restart=draw.one_of([0, 500, None]))
    return run if draw.is_to_blame(run, "paws") else None


def noisy(draw: Draw) -> Run | None:
    algorithm, settings = draw.one_of(NOISY)
    run = draw.run(draw.formula(SMALL), algorithm, **settings)
    calm = {"gsat": {"walk": 0.4, "restart": 0}, "annealing": {"hot": 0.25, "cold": 0.25}}
    return run if draw.is_to_blame(run, algorithm, **calm.get(algorithm, {})) else None


def impatient(draw: Draw) -> Run | None:
    """A try gets 0.3 to 1.5 times the steps that steepest descent needs to reach a minimum."""
    formula = draw.formula(SMALL + LARGE[:1])
    descent = Run(formula, "gsat", draw.seed)
    descent.advance(until=Kind.LOCAL_MINIMUM)
    algorithm = draw.one_of(["gsat", "walksat", "paws", "novelty+", "probsat", "saps"])
    restart = max(int(descent.steps * draw.random.uniform(0.3, 1.5)), 3)
    run = draw.run(formula, algorithm, restart=restart)
    return run if draw.is_to_blame(run, algorithm) else None


def marooned(draw: Draw) -> Run | None:
    formula = draw.formula([*SMALL, ("asymmetric-colouring", {})])
    run = draw.run(formula, "pawsi", p1=draw.one_of([0, 0.1]), p2=1)
    return run if draw.is_to_blame(run, "paws") else None


def frozen(draw: Draw) -> Run | None:
    """One long round, with values frozen that no solution has."""
    run = draw.run(draw.formula(SMALL), "mlsls", level=draw.one_of([2, 4, 8]))
    trail = decisions_at(run.at(run.steps))
    if not (trail and trail.is_frozen and _is_satisfiable(run.formula)):
        return None
    return None if _is_satisfiable(run.formula, trail.literals) else run


def frozen_right(draw: Draw) -> Run | None:
    """The same with values that some solution has: the hardest case for `frozen_wrong`."""
    run = draw.run(draw.formula(SMALL), "mlsls", level=draw.one_of([2, 4, 8]))
    return draw.cut(run, 0.5, 0.95)


def impossible(draw: Draw) -> Run | None:
    formula = draw.formula(IMPOSSIBLE)
    return None if _is_satisfiable(formula) else draw.run(formula, draw.one_of(SOUND))


def _is_satisfiable(formula: Formula, literals: Sequence[int] = ()) -> bool:
    """Local search goes first: large random formulas are beyond the complete solver."""
    run = Run(Formula([*formula.clauses, *([literal] for literal in literals)]), record=False)
    run.advance(50_000)
    if run.status == "satisfiable":
        return True
    with Minisat22(bootstrap_with=formula.clauses) as solver:
        return bool(solver.solve(literals))


class Recipe(NamedTuple):
    build: Callable[[Draw], Run | None]
    right: tuple[str, ...]  # the verdicts that count as right
    healthy: bool = False


RECIPES = {
    "solved": Recipe(solved, ("solved",), healthy=True),
    "progressing": Recipe(descending, ("progressing",), healthy=True),
    "no fault": Recipe(nearly_there, ("unclear", "progressing"), healthy=True),
    "circling": Recipe(cornered, ("circling",)),
    "plateau": Recipe(adrift, ("plateau",)),
    "outvoted": Recipe(outnumbered, ("outvoted",)),
    "too_noisy": Recipe(noisy, ("too_noisy",)),
    "restarts_too_soon": Recipe(impatient, ("restarts_too_soon",)),
    "island_trapped": Recipe(marooned, ("island_trapped",)),
    "frozen_wrong": Recipe(frozen, ("frozen_wrong",)),
    "unsatisfiable": Recipe(impossible, ("unsatisfiable",)),
    "no fault, frozen": Recipe(frozen_right, ("unclear", "progressing"), healthy=True),
}


def runs_of(cause: str, half: str) -> Iterator[Run]:
    first = 100_000 * list(RECIPES).index(cause) + HALVES[half]
    return filter(None, (RECIPES[cause].build(Draw(seed)) for seed in count(first, 2)))


def seconds_for_a_million_steps() -> Iterator[str]:
    for variables, algorithm in ((250, "gsat"), (250, "paws"), (5000, "walksat"), (10**5, "saps")):
        run = Run(generate("random", variables=variables, ratio=5), algorithm)
        run.advance(1_000_000)
        began = time.perf_counter()
        diagnosis = run.diagnose()
        diagnosis.summary()
        seconds = time.perf_counter() - began
        yield f"{algorithm}, {variables:,} variables: {diagnosis.verdict} in {seconds:.2f} s"


def report(table: dict[str, Counter[str]]) -> Iterator[str]:
    yield f"| Cause | {' | '.join(VERDICTS)} |"
    yield "|---" * (len(VERDICTS) + 1) + "|"
    for cause, row in table.items():
        yield f"| {cause} | {' | '.join(str(row[verdict] or '') for verdict in VERDICTS)} |"
    right = sum(row[verdict] for cause, row in table.items() for verdict in RECIPES[cause].right)
    yield f"\nRight: {_share(right, sum(row.total() for row in table.values()))}"
    healthy = sum((row for cause, row in table.items() if RECIPES[cause].healthy), Counter[str]())
    alarms = sum(healthy[verdict] for verdict in STUCK)
    yield f"Healthy runs called stuck: {_share(alarms, healthy.total())}"
    yield f"Of those not yet solved: {_share(alarms, healthy.total() - healthy['solved'])}"


def _share(part: int, whole: int) -> str:
    return f"{part} of {whole} ({part / max(whole, 1):.1%})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--half", choices=HALVES, default="held-out")
    parser.add_argument("--runs", type=int, default=50, help="for each cause")
    parser.add_argument("--causes", nargs="+", choices=RECIPES, default=list(RECIPES))
    parser.add_argument("--mistakes", action="store_true", help="print each wrong verdict")
    arguments = parser.parse_args()

    table: dict[str, Counter[str]] = defaultdict(Counter)
    proved_by_trace = 0
    for cause in arguments.causes:
        for run in islice(runs_of(cause, arguments.half), arguments.runs):
            diagnosis = run.diagnose()
            if cause == "unsatisfiable":
                proved_by_trace += diagnosis.verdict == cause
                diagnosis.find_truth()
            table[cause][diagnosis.verdict] += 1
            if arguments.mistakes and diagnosis.verdict not in RECIPES[cause].right:
                print(f"{cause}: {run}\n  {diagnosis.sentence}")
    print(*report(table), sep="\n")
    print(f"Unsatisfiable by the trace alone: {proved_by_trace}; the rest need ground truth")
    print(*seconds_for_a_million_steps(), sep="\n")


if __name__ == "__main__":
    main()
