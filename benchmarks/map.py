"""What a map costs: an exact one in seconds, and a sampled one beside the runs that it shows."""

import statistics
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from itertools import product

import sls
from sls.generators import generate
from sls.maps import sentences
from sls.maps.surveying import survey

REPEATS, RUNS, STEPS = 5, 20, 100_000


def seconds(work: Callable[[], object]) -> float:
    """Of the processor, over all threads, so that neither more cores nor a busy machine count."""
    began = time.process_time()
    work()
    return time.process_time() - began


def exact_map(formula: sls.Formula) -> object:
    space = sls.landscape(formula)
    return space.graph(), space.karnaugh.values, space.plateau_sentence, space.karnaugh_sentence


def only_runs(formula: sls.Formula, algorithm: str) -> None:
    for seed in range(1, RUNS + 1):
        sls.Run(formula, algorithm, seed, record=False).advance(STEPS)


def sampled_map(formula: sls.Formula, algorithm: str, steps: int = STEPS) -> object:
    found = survey(formula, [algorithm], RUNS, steps)
    assert found is not None
    return found.band(algorithm), found.valleys, found.projection, sentences.about_distances(found)


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def main() -> None:
    exact_map(generate("random", variables=16))  # compiles
    print("| Exact map | median, s | slowest, s |\n|---|--:|--:|")
    for variables in (20, 22):
        formulas = [generate("random", seed, variables=variables) for seed in range(REPEATS)]
        times = [seconds(partial(exact_map, formula)) for formula in formulas]
        print(f"| {variables} variables | {statistics.median(times):.2f} | {max(times):.2f} |")

    print("\n| Sampled map | the runs alone, s | runs and map, s | ratio |\n|---|--:|--:|--:|")
    for ratio, algorithm in product((3.7, 4.2), ("walksat", "gsat", "paws")):  # easy, and hard
        formula = generate("random", variables=5000, ratio=ratio)
        sampled_map(formula, algorithm, 100)
        works = [partial(work, formula, algorithm) for work in (only_runs, sampled_map)]
        pairs = [[seconds(work) for work in works] for _ in range(REPEATS)]
        alone, mapped = map(statistics.median, zip(*pairs, strict=True))
        print(f"| {algorithm}, m/n {ratio} | {alone:.2f} | {mapped:.2f} | {mapped / alone:.1f} |")

    print("\n| Steps a run | peak of Python's and NumPy's memory, MB |\n|--:|--:|")
    for steps in (STEPS // 10, STEPS, STEPS * 10):
        print(
            f"| {steps:,} | {peak_megabytes(partial(sampled_map, formula, 'walksat', steps)):.0f} |"
        )


if __name__ == "__main__":
    main()
