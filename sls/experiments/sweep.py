"""One parameter, of an algorithm or of a recipe, at several values."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sls.algorithms import Algorithm
from sls.experiments.batch import Batch, Instance, algorithm_of, label_of, setting_text
from sls.experiments.lengths import difference
from sls.experiments.row import Row
from sls.experiments.standings import Standing, standings
from sls.generators.recipes import Recipe
from sls.model import limits
from sls.model.checks import assignments, whole_number
from sls.model.errors import InputError

TOO_FEW = "A sweep needs two values or more, such as {}."


def sweepable(algorithms: Iterable[Algorithm], recipes: Iterable[Recipe]) -> dict[str, str]:
    """Per parameter, whose it is. A name that both have is told apart, as in "formula.size"."""
    names = {
        "formula": [name for recipe in recipes for name in recipe.generator.fields()],
        "algorithm": [name for algorithm in algorithms for name in algorithm.fields()],
    }
    shared = set(names["formula"]) & set(names["algorithm"])
    return {
        f"{owner}." * (name in shared) + name: owner for owner in names for name in names[owner]
    }


def swept(base: Batch, parameter: str, values: Iterable[Any]) -> tuple[Batch, "Sweep | None"]:
    """The batch with a parameter at each value, and the Sweep if that is an algorithm's."""
    recipes = (fresh.recipe for fresh in base.fresh.values())
    owners = sweepable(map(algorithm_of, base.algorithms), recipes)
    prefix, _, name = parameter.rpartition(".")
    owner = owners.get(parameter) or (prefix if owners.get(name) == prefix else None)
    if owner == "formula":
        return _with_recipes_swept(base, name, list(values)), None
    if owner == "algorithm":
        sweep = Sweep.of(base, name, values)
        return sweep.batch, sweep
    if f"formula.{parameter}" in owners:
        raise InputError(
            f'Both an algorithm and a recipe have a parameter "{name}". '
            f"Sweep algorithm.{name} or formula.{name}."
        )
    hint = f"They have: {', '.join(owners) or 'none'}."
    if not base.fresh:
        hint += " To sweep a generator's, give a recipe with no seed, such as random:variables=50."
    which = "algorithms or recipes" if base.fresh else "algorithms"
    raise InputError(f'None of these {which} has a parameter "{parameter}" to sweep. {hint}')


def _with_recipes_swept(base: Batch, parameter: str, values: list[Any]) -> Batch:
    """Each recipe that has the parameter, at each value. No value is picked as the best."""
    instances: dict[str, Instance] = {}
    for name, instance in base.instances.items():
        fresh = base.fresh.get(name)
        if fresh and parameter in fresh.recipe.generator.fields():
            variants = (fresh.with_setting(parameter, value) for value in values)
            line = {str(variant.recipe): variant for variant in variants}
            if len(line) < 2:
                raise InputError(TOO_FEW.format("ratio=3,4,5"))
            instances |= line
        else:
            instances[name] = instance
    batch = replace(base, instances=instances, swept=parameter)
    limits.check(len(batch), limits.BATCH_RUNS, "runs", "The sweep")
    return batch


def parsed_sweep(text: str) -> tuple[str, list[str]]:
    """The parameter and the values of "ratio=3,4,5"."""
    ((parameter, values),) = assignments([text]).items()
    return parameter, values.split(",")


@dataclass(frozen=True)
class Sweep:
    """Of an algorithm. It has twice the seeds: every second one only picks the best value."""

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
        if any(len(line) < 2 for line in lines.values()):
            raise InputError(TOO_FEW.format("noise=0.2,0.4,0.6"))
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
                verdict, median = self._verdict(values, pick, line.values()), pick.lengths.median
                typical = (
                    f" On the rest its median is {median.text()} {measure} ({median.interval()})."
                )
                sentences.append(
                    f"For {algorithm}, {verdict}." + typical * (median.text() != "unknown")
                )
        return sentences

    def _verdict(self, values: dict[str, Any], pick: Standing, rivals: Iterable[Standing]) -> str:
        """The pick is the winner only if it beats each rival on the seeds that did not pick it."""
        names = {label: f"{self.parameter}={setting_text(each)}" for label, each in values.items()}
        tests = {rival.label: difference(pick.lengths, rival.lengths) for rival in rivals}
        rival = min(tests, key=lambda label: tests[label].lead)
        name, test = names[pick.label], tests[rival].among(len(self.batch.algorithms))
        if test.is_significant and test.first_is_faster:
            return f"{name} did best: half the seeds picked it, and the rest agree {test.evidence}"
        doubt = f"the rest do not tell it from {names[rival]}"
        if test.is_significant:
            doubt = f"on the rest {names[rival]} needs fewer {pick.measure}"
        return f"no value stands out: half the seeds picked {name}, but {doubt} {test.evidence}"
