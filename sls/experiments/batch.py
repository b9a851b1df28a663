"""What a batch is: instances × algorithms × seeds, each run to the same cutoff."""

import hashlib
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

from sls.algorithms import Algorithm, check_fits, choose
from sls.experiments.fresh_formulas import CONFLICTS, FRESH_COSTS, FreshFormulas
from sls.formats.archives import FORMULA_SUFFIXES
from sls.formats.compression import suffix_of
from sls.formats.files import PathLike, read_bytes
from sls.formats.reader import parse_all
from sls.generators import GENERATORS
from sls.generators.recipes import Recipe
from sls.model import limits
from sls.model.checks import assignments, whole_number
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import Job
from sls.model.objective import checked_cost
from sls.model.optimum import Optimum, optimum
from sls.model.wording import listed
from sls.runs.simplification import checked_level, simplified

RUNS = 100
MAX_STEPS = 1_000_000
SETUP_LENGTH = 12
PROOF_SECONDS, ALL_PROOFS_SECONDS = 2, 30  # for RC2: on one formula, and on all of a batch
# Settings that release 1.0 lacked. A label names them if changed, so its CSVs still resume.
LATER_SETTINGS = {("mlsls", "thresholds")}
# Up to release 1.1, these chose variables that are in no clause, or counted them for a default.
CHOSE_UNUSED = {"gsat", "gsat-tabu", "annealing", "saps", "half"}
COUNTED_UNUSED = {"gsat", "annealing"}
LIKE_A_RECIPE = re.compile(r"[\w-]+:\s*\w+\s*=[^/\\]*")

Instance = Formula | FreshFormulas
Source = Formula | Recipe | PathLike  # a str may be a recipe too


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
    target: int | None = None  # a cost to stop at, where there are soft clauses


@dataclass(frozen=True)
class Batch:
    instances: Mapping[str, Instance]
    algorithms: tuple[str, ...]
    seeds: range
    options: RunOptions
    picking_seeds: range = range(0)  # those that only serve a sweep to pick a value
    swept: str = ""  # the generator's parameter in which the recipes differ
    optima: Mapping[str, Optimum] = field(default_factory=dict)  # what RC2 made of each instance

    @classmethod
    def of(
        cls,
        instances: Iterable[Source],
        algorithms: Iterable[str | Algorithm],
        runs: int = RUNS,
        seed: int = 1,
        max_steps: int = MAX_STEPS,
        timeout: float | None = None,
        revisits: bool = False,
        simplify: str = "none",
        job: Job | None = None,
        notation: str | None = None,
        conflicts: int = CONFLICTS,
        soft: Mapping[str, object] | None = None,
        target: int | None = None,
    ) -> "Batch":
        """A batch, checked. Whatever is named twice is run once."""
        labels = tuple(dict.fromkeys(label_of(algorithm_of(each)) for each in algorithms))
        runs = whole_number(runs, "The number of runs", limits.BATCH_RUNS, 1)
        seed = whole_number(seed, "The seed", limits.SEED - runs + 1)
        if timeout is not None and not (isinstance(timeout, Real) and timeout > 0):
            raise InputError(f'The time limit must be a positive number, not "{timeout}".')
        seconds = None if timeout is None else float(timeout)
        target = None if target is None else checked_cost(target, "The target")
        max_steps = whole_number(max_steps, "The step cutoff")
        options = RunOptions(max_steps, seconds, bool(revisits), target)
        simplify = checked_level(simplify)
        conflicts = whole_number(conflicts, "The complete solver's conflicts", lowest=1)
        prepared: dict[str, Instance] = {}
        for name, each in _named(instances, notation).items():
            if isinstance(each, Recipe):
                if soft:
                    raise InputError(FRESH_COSTS.format(name))
                prepared[name] = FreshFormulas(each, simplify, conflicts)
                continue
            formula = each.softened(soft) if soft else each
            for label in labels:
                check_fits(algorithm_of(label), formula)
            prepared[name] = formula if simplify == "none" else simplified(formula, simplify, job)
        batch = cls(prepared, labels, range(seed, seed + runs), options)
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
    def fresh(self) -> dict[str, FreshFormulas]:
        return {n: each for n, each in self.instances.items() if isinstance(each, FreshFormulas)}

    @cached_property
    def soft(self) -> dict[str, Formula]:
        """The instances with soft clauses."""
        formulas = ((n, each) for n, each in self.instances.items() if isinstance(each, Formula))
        return {name: each for name, each in formulas if each.original.objective.has_soft}

    def with_optima(self, job: Job | None = None) -> "Batch":
        """With what RC2 proves in a short time, unless a target is given."""
        if not self.soft or self.options.target is not None:
            return self
        seconds = min(PROOF_SECONDS, ALL_PROOFS_SECONDS / len(self.soft))
        return replace(self, optima={n: optimum(f, seconds, job) for n, f in self.soft.items()})

    def options_for(self, task: Task) -> RunOptions:
        """A run stops at a proved optimum too, since it can find nothing better."""
        proof = self.optima.get(task.instance)
        return self.options._replace(target=proof.cost) if proof else self.options

    @property
    def rivals(self) -> dict[str, Instance]:
        """The instances that may encode one problem. A swept number changes the problem."""
        numbered = {name for name in self.fresh if type(self.value_of(name)) in (int, float)}
        return {name: each for name, each in self.instances.items() if name not in numbered}

    def value_of(self, instance: str) -> Any:
        """Its value of the swept parameter, or None."""
        fresh = self.fresh.get(instance)
        return fresh.recipe.settings.get(self.swept) if fresh else None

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
        setups, (*cutoffs, target) = {}, self.options
        for name, each in self.instances.items():
            if isinstance(each, Formula):
                content, size = each.literals.tobytes() + each.offsets.tobytes(), each.variables
            else:
                content = repr((each.recipe.generator.values(), each.simplify)).encode()
                size = each.conflicts
            common = hashlib.sha256(content)
            if name in self.soft:
                common.update(
                    self.soft[name].objective.as_array().tobytes() + repr(target).encode()
                )
            for label, values in settings.items():
                terms, digest = (name, size, label, values), common.copy()
                digest.update(repr((*terms, *cutoffs)).encode())
                setups[name, label] = _setup_of(digest)
        return setups


