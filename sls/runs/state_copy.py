"""A copy of the engine's state after one step."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from sls.engine.false_clauses import score_of
from sls.engine.keyframe import AddedBlock, Keyframe
from sls.engine.state import UNIT, State
from sls.model import limits
from sls.model.arrays import Array, Cell
from sls.model.formula import assignment_of
from sls.model.objective import Score
from sls.runs.height import Height
from sls.runs.trace import Trace


def from_fixed_point(fixed_point: int) -> float:
    """A weight from the engine as an ordinary number: an int, where it is whole."""
    return int(fixed_point) // UNIT if fixed_point % UNIT == 0 else int(fixed_point) / UNIT


class StateCopy:
    """The part of a `Snapshot` that needs no other step."""

    def __init__(self, trace: Trace, state: State) -> None:
        tally = state.tally
        self.trace, self.formula = trace, trace.formula
        self.step = int(tally.step) - 1
        self.unsat = int(tally.unsat)
        self.score = Score(*map(int, score_of(state)))
        self.is_goal = self.formula.objective.is_goal(self.score)
        self._wanted_cost, self._soft_mean = int(tally.wanted_cost), int(tally.soft_mean)
        self.overlap = from_fixed_point(tally.overlap)
        self.cell: Cell = state.cell.copy()
        self.false_clauses: Array = np.sort(state.false_clauses[: tally.false_count])
        self.change: Array = state.change / UNIT  # what each variable's flip adds to the overlap
        self.breaks: Array = state.breaks.copy()  # how many clauses each flip makes false
        self.makes: Array = state.makes.copy()  # how many false clauses each flip makes true
        self.clause_count = int(tally.clauses)  # added ones included
        heavy = state.heavy[: tally.heavy_count].copy()
        self._weights = (int(tally.base_weight), heavy, state.extra[heavy])
        self.literals, self.offsets = self.formula.table.literals, self.formula.table.offsets
        self._added_steps = state.added_steps[tally.originals + 1 : tally.clauses + 1].copy()
        if len(self._added_steps):
            self.offsets = state.offsets[: tally.clauses + 2].copy()
            self.literals = state.literals[: self.offsets[-1]].copy()

    @property
    def assignment(self) -> list[int]:
        """The cell, as signed literals."""
        return assignment_of(self.formula.completed(self.cell))

    @property
    def cost(self) -> int:
        """That of the false soft clauses, whether or not the cell is feasible."""
        return self.score.cost

    @property
    def best_cost(self) -> int | None:
        """The lowest feasible cost up to this step."""
        if self.is_goal:
            return self.cost
        return None if self._wanted_cost == limits.COST else self._wanted_cost + 1

    @cached_property
    def weights(self) -> Array:
        base, heavy, extra = self._weights
        weights = np.full(self.clause_count + 1, base)
        weights[heavy] += extra
        return weights / UNIT

    @property
    def height(self) -> Height:
        """What its overlap is called: a plain count, unless there are weights or added clauses."""
        base, _, extra = self._weights
        is_plain = base == UNIT and not extra.any() and not len(self._added_steps)
        return Height.COUNT if is_plain and not self.formula.objective.has_soft else Height.WEIGHTED

    @property
    def added_clauses(self) -> list[list[int]]:
        offsets = self.offsets[self.formula.clause_count + 1 :].tolist()
        return [self.literals[start:end].tolist() for start, end in pairwise(offsets)]

    @property
    def is_local_minimum(self) -> bool:
        return not self.is_goal and not (self.change < 0).any()

    @property
    def is_strict_minimum(self) -> bool:
        return not self.is_goal and bool(((self.change > 0) | self.formula.unused)[1:].all())

    def keyframe(self) -> Keyframe:
        """What an engine needs to go on from here."""
        offsets = self.offsets[self.formula.clause_count + 1 :]
        block = AddedBlock(self.literals[offsets[0] :], np.diff(offsets), self._added_steps)
        added = (block,) if len(self._added_steps) else ()
        costs = self._wanted_cost, self._soft_mean
        return Keyframe(self.step, np.packbits(self.cell), *self._weights, added, 0, *costs)

    def clause(self, number: int) -> list[int]:
        """A clause's literals, without repeats. A tautology is [0, 0]."""
        return self.literals[self.offsets[number] : self.offsets[number + 1]].tolist()

    def harm(self, variable: int) -> float:
        """How many clauses a flip would make false; with soft clauses, what those weigh."""
        if not self.formula.objective.has_soft:
            return int(self.breaks[variable])
        saved = np.intersect1d(self.clauses_of(np.array([variable])), self.false_clauses)
        return float(self.change[variable] + self.weights[saved].sum())

    def added_at(self, number: int) -> int | None:
        """The step that added a clause, or None if it is one of the formula's own."""
        index = number - self.formula.clause_count - 1
        return int(self._added_steps[index]) if index >= 0 else None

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
