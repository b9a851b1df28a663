"""A run at one step: its state, and what the step did."""

import threading
from functools import cached_property

from sls.engine.engine import Engine
from sls.engine.state import State
from sls.runs.explanation import explain
from sls.runs.state_copy import StateCopy
from sls.runs.step import Step
from sls.runs.trace import Trace

KEPT_SNAPSHOTS = 4


class Snapshot(StateCopy):
    """The cell, the weights and the clauses after a step, and what the step did.

    Arrays are indexed by the number of the variable or clause; entry 0 is not used. Added clauses
    are numbered on from the formula's own.
    """

    def __init__(self, snapshots: "Snapshots", state: State) -> None:
        super().__init__(snapshots.trace, state)
        self.at = snapshots.at  # the same run at any other step
        self._step_at = snapshots.step

    def __repr__(self) -> str:
        return f"<Snapshot of step {self.step:,}: unsat {self.unsat}, overlap {self.overlap}>"

    @property
    def before(self) -> "Snapshot":
        """The state that this step started from. Step 0 is its own."""
        return self.at(self.step - 1) if self.step else self

    @property
    def taken(self) -> Step:
        """What this step did."""
        return self._step_at(self.step)

    @cached_property
    def explanation(self) -> str:
        """What the algorithm did in this step, and why."""
        return explain(self.taken)


class Snapshots:
    """A trace's snapshots. It keeps the last few, and the engine that replayed to them."""

    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self._engine: Engine | None = None
        self._kept: dict[int, Snapshot] = {}
        self._step: Step | None = None
        self._lock = threading.Lock()

    def step(self, number: int) -> Step:
        """Only the last is kept. If each snapshot kept its own, they would form one long chain."""
        step = self._step
        if step is None or step.number != number:
            step = self._step = Step(self.trace, number, self.at)
        return step

    def at(self, step: int) -> Snapshot:
        with self._lock:
            snapshot = self._kept.pop(step, None)
            if snapshot is None:
                self._engine = self.trace.seek(step, self._engine)
                snapshot = Snapshot(self, self._engine.state)
            self._kept = dict([*self._kept.items(), (step, snapshot)][-KEPT_SNAPSHOTS:])
        return snapshot
