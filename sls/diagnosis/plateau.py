"""The plateau of a cell: all that a search can reach from it without changing the score."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from sls.diagnosis.cells import flip_effects
from sls.model.arrays import Array, Cell, gather
from sls.model.formula import Formula
from sls.model.job import checkpoint
from sls.model.objective import Objective, Score, Scores
from sls.model.wording import counted

BUDGET = 2000  # cells


@dataclass(frozen=True)
class Plateau:
    """Cells are numbered as a breadth-first walk finds them. Cell 0 is where it began."""

    objective: Objective
    score: Score
    cells: list[frozenset[int]]  # per cell: the variables in which it differs from cell 0
    parents: list[int]  # per cell: the one before it on a shortest path from cell 0
    edges: list[tuple[int, int]]
    exits: dict[int, int]  # the cells with a lower neighbour, each with its best flip
    complete: bool  # False if the budget ran out

    @property
    def size(self) -> int:
        return len(self.cells)

    @property
    def kind(self) -> str:
        """One of "solutions", "bench", "closed minimum" and "not fully explored"."""
        if self.objective.is_goal(self.score):
            return "solutions"
        if self.exits:
            return "bench"
        return "closed minimum" if self.complete else "not fully explored"

    def path_to(self, cell: int) -> list[int]:
        path = [cell]
        while path[-1]:
            path.append(self.parents[path[-1]])
        return path[::-1]

    @property
    def way_out(self) -> list[int]:
        """The cells from here to the nearest exit. Empty if none was found."""
        return self.path_to(min(self.exits)) if self.exits else []

    @property
    def sentence(self) -> str:
        at_least = "" if self.complete else "at least "
        size = f"{at_least}{counted(self.size, 'assignment')}"
        if self.objective.is_goal(self.score):
            what = "optimal" if self.objective.has_soft else "a solution"
            return f"This is {what}, in a connected set of {size} that all are."
        size += f" with {self.objective.describe(self.score)}"
        if self.exits:
            flips = len(self.way_out) - 1
            nearest = f"{counted(flips, 'flip')} away" if flips else "this very one"
            exits = f"{at_least}{counted(len(self.exits), 'exit')}"
            return f"A bench of {size}. It has {exits}, and the nearest is {nearest}."
        if self.complete:
            return f"A closed minimum of {size}: every way out leads uphill."
        return f"Not fully explored: {size}, and no exit among them."


def explore(formula: Formula, origin: Cell, budget: int = BUDGET) -> Plateau:
    """Walk a cell's plateau, nearest cells first, until `budget` cells are found."""
    effects_at_origin, used = flip_effects(formula, origin), np.flatnonzero(~formula.unused)[1:]
    cells: list[frozenset[int]] = [frozenset()]
    numbers, parents, edges, exits, complete = {cells[0]: 0}, [0], [], {}, True

    @lru_cache(1)  # siblings come in a row, so what they share is worked out once
    def parent_at(flipped: frozenset[int]) -> tuple[Cell, Array]:
        return _after(formula, origin, effects_at_origin, flipped)

    for number, flipped in enumerate(cells):  # the list grows as it is read
        checkpoint()
        parent = cells[parents[number]]
        _, effects = _after(formula, *parent_at(parent), flipped ^ parent)
        changes = Scores(*effects) if len(effects) > 1 else Scores.without_costs(effects[0])
        if changes[best := changes.argmin()] < Score(0):
            exits[number] = best
        for variable in used[np.logical_and.reduce(effects == 0)[used]].tolist():
            neighbour = flipped ^ {variable}
            if neighbour not in numbers and len(cells) < budget:
                numbers[neighbour] = len(cells)
                cells.append(neighbour)
                parents.append(number)
            if neighbour not in numbers:
                complete = False
                break
            if numbers[neighbour] > number:
                edges.append((number, numbers[neighbour]))
    return Plateau(formula.objective, formula.score(origin), cells, parents, edges, exits, complete)


def _after(
    formula: Formula, origin: Cell, effects: Array, variables: frozenset[int]
) -> tuple[Cell, Array]:
    """The cell after some flips, and each flip's effect there. Only their clauses are looked at."""
    table, cell, flipped = formula.table, origin.copy(), np.array([*variables], np.int64)
    cell[flipped] ^= 1
    places, _ = gather(table.occurrence_offsets, np.append(2 * flipped, 2 * flipped + 1))
    clauses = np.unique(table.occurrences[places])
    shift = flip_effects(formula, cell, clauses) - flip_effects(formula, origin, clauses)
    return cell, effects + shift
