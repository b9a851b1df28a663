"""The cells of a range of steps, and what flips would do to their score. Weights play no part."""

import numpy as np

from sls.model.arrays import Array, Cell, gather
from sls.model.formula import Formula
from sls.runs.run import CoreRun

LONGEST = 1 << 20  # steps that an analysis reads one by one: the latest of a longer range
SAMPLES = 160
SAMPLED_LITERALS = 20_000_000  # samples times formula size: a few tenths of a second
FAR = 1 << 17  # steps, beyond which seeking beats reading the tape


def recent(first: int, last: int) -> tuple[int, int]:
    return max(first, last - LONGEST), last


def sample_steps(formula: Formula, first: int, last: int, most: int = SAMPLES) -> Array:
    """Every step of a short range. Of a longer one, a step from each of some equal parts.

    That step is random, since even spacing could alias with restarts or cycles.
    """
    affordable = SAMPLED_LITERALS // (len(formula.literals) + formula.variables + 1)
    count = min(most, max(affordable, 8), last - first + 1)
    edges = first + np.arange(count + 1) * (last - first + 1) // count
    return np.random.default_rng(0).integers(edges[:-1], edges[1:])


def cells_at(run: CoreRun, steps: Array) -> Array:
    """One row for each of these ascending steps: its cell."""
    cells = np.empty((len(steps), run.formula.variables + 1), np.uint8)
    for row, step in enumerate(steps.tolist()):
        if row == 0 or step - steps[row - 1] > FAR:
            cells[row] = run.at(step).cell
        else:
            changed = run.trace.changes(int(steps[row - 1]) + 1, step).values
            cells[row] = cells[row - 1] ^ np.bincount(changed, minlength=cells.shape[1]) & 1
    return cells


def flip_effects(formula: Formula, cell: Cell, clauses: Array | None = None) -> Array:
    """What each variable's flip adds to the score, among these clauses or all.

    The first row is for the false hard clauses. With soft clauses, a second is for the cost.
    """
    table, objective = formula.table, formula.objective
    numbers = np.arange(formula.clause_count + 1) if clauses is None else clauses
    places, owners = gather(table.offsets, numbers)
    literals = table.literals[places]
    variables = np.abs(literals)
    true = cell[variables] == (literals > 0)
    true_counts = np.bincount(owners[true], minlength=len(numbers))[owners]
    changes = (true & (true_counts == 1)).astype(np.int64) - (true_counts == 0)
    effects = np.zeros((1 + objective.has_soft, len(cell)), np.int64)
    if objective.has_soft:
        np.add.at(effects[1], variables, changes * objective.costs[numbers[owners]])
        changes[objective.is_soft[numbers[owners]]] = 0
    np.add.at(effects[0], variables, changes)
    return effects


def repair_costs(formula: Formula, cell: Cell, clauses: Array) -> Array:
    """Per false clause: what its best flip adds to the false hard ones. Infinite if it is empty."""
    places, owners = gather(formula.table.offsets, clauses)
    costs = np.full(len(clauses), np.inf)
    effects = flip_effects(formula, cell)[0]
    np.minimum.at(costs, owners, effects[np.abs(formula.table.literals[places])])
    return costs
