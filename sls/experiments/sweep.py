"""One parameter at several values. The best is picked on other seeds than those reported."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sls.experiments.batch import Batch, algorithm_of, label_of, setting_text
from sls.experiments.costs import difference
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
        algorithms = tuple(dict.fromkeys(labels))
        batch = replace(base, algorithms=algorithms, seeds=seeds, picking_seeds=seeds[1::2])
        limits.check(len(batch), limits.BATCH_RUNS, "runs", "The sweep")
        return cls(batch, parameter, lines)

    def reported(self, rows: Iterable[Row]) -> list[Row]:
        return [row for row in rows if row.seed not in self.batch.picking_seeds]

    def best(self, algorithm: str, rows: Iterable[Row], measure: str) -> str | None:
        """The label of an algorithm's best value, once every value has a run to pick by."""
        picking = [row for row in rows if row.seed in self.batch.picking_seeds]
        compared = standings(picking, list(self.lines[algorithm]), measure)
        if len(compared) < len(self.lines[algorithm]):
            return None
        return min(compared, key=lambda standing: standing.rank).label

    def finalists(self, rows: Sequence[Row], measure: str) -> list[str]:
        """The label of each swept algorithm's best value, and those that are not swept."""
        picks = [self.best(algorithm, rows, measure) for algorithm in self.lines]
        swept = {label for line in self.lines.values() for label in line}
        return [label for label in self.batch.algorithms if label in picks or label not in swept]

    def line(self, algorithm: str, rows: Iterable[Row], measure: str) -> list[Standing]:
        return standings(self.reported(rows), list(self.lines[algorithm]), measure)

    def verdicts(self, rows: Sequence[Row], measure: str) -> list[str]:
        """On each algorithm's pick, once every value has a run to judge it by."""
        sentences = []
        for algorithm, values in self.lines.items():
            best = self.best(algorithm, rows, measure)
            line = {each.label: each for each in self.line(algorithm, rows, measure)}
            if best and len(line) == len(values):
                pick = line.pop(best)
                verdict, median = self._verdict(values, pick, line.values()), pick.costs.median
                cost = (
                    f" On the rest its median is {median.text()} {measure} ({median.interval()})."
                )
                sentences.append(
                    f"For {algorithm}, {verdict}." + cost * (median.text() != "unknown")
                )
        return sentences

    def _verdict(self, values: dict[str, Any], pick: Standing, rivals: Iterable[Standing]) -> str:
        """The pick is the winner only if it beats each rival on the seeds that did not pick it."""
        names = {label: f"{self.parameter}={setting_text(each)}" for label, each in values.items()}
        tests = {rival.label: difference(pick.costs, rival.costs) for rival in rivals}
        rival = min(tests, key=lambda label: tests[label].lead)
        name, test = names[pick.label], tests[rival].among(len(self.batch.algorithms))
        if test.is_significant and test.first_is_faster:
            return f"{name} did best: half the seeds picked it, and the rest agree {test.evidence}"
        doubt = f"the rest do not tell it from {names[rival]}"
        if test.is_significant:
            doubt = f"on the rest {names[rival]} needs fewer {pick.measure}"
        return f"no value stands out: half the seeds picked {name}, but {doubt} {test.evidence}"
