"""Small formulas to start from, all made by the generators.

`python -m sample_instances` writes their files again.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from sls.formats import reader
from sls.model.checks import look_up
from sls.model.formula import Formula


@dataclass(frozen=True, eq=False)
class Sample:
    """A formula's place in the menu, and the recipe for its file."""

    key: str
    title: str
    family: str
    parameters: Mapping[str, Any] = field(default_factory=dict)
    seed: int = 1
    suffix: str = ".cnf"

    @property
    def path(self) -> Path:
        return Path(__file__).with_name(self.key + self.suffix)


def _one_solution(variables: int) -> Sample:
    title = f"One solution, {variables} variables"
    return Sample(f"one-solution-{variables}", title, "one-solution", {"variables": variables})


def _random(variables: int) -> Sample:
    parameters = {"variables": variables, "satisfiable": True}
    return Sample(f"random-{variables}", f"Random, {variables} variables", "random", parameters)


SAMPLES: dict[str, Sample] = {
    sample.key: sample
    for sample in (
        Sample(
            "four-variables",
            "Four variables",
            "random",
            {"variables": 4, "ratio": 2.5, "shorter": 0.5, "satisfiable": True},
            # The first seed with one solution, a strict local minimum and no subsumed clause.
            seed=752,
        ),
        *map(_one_solution, (50, 100, 200)),
        *map(_random, (20, 100, 250)),
        Sample("colouring", "Colouring, 20 nodes", "colouring", {"nodes": 20, "degree": 3.6}),
        Sample("asymmetric-colouring", "Asymmetric colouring, 50 nodes", "asymmetric-colouring"),
        Sample("queens", "Queens, 8 by 8", "queens", {"size": 8}),
        Sample("all-interval", "All-interval series, 8 notes", "all-interval", {"notes": 8}),
        Sample("factoring", "Factoring 143", "factoring", {"number": 143}),
        Sample("parity", "Parity learning, 8 bits", "parity", {"bits": 8}),
        Sample("blocks", "Blocks world, 4 blocks", "blocks", {"blocks": 4}),
        Sample("pigeonhole", "Pigeonhole, 5 pigeons in 4 holes", "pigeonhole", {"holes": 4}),
        Sample("sudoku", "Sudoku, 36 givens", "sudoku", {"givens": 36}),
        Sample("roster", "Roster, 8 nurses", "roster", {"away": 2}),
        Sample("roster-course", "Roster, 3 nurses on a course", "roster", {"away": 3}),
        Sample("talks", "Six talks, with costs", "talks", suffix=".wcnf"),
        Sample("roster-wishes", "Roster with wishes", "roster", {"wishes": 2}, suffix=".wcnf"),
    )
}


def load(key: str) -> Formula:
    """A sample's formula, named by its title. All callers share it, so leave it unchanged."""
    return _read(look_up(SAMPLES, key, "sample"))


@cache
def _read(sample: Sample) -> Formula:
    return reader.parse(sample.path.read_bytes(), sample.title)
