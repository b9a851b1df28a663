"""The state of a run after one step."""

from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from sls.arrays import Array, Cell
from sls.engine.state import UNIT, State
from sls.explanation import explain
from sls.formula import assignment_of
from sls.step import Step

if TYPE_CHECKING:
    from sls.run import Run


def plain(fixed_point: int) -> float:
    """A weight from the engine as an ordinary number: an int, where it is whole."""
    return int(fixed_point) // UNIT if fixed_point % UNIT == 0 else int(fixed_point) / UNIT


class Snapshot:
    """The cell, the weights and the clauses after a step.

    Arrays are indexed by the number of the variable or clause; entry 0 is not used. Added clauses
    are numbered on from the formula's own.
    """

    def __init__(self, run: "Run", state: State) -> None:
        tally = state.tally
        self.run, self.formula = run, run.formula
        self.step = int(tally.step) - 1
        self.unsat = int(tally.unsat)
        self.overlap = plain(tally.overlap)
        self.cell: Cell = state.cell.copy()
        self.false_clauses: Array = np.sort(state.false_clauses[: tally.false_count])
        self.change: Array = state.change / UNIT  # what each variable's flip adds to the overlap
        self.breaks: Array = state.breaks.copy()  # how many clauses each flip makes false
        self.makes: Array = state.makes.copy()  # how many false clauses each flip makes true
        self.clause_count = int(tally.clauses)  # added ones included
        heavy = state.heavy[: tally.heavy_count].copy()
        self._weights = (tally.base_weight / UNIT, heavy, state.extra[heavy] / UNIT)
        self.literals, self.offsets = self.formula.table.literals, self.formula.table.offsets
        self._born = state.born[tally.originals + 1 : tally.clauses + 1].copy()
        if len(self._born):
            self.offsets = state.offsets[: tally.clauses + 2].copy()
            self.literals = state.literals[: self.offsets[-1]].copy()

    def __repr__(self) -> str:
        return f"<Snapshot of step {self.step:,}: unsat {self.unsat}, overlap {self.overlap}>"

    @property
    def assignment(self) -> list[int]:
        """The cell, as signed literals."""
        return assignment_of(self.cell)

    @cached_property
    def weights(self) -> Array:
        base, heavy, extra = self._weights
        weights = np.full(self.clause_count + 1, base)
        weights[heavy] += extra
        return weights

    @property
    def added_clauses(self) -> list[list[int]]:
        offsets = self.offsets[self.formula.clause_count + 1 :].tolist()
        return [self.literals[start:end].tolist() for start, end in pairwise(offsets)]

    @property
    def is_local_minimum(self) -> bool:
        return self.unsat > 0 and not (self.change < 0).any()

    @property
    def is_strict_minimum(self) -> bool:
        return self.unsat > 0 and bool((self.change[1:] > 0).all())

    @property
    def before(self) -> "Snapshot":
        """The state that this step started from. Step 0 is its own."""
        return self.run.at(self.step - 1) if self.step else self

    @property
    def taken(self) -> Step:
        """What this step did."""
        return Step(self.run, self.step)

    @cached_property
    def explanation(self) -> str:
        """What the algorithm did in this step, and why."""
        return explain(self)

    def clause(self, number: int) -> list[int]:
        """A clause's literals, without repeats. A tautology is [0, 0]."""
        return self.literals[self.offsets[number] : self.offsets[number + 1]].tolist()

    def added_at(self, number: int) -> int | None:
        """The step that added a clause, or None if it is one of the formula's own."""
        index = number - self.formula.clause_count - 1
        return int(self._born[index]) if index >= 0 else None

    def clauses_of(self, variables: Array) -> Array:
        """The numbers of the clauses, added ones too, that hold any of these variables."""
        table = self.formula.table
        found = [table.clauses_with(sign * int(v)) for v in variables for sign in (1, -1)]
        start = len(table.literals)
        wanted = np.zeros(len(self.cell), np.bool_)
        wanted[variables] = True
        places = start + np.flatnonzero(wanted[np.abs(self.literals[start:])])
        return np.unique(
            np.concatenate([*found, np.searchsorted(self.offsets, places, "right") - 1])
        )
