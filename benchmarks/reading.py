"""The time to read a large formula with groups, as a multiple of the time without them."""

import argparse
import statistics
import time

import sls
from sls.formats import dimacs
from sls.generators import generate


def texts(clauses: int, groups: int) -> dict[str, bytes]:
    formula = generate("random", variables=clauses // 4, ratio=4)
    lines = dimacs.write(formula).splitlines(keepends=True)[-clauses:]
    size, counts = clauses // groups, f"{formula.variables} {clauses}"
    named = (
        f"c cover nurse{at // size // 100} day{at // size % 100}\n" * (at % size == 0) + line
        for at, line in enumerate(lines)
    )
    numbered = (f"{{{at // size + 1}}} {line}" for at, line in enumerate(lines))
    return {
        "no groups": "".join([f"p cnf {counts}\n", *lines]).encode(),
        "comments": "".join([f"p cnf {counts}\n", *named]).encode(),
        "group CNF": "".join([f"p gcnf {counts} {groups}\n", *numbered]).encode(),
    }


def seconds_to_read(text: bytes) -> float:
    began = time.perf_counter()
    sls.parse(text)
    return time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clauses", type=int, default=1_000_000)
    parser.add_argument("--groups", type=int, default=100_000)
    parser.add_argument("--repeats", type=int, default=11)
    options = parser.parse_args()
    files = texts(options.clauses, options.groups)
    rounds = [list(map(seconds_to_read, files.values())) for _ in range(options.repeats)]
    print("| Groups from | Seconds | Ratio |\n|---|--:|--:|")
    for place, name in enumerate(files):
        seconds = statistics.median(times[place] for times in rounds)
        ratio = statistics.median(times[place] / times[0] for times in rounds)
        print(f"| {name} | {seconds:.2f} | {ratio:.2f} |")


if __name__ == "__main__":
    main()
