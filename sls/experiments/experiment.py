"""What the papers' experiments work with: formulas, cores, and a measure of effort."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from sls.experiments.batch import Batch, Task
from sls.experiments.claims import Section
from sls.experiments.row import Row, StopCheck, measure
from sls.experiments.threads import in_threads
from sls.formats.reader import read
from sls.generators import generate
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.wording import counted, listed

Result = TypeVar("Result")

SUFFIXES = (".cnf", ".cnf.gz", ".cnf.bz2", ".cnf.xz")


class Paper(NamedTuple):
    key: str
    authors: str
    title: str
    experiments: list[Callable[["ExperimentRunner"], Section]]
    left_out: dict[str, str]  # the tables and figures that are not run again, and why


class Instances(NamedTuple):
    formulas: list[Formula]
    are_public: bool
    description: str


@dataclass
class ExperimentRunner:
    """It finds an experiment's formulas and makes its runs. Seconds are CPU time, where the
    system measures that finely."""

    folder: Path | None = None  # of public files
    jobs: int | None = None
    effort: float = 1  # multiplies the number of runs; below 1, the cutoffs too
    _found: dict[Any, Instances] = field(default_factory=dict)
    _rows: dict[Any, list[Row]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.folder is not None and not self.folder.is_dir():
            raise InputError(f"{self.folder}: there is no such folder of instances.")
        if not 0.001 <= self.effort <= 1000:
            raise InputError(f'The effort must be from 0.001 to 1,000, not "{self.effort}".')

    def runs(self, usual: int) -> int:
        return max(math.ceil(usual * self.effort), 2)

    def cutoff(self, usual: int) -> int:
        return math.ceil(usual * min(self.effort, 1))

    def public(self, pattern: str) -> Instances | None:
        """The files whose names fit, wherever they are in the folder."""
        if self.folder is not None and pattern not in self._found:
            paths = {
                path.name.removesuffix(suffix): path
                for suffix in SUFFIXES
                for path in sorted(self.folder.rglob(pattern + suffix))
            }
            if names := sorted(paths):
                formulas = [read(paths[name]) for name in names]
                self._found[pattern] = Instances(formulas, True, listed(names, 3))
        return self._found.get(pattern)

    def generated(self, family: str, count: int = 1, **parameters: Any) -> Instances:
        """Formulas from the seeds 1, 2 and so on."""
        count, key = min(count, self.runs(count)), (family, count, *parameters.items())
        if key not in self._found:
            formulas = [generate(family, seed + 1, **parameters) for seed in range(count)]
            settings = ", ".join(f"{name}={value}".lower() for name, value in parameters.items())
            description = f"{counted(count, f'generated {family} formula')}"
            self._found[key] = Instances(
                formulas, False, description + f" ({settings})" * bool(settings)
            )
        return self._found[key]

    def rows(
        self,
        instances: Instances,
        algorithms: Sequence[str],
        runs: int,
        cutoff: int,
        revisits: bool = False,
    ) -> list[list[Row]]:
        """Per algorithm, the rows of about `runs` runs, divided among the formulas."""
        each = math.ceil(self.runs(runs) / len(instances.formulas))
        batches = (
            Batch.of(instances.formulas, [label], each, 1, self.cutoff(cutoff), None, revisits)
            for label in algorithms
        )
        return list(map(self._rows_of, batches))

    def _rows_of(self, batch: Batch) -> list[Row]:
        """Runs that two tables share are made once."""
        key = (*batch.setups.values(), batch.seeds)

        def work(task: Task, check_stop: StopCheck) -> Row:
            formula = batch.instances[task.instance]
            return measure(formula, task, batch.options, check_stop, in_cpu_time=True)

        if key not in self._rows:
            self._rows[key] = sorted(in_threads(work, batch, self.jobs))
        return self._rows[key]

    def each(
        self, instances: Instances, runs: int, work: Callable[[Formula, int], Result]
    ) -> list[Result]:
        """The results of `work(formula, seed)`, for about `runs` pairs."""
        seeds = range(1, math.ceil(self.runs(runs) / len(instances.formulas)) + 1)
        cases = [(formula, seed) for formula in instances.formulas for seed in seeds]
        results = dict(in_threads(lambda case, _: (case, work(*case)), cases, self.jobs))
        return [results[case] for case in cases]
