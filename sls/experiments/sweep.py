"""One parameter at several values. The best is picked on other seeds than those reported."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sls.experiments.batch import Batch, algorithm_of, label_of, setting_text
from sls.experiments.row import Row
from sls.experiments.standings import Standing, standings
from sls.model import limits
from sls.model.checks import whole_number
from sls.model.errors import InputError


@dataclass(frozen=True)
class Sweep:
    """A batch with twice the seeds: every second one only serves to pick the best value."""

    batch: Batch
    parameter: str
    lines: dict[str, dict[str, Any]]  # per swept algorithm: the value that each label stands for

    @classmethod
    def of(cls, base: Batch, parameter: str, values: Iterable[Any]) -> "Sweep":
        """Sweep each algorithm that has the parameter. The others run as they are."""
        given, labels, lines = list(values), list[str](), {}
        for label in base.algorithms:
            algorithm = algorithm_of(label)
            if parameter in algorithm.fields():
                parsed = [algorithm.parse(parameter, value) for value in given]
                lines[label] = {label_of(algorithm, **{parameter: each}): each for each in parsed}
            labels += lines.get(label, [label])
        if not lines:
            raise InputError(f'None of these algorithms has a parameter "{parameter}" to sweep.')
        if any(len(line) < 2 for line in lines.values()):
            raise InputError("A sweep needs two values or more, such as noise=0.2,0.4,0.6.")
        first, runs = base.seeds.start, 2 * len(base.seeds)
        whole_number(first, "The seed", limits.SEED - runs + 1)
        seeds = range(first, first + runs)
        batch = replace(base, algorithms=tuple(dict.fromkeys(labels)), seeds=seeds)
        limits.check(len(batch), limits.BATCH_RUNS, "runs", "The sweep")
        return cls(batch, parameter, lines)

    def reported(self, rows: Iterable[Row]) -> list[Row]:
        return [row for row in rows if row.seed in self.batch.seeds[0::2]]

    def best(self, algorithm: str, rows: Iterable[Row], measure: str) -> str | None:
        """The label of an algorithm's best value, once every value has a run to pick by."""
        picking = [row for row in rows if row.seed in self.batch.seeds[1::2]]
        compared = standings(picking, list(self.lines[algorithm]), measure)
        if len(compared) < len(self.lines[algorithm]):
            return None
        return min(compared, key=lambda standing: standing.rank).algorithm

    def line(self, algorithm: str, rows: Iterable[Row], measure: str) -> list[Standing]:
        return standings(self.reported(rows), list(self.lines[algorithm]), measure)

    def verdicts(self, rows: Sequence[Row], measure: str) -> list[str]:
        sentences = []
        for algorithm, values in self.lines.items():
            best = self.best(algorithm, rows, measure)
            for standing in self.line(algorithm, rows, measure):
                if standing.algorithm == best:
                    median = standing.costs.median
                    sentences.append(
                        f"For {algorithm}, {self.parameter}={setting_text(values[best])} did best "
                        f"on the seeds set aside for picking. On the others its median is "
                        f"{median.text()} {measure} ({median.interval()})."
                    )
        return sentences