def _setup_of(digest: Any) -> str:
    return f"s{digest.hexdigest()}"[:SETUP_LENGTH]  # the "s" makes a spreadsheet read it as text


def _has_changed(formula: Instance, key: str) -> bool:
    if isinstance(formula, FreshFormulas) or formula.original.objective.has_soft:
        return False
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


def _named(instances: Iterable[Source], notation: str | None) -> dict[str, Formula | Recipe]:
    """Formulas by name. Files of one name keep their folders; other duplicates are numbered."""
    sources = list(dict.fromkeys(s for each in instances for s in _unfolded(_source(each))))
    paths = [source for source in sources if isinstance(source, Path)]
    namesakes = Counter(path.name for path in paths)
    named: dict[str, Formula | Recipe] = {}
    for source, name, formula in _formulas(sources, notation):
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
    sources: list[Source], notation: str | None
) -> Iterator[tuple[Source, str, Formula | Recipe]]:
    """Each with its source and name. An archive gives all of its own."""
    for source in sources:
        if isinstance(source, Recipe):
            seed = source.seed
            yield source, str(source), source if seed is None else source.generator.generate(seed)
        elif isinstance(source, Formula):
            yield source, source.name, source
        else:
            yield from (
                (source, each.name, each) for each in parse_all(*read_bytes(source), notation)
            )


def _unfolded(source: Source) -> list[Source]:
    """A folder gives the files in it that are named as formulas."""
    if not (isinstance(source, Path) and source.is_dir()):
        return [source]
    paths = sorted(path for path in source.glob("[!.]*") if path.is_file())
    if formulas := [path for path in paths if suffix_of(path.name) in FORMULA_SUFFIXES]:
        return [*formulas]
    suffixes = listed(FORMULA_SUFFIXES, word="or")
    raise InputError(f"{source}: this folder holds no file whose name ends in {suffixes}.")


def _is_recipe(text: str) -> bool:
    """A file of that name goes first."""
    if os.path.lexists(text) and not os.path.isdir(text):  # noqa: PTH112
        return False
    return text.partition(":")[0].lower() in GENERATORS or bool(LIKE_A_RECIPE.fullmatch(text))


def _source(instance: Source) -> Source:
    if isinstance(instance, Formula | Recipe):
        return instance
    if isinstance(instance, str) and _is_recipe(instance):
        return Recipe.parse(instance)
    if not isinstance(instance, str | os.PathLike):
        raise InputError(
            f"An instance is a recipe, a Formula or the path of a file, not {instance!r}."
        )
    # Not resolve(): a link keeps the name that the user knows it by.
    return "-" if instance == "-" else Path(os.path.abspath(instance))  # noqa: PTH100
