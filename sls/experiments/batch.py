"""What a batch is: instances × algorithms × seeds, each run to the same cutoff."""

import hashlib
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

from sls.algorithms import Algorithm, choose
from sls.formats.files import PathLike, read_bytes
from sls.formats.reader import parse_all
from sls.model import limits
from sls.model.checks import assignments, whole_number
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import Job
from sls.runs.simplification import checked_level, simplified

RUNS = 100
MAX_STEPS = 1_000_000
SETUP_LENGTH = 12
# Settings that release 1.0 lacked. A label names them if changed, so its CSVs still resume.
LATER_SETTINGS = {("mlsls", "thresholds")}
# Up to release 1.1, these chose variables that are in no clause, or counted them for a default.
CHOSE_UNUSED = {"gsat", "gsat-tabu", "annealing", "saps", "half"}
COUNTED_UNUSED = {"gsat", "annealing"}


class Task(NamedTuple):
    """One run of a batch."""

    instance: str
    algorithm: str  # with its settings, as in "walksat:noise=0.3"
    seed: int


class RunOptions(NamedTuple):
    """What all the runs of a batch share."""

    max_steps: int = MAX_STEPS
    timeout: float | None = None
    revisits: bool = False  # whether to count them, which takes time


@dataclass(frozen=True)
class Batch:
    instances: Mapping[str, Formula]
    algorithms: tuple[str, ...]
    seeds: range
    options: RunOptions
    picking_seeds: range = range(0)  # those that only serve a sweep to pick a value

    @classmethod
    def of(
        cls,
        instances: Iterable[Formula | PathLike],
        algorithms: Iterable[str | Algorithm],
        runs: int = RUNS,
        seed: int = 1,
        max_steps: int = MAX_STEPS,
        timeout: float | None = None,
        revisits: bool = False,
        simplify: str = "none",
        job: Job | None = None,
        notation: str | None = None,
    ) -> "Batch":
        """A batch, checked. Whatever is named twice is run once."""
        labels = tuple(dict.fromkeys(label_of(algorithm_of(each)) for each in algorithms))
        runs = whole_number(runs, "The number of runs", limits.BATCH_RUNS, 1)
        seed = whole_number(seed, "The seed", limits.SEED - runs + 1)
        if timeout is not None and not (isinstance(timeout, Real) and timeout > 0):
            raise InputError(f'The time limit must be a positive number, not "{timeout}".')
        seconds = None if timeout is None else float(timeout)
        options = RunOptions(whole_number(max_steps, "The step cutoff"), seconds, bool(revisits))
        simplify, formulas = checked_level(simplify), _named(instances, notation)
        if simplify != "none":
            formulas = {name: simplified(each, simplify, job) for name, each in formulas.items()}
        batch = cls(formulas, labels, range(seed, seed + runs), options)
        if not len(batch):
            raise InputError("A batch needs at least one instance and one algorithm.")
        limits.check(len(batch), limits.BATCH_RUNS, "runs", "The batch")
        return batch

    def __len__(self) -> int:
        return len(self.instances) * len(self.algorithms) * len(self.seeds)

    def __iter__(self) -> Iterator[Task]:
        """Seed by seed, so that a batch cut short has as many runs of each kind."""
        for seed in self.seeds:
            for instance in self.instances:
                for algorithm in self.algorithms:
                    yield Task(instance, algorithm, seed)

    @cached_property
    def setups(self) -> dict[tuple[str, str], str]:
        """Per instance and algorithm: a hash of all that determines a run, except the seed."""
        outdated = self.outdated_setups.items()
        renewed = {owner: _setup_of(hashlib.sha256(setup.encode())) for owner, setup in outdated}
        return self._first_setups | renewed

    @cached_property
    def outdated_setups(self) -> dict[tuple[str, str], str]:
        """Those of releases 1.0 and 1.1 whose runs went otherwise, because of unused variables."""
        return {
            (name, label): setup
            for (name, label), setup in self._first_setups.items()
            if _has_changed(self.instances[name], label.partition(":")[0])
        }

    @cached_property
    def _first_setups(self) -> dict[tuple[str, str], str]:
        settings = {label: _hashed_settings(algorithm_of(label)) for label in self.algorithms}
        setups = {}
        for name, formula in self.instances.items():
            clauses = hashlib.sha256(formula.literals.tobytes() + formula.offsets.tobytes())
            for label, values in settings.items():
                terms, digest = (name, formula.variables, label, values), clauses.copy()
                digest.update(repr((*terms, *self.options)).encode())
                setups[name, label] = _setup_of(digest)
        return setups


def _setup_of(digest: Any) -> str:
    return f"s{digest.hexdigest()}"[:SETUP_LENGTH]  # the "s" makes a spreadsheet read it as text


def _has_changed(formula: Formula, key: str) -> bool:
    algorithms = CHOSE_UNUSED if formula.simplify == "none" else COUNTED_UNUSED
    return key in algorithms and bool(formula.original.unused.any())


def _hashed_settings(algorithm: Algorithm) -> dict[str, Any]:
    values = algorithm.values().items()
    return {name: value for name, value in values if (algorithm.key, name) not in LATER_SETTINGS}


def algorithm_of(label: str | Algorithm) -> Algorithm:
    """The algorithm that a label such as "gsat:walk=0.5,restart=0" names."""
    if not isinstance(label, str):
        return choose(label, {})
    name, *settings = label.replace(":", ",").split(",")
    return choose(name.strip(), assignments(filter(None, settings)))


def label_of(algorithm: Algorithm, **changes: Any) -> str:
    """An algorithm's name, with the settings that are not its defaults, and these changes."""
    changed = algorithm.changed() | changes
    settings = ",".join(f"{name}={setting_text(value)}" for name, value in changed.items())
    return f"{algorithm.key}:{settings}" if settings else algorithm.key


def setting_text(value: Any) -> str:
    return "auto" if value is None else str(value).lower().removesuffix(".0")


def _named(instances: Iterable[Formula | PathLike], notation: str | None) -> dict[str, Formula]:
    """Formulas by name. Files of one name keep their folders; other duplicates are numbered."""
    sources = list(dict.fromkeys(map(_source, instances)))
    paths = [source for source in sources if isinstance(source, Path)]
    namesakes = Counter(path.name for path in paths)
    named: dict[str, Formula] = {}
    for source, formula in _formulas(sources, notation):
        name = formula.name
        if isinstance(source, Path) and namesakes[source.name] > 1:
            shared = os.path.commonpath([path for path in paths if path.name == source.name])
            path = source.relative_to(shared).as_posix()
            name = path if name == source.name else f"{path}/{name}"
        name = stem = "".join(letter if letter.isprintable() else "?" for letter in name)
        copy = 1
        while name in named:
            copy += 1
            name = f"{stem} ({copy})"
        named[name] = formula
    return named


def _formulas(
    sources: list[Formula | Path | str], notation: str | None
) -> Iterator[tuple[object, Formula]]:
    """Each formula with its source. An archive gives all of its own."""
    for source in sources:
        formulas = (
            [source] if isinstance(source, Formula) else parse_all(*read_bytes(source), notation)
        )
        yield from ((source, formula) for formula in formulas)


def _source(instance: Formula | PathLike) -> Formula | Path | str:
    if isinstance(instance, Formula):
        return instance
    if not isinstance(instance, str | os.PathLike):
        raise InputError(f"An instance is a Formula or the path of a file, not {instance!r}.")
    # Not resolve(): a link keeps the name that the user knows it by.
    return "-" if instance == "-" else Path(os.path.abspath(instance))  # noqa: PTH100
