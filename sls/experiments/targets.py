"""With soft clauses, a run is solved once it reaches a target cost."""

from collections.abc import Iterable, Sequence
from enum import Enum
from typing import NamedTuple

from sls.experiments.batch import Batch
from sls.experiments.row import Row


class Basis(Enum):
    GIVEN = "The target is a cost of {:,} or less, as given."
    PROVED = "The target is the optimum, a cost of {:,}, which is proved."
    FOUND = "The target is a cost of {:,}, the best that these runs found. No optimum was proved."
    NONE_FOUND = "There is no target: no run was feasible, and no optimum was proved."
    IMPOSSIBLE = "There is no target: the hard clauses have no solution."


class Target(NamedTuple):
    cost: int | None
    basis: Basis

    def __str__(self) -> str:
        return self.basis.value.format(self.cost)


def targets_of(batch: Batch, rows: Iterable[Row], given: int | None = None) -> dict[str, Target]:
    """Per instance with soft clauses: the given cost, else the optimum, else the best found."""
    given = batch.options.target if given is None else given
    if given is not None:
        return dict.fromkeys(batch.soft, Target(given, Basis.GIVEN))
    lowest: dict[str, int] = {}
    for row in rows:
        if (cost := row.best_cost) is not None:
            lowest[row.instance] = min(cost, lowest.get(row.instance, cost))
    return {name: _target(batch, name, lowest.get(name)) for name in batch.soft}


def _target(batch: Batch, name: str, lowest: int | None) -> Target:
    proof = batch.optima.get(name)
    if proof and proof.is_feasible is not None:
        return Target(proof.cost, Basis.PROVED if proof.is_feasible else Basis.IMPOSSIBLE)
    if lowest == batch.soft[name].objective.goal.cost:
        return Target(lowest, Basis.PROVED)
    return Target(lowest, Basis.NONE_FOUND if lowest is None else Basis.FOUND)


def up_to_targets(rows: Iterable[Row], targets: dict[str, Target]) -> list[Row]:
    """The rows as the statistics read them."""
    return [row.up_to(targets[row.instance].cost) if row.has_costs else row for row in rows]


def about_targets(targets: Sequence[Target]) -> str:
    """In a sentence. It is empty if there are none."""
    if len(set(targets)) <= 1:
        return "".join(map(str, targets[:1]))
    proved = sum(target.basis is Basis.PROVED for target in targets)
    return (
        f"Each formula has its own target: the optimum where that is proved ({proved:,} of "
        f"{len(targets):,}), and otherwise the best cost that these runs found."
    )
