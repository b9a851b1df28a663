"""Setting up a batch, and starting and cancelling it."""

from itertools import count
from typing import Any

from sample_instances import SAMPLES
from sls import Formula, InputError, limits
from sls.declared import whole_number
from sls.experiments.batch import MAX_STEPS, RUNS, Batch
from sls.experiments.sweep import Sweep
from sls.formats import dimacs
from views import instances
from views.compare.picker import Picker
from views.compare.results import Results
from views.compare.trial import RUNNING, Trial
from views.recording import MOST_STEPS_AT_ONCE
from views.store import Store
from views.view import Upload, View, action

MOST_RUNS, MOST_INSTANCES, MOST_ALGORITHMS, MOST_VALUES = 2000, 12, 6, 10
WHERE = "A batch in the page (flipscope compare takes more)"
USUAL_FIELDS = {
    "runs": str(RUNS),
    "seed": "1",
    "max_steps": f"{MAX_STEPS:,}",
    "timeout": "10",
    "parameter": "",
    "values": "",
}


class Bench(View):
    name = "bench"

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.fields = USUAL_FIELDS
        self.others: list[Formula] = []  # that count, whatever is on show
        self.pickers: list[Picker] = []
        self.trial: Trial | None = None
        self.results: Results | None = None
        self._numbers = count(1)
        for key in ("weight", "anc"):
            self._add_picker(key)

    @property
    def formulas(self) -> list[Formula]:
        return list(dict.fromkeys([self.store.run.formula, *self.others]))

    @property
    def is_running(self) -> bool:
        return self.trial is not None and self.trial.is_running

    def children(self) -> list[View]:
        return [*self.pickers, *filter(None, [self.results])]

    def inputs(self) -> tuple[Any, ...]:
        algorithms = [picker.algorithm for picker in self.pickers]
        done = self.trial and len(self.trial.rows)
        return self.formulas, algorithms, self.is_running, done

    def context(self) -> dict[str, Any]:
        names = (name for picker in self.pickers for name in picker.algorithm.fields())
        return {
            "samples": {"": "Add a sample…", **SAMPLES},
            "parameters": {"": "nothing"} | {name: name for name in names},
            "has_room": len(self.pickers) < MOST_ALGORITHMS,
        }

    @action
    def add_sample(self, key: str) -> None:
        if key in SAMPLES:
            self._add_instance(instances.instance(key))

    @action
    async def add_file(self, file: Upload) -> None:
        formula = await self.store.work("Reading", lambda _: dimacs.parse(file.content, file.name))
        self._add_instance(formula)
        if formula.warnings:
            self.store.tell(f"{file.name}: {' '.join(formula.warnings)}")

    def _add_instance(self, formula: Formula) -> None:
        formulas = list(dict.fromkeys([*self.formulas, formula]))
        limits.check(len(formulas), MOST_INSTANCES, "instances", WHERE)
        limits.check(sum(len(f.literals) for f in formulas), limits.LITERALS, "literals", WHERE)
        self.others = formulas[1:]

    @action
    def remove_instance(self, index: str) -> None:
        formulas = self.formulas
        self.others.remove(formulas[whole_number(index, "The instance", len(formulas) - 1, 1)])

    @action
    def add_algorithm(self, _value: str) -> None:
        limits.check(len(self.pickers) + 1, MOST_ALGORITHMS, "algorithms", WHERE)
        taken = {picker.algorithm.key for picker in self.pickers}
        unused = (key for key in ("paws", "walksat", "saps", "novelty+") if key not in taken)
        self._add_picker(next(unused, "probsat"))

    def _add_picker(self, key: str) -> None:
        name, title = f"entrant-{next(self._numbers)}", f"Algorithm {len(self.pickers) + 1}"
        self.pickers.append(Picker(self.store, name, title, key))

    @action
    def remove_algorithm(self, name: str) -> None:
        self.pickers = [picker for picker in self.pickers if picker.name != name] or self.pickers
        for place, picker in enumerate(self.pickers, 1):
            picker.title = f"Algorithm {place}"

    @action
    async def start(self, fields: dict[str, str]) -> None:
        if self.is_running:
            return
        self.fields = {name: str(fields.get(name, "")).strip() for name in USUAL_FIELDS}
        if self.others:
            self.others = self.formulas  # a replay may put another of them on show
        self.trial = Trial(self.store, *self._planned(self.fields))
        self.results, self.store.notice = Results(self.trial), None
        self.redraw()
        await self.trial.run()

    @action
    def cancel(self, _value: str) -> None:
        self.store.cancel_jobs(RUNNING)

    def _planned(self, fields: dict[str, str]) -> tuple[Batch, Sweep | None]:
        steps = fields["max_steps"].replace(",", "")
        batch = Batch.of(
            self.formulas,
            [picker.algorithm for picker in self.pickers],
            whole_number(fields["runs"].replace(",", ""), "The number of runs", MOST_RUNS, 1),
            whole_number(fields["seed"], "The first seed", limits.SEED),
            whole_number(steps, "The step cutoff", MOST_STEPS_AT_ONCE, 1),
            _seconds(fields["timeout"]),
            revisits=True,
        )
        sweep = None
        if fields["parameter"]:
            values = fields["values"].replace(",", " ").split()
            limits.check(len(values), MOST_VALUES, "values", WHERE)
            sweep = Sweep.of(batch, fields["parameter"], values)
            batch = sweep.batch
        limits.check(len(batch), MOST_RUNS, "runs", WHERE)
        return batch, sweep


def _seconds(text: str) -> float | None:
    try:
        return float(text) if text else None
    except ValueError:
        raise InputError(f'The time limit must be seconds or blank, not "{text}".') from None
