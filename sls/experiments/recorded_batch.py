"""A batch as far as its CSV tells of it. That is enough to draw it, but not to run it."""

from dataclasses import replace
from typing import Any, NamedTuple

from sls.experiments.batch import Batch, Instance, RunOptions, algorithm_of, label_of
from sls.experiments.fresh_formulas import FreshFormulas
from sls.experiments.results_file import rows_and_cells
from sls.experiments.row import Row
from sls.experiments.sweep import Sweep
from sls.generators.recipes import Recipe
from sls.model.errors import InputError
from sls.model.formula import Formula


class RecordedBatch(NamedTuple):
    batch: Batch
    sweep: Sweep | None
    rows: list[Row]

    @classmethod
    def parse(cls, data: bytes, name: str) -> "RecordedBatch":
        cells = rows_and_cells(data, name)
        if not cells:
            raise InputError(f"{name}: this batch has no runs yet.")
        rows = sorted(cells, key=lambda row: row.seed)
        one_of_each = {row.instance: row for row in rows}
        instances = {instance: _stand_in(row) for instance, row in one_of_each.items()}
        labels = tuple(dict.fromkeys(row.algorithm for row in rows))
        seeds = range(rows[0].seed, rows[-1].seed + 1)
        picking = [row.seed for row in rows if cells[row].get("role") == "picking"]
        picking_seeds = range(picking[0], seeds.stop, 2) if picking else range(0)
        recipes = (each.recipe for each in instances.values() if isinstance(each, FreshFormulas))
        swept = next(
            (key for each in recipes for key in each.settings if key in cells[rows[0]]), ""
        )
        batch = Batch(instances, labels, seeds, RunOptions(), picking_seeds, swept)
        sweep = _sweep_of(batch) if picking else None
        return cls(sweep.batch if sweep else batch, sweep, rows)


def _stand_in(row: Row) -> Instance:
    """The file has no formulas. The statistics ask only for a recipe, and if there are costs."""
    if row.complete_status:
        return FreshFormulas(Recipe.parse(row.instance))
    return Formula([[1]], costs=[1 if row.has_costs else None])


def _sweep_of(batch: Batch) -> Sweep | None:
    """Its parameter is the one that tells the most labels apart."""
    names = dict.fromkeys(name for each in batch.algorithms for name in algorithm_of(each).fields())
    sweeps = [_sweep_by(name, batch) for name in names]
    best = max(sweeps, key=lambda sweep: sum(map(len, sweep.lines.values())), default=None)
    return best if best and best.lines else None


def _sweep_by(parameter: str, batch: Batch) -> Sweep:
    """Rows are in the order in which their runs ended, so the values are sorted here."""
    lines: dict[str, dict[str, Any]] = {}
    for label in batch.algorithms:
        algorithm = algorithm_of(label)
        others = {key: each for key, each in algorithm.changed().items() if key != parameter}
        line = lines.setdefault(label_of(algorithm_of(algorithm.key), **others), {})
        line[label] = algorithm.values().get(parameter)
    for name, line in lines.items():
        lines[name] = dict(sorted(line.items(), key=lambda item: (item[1] is None, item[1])))
    ordered = replace(batch, algorithms=tuple(label for line in lines.values() for label in line))
    return Sweep(ordered, parameter, {name: line for name, line in lines.items() if len(line) > 1})
