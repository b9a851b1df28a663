"""Enough of a state to rebuild the rest: the cell, the weights and the added clauses."""

from typing import NamedTuple

import numpy as np

from sls.engine.recount import recount
from sls.engine.state import CostWeights, State, with_room
from sls.model import limits
from sls.model.arrays import Array
from sls.model.formula import Formula


class AddedBlock(NamedTuple):
    """The clauses added between two keyframes. Later keyframes share it."""

    literals: Array
    lengths: Array
    added_steps: Array


class Keyframe(NamedTuple):
    step: int  # it holds the state after this step
    cell: Array  # eight variables a byte
    base: int
    heavy: Array
    extra: Array  # of each heavy clause
    added: tuple[AddedBlock, ...]
    clause_resets: int = 0
    wanted_cost: int = limits.COST
    soft_mean: int = 0

    @classmethod
    def blank(cls, formula: Formula) -> "Keyframe":
        """The state before step 0: all variables false."""
        cell, soft = np.zeros(formula.variables // 8 + 1, np.uint8), formula.objective.soft_clauses
        weights = CostWeights.of(formula.objective)
        return cls(-1, cell, weights.hard, soft, weights.soft[soft] - weights.hard, ())

    @classmethod
    def of(cls, state: State, previous: "Keyframe | None" = None) -> "Keyframe":
        tally = state.tally
        heavy = state.heavy[: tally.heavy_count].copy()
        blocks = (
            previous.added if previous and previous.clause_resets == tally.clause_resets else ()
        )
        first = tally.originals + 1 + sum(len(block.added_steps) for block in blocks)
        if first <= tally.clauses:
            offsets = state.offsets[first : tally.clauses + 2]
            literals = state.literals[offsets[0] : offsets[-1]]
            narrow = np.min_scalar_type(-tally.variables - 1)
            added_steps = state.added_steps[first : tally.clauses + 1].copy()
            blocks = (*blocks, AddedBlock(literals.astype(narrow), np.diff(offsets), added_steps))
        cell, step = np.packbits(state.cell), int(tally.step) - 1
        numbers = map(int, (tally.clause_resets, tally.wanted_cost, tally.soft_mean))
        return cls(step, cell, int(tally.base_weight), heavy, state.extra[heavy], blocks, *numbers)

    def bytes_added_since(self, previous: "Keyframe") -> int:
        """The size of the block of added clauses that this keyframe does not share."""
        if not self.added or (previous.added and previous.added[-1] is self.added[-1]):
            return 0
        return sum(part.nbytes for part in self.added[-1])

    def restored(self, state: State) -> State:
        """Put a state back to this keyframe. Its arrays may have to be replaced by larger ones."""
        tally = state.tally
        tally.clauses = tally.originals
        if self.added:
            state = self._with_added(state)
        state.cell[:] = np.unpackbits(self.cell, count=len(state.cell))
        state.extra[:] = 0
        state.extra[self.heavy] = self.extra
        tally.step, tally.base_weight, tally.soft_mean = self.step + 1, self.base, self.soft_mean
        tally.clause_resets, tally.wanted_cost = self.clause_resets, self.wanted_cost
        recount(state, False)
        return state

    def _with_added(self, state: State) -> State:
        literals, lengths, added_steps = map(np.concatenate, zip(*self.added, strict=True))
        first = state.tally.originals + 1
        start, end = int(state.offsets[first]), first + len(added_steps)
        state = with_room(state, end - 1, start + len(literals))
        state.literals[start : start + len(literals)] = literals
        state.offsets[first + 1 : end + 1] = start + np.cumsum(lengths)
        state.added_steps[first:end] = added_steps
        state.tally.clauses = end - 1
        return state


def keyframe_bytes(state: State) -> int:
    """What a keyframe of this state would cost, apart from added clauses, which are kept once."""
    return len(state.cell) // 8 + 12 * int(state.tally.heavy_count) + 1000
