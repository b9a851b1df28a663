"""What an algorithm is: declared parameters, and a plan that hands them to its kernels."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, ClassVar

import param

from sls.algorithms.pseudocode import COUNT_COSTS, RANDOM_START, Line, Pseudocode, line
from sls.engine.reasons import WORDINGS
from sls.engine.state import Needs, State
from sls.engine.tape import Op
from sls.model import limits
from sls.model.arrays import Array
from sls.model.formula import Formula
from sls.model.parameters import Configurable
from sls.model.wording import counted


@dataclass(frozen=True)
class Plan:
    """An algorithm made ready for one run."""

    search: Callable[[State, Any], None]  # its compiled entry
    memory: Any  # a named tuple of its settings and of whatever it remembers between steps
    step_lines: Sequence[Line] | None  # the pseudocode of a step
    needs: Needs = field(default_factory=Needs)
    facts: dict[str, Array] = field(default_factory=dict)  # kept in the trace, for the views
    start_lines: Sequence[Line] = RANDOM_START
    wordings: list[str] = field(default_factory=lambda: WORDINGS)  # of its reasons, by number
    weighs_apart: bool = False  # it gives hard and soft clauses first weights of its own

    def pseudocode(self, restart_interval: int, has_soft: bool) -> Pseudocode | None:
        if self.step_lines is None:
            return None
        every = f"  and start again after every {counted(restart_interval, 'step')}"
        restarting = [line(every, Op.RESTART)] if restart_interval else []
        counting = [COUNT_COSTS] * (has_soft and not self.weighs_apart)
        return Pseudocode([*self.start_lines, *counting, *restarting], self.step_lines)


class Family(StrEnum):
    """The ideas that algorithms are grouped under."""

    GREEDY = "Descent and annealing"
    FOCUSED = "Repairing one false clause"
    WEIGHTING = "Adding weight"
    TRANSFER = "Moving weight"
    LEARNING = "Adding clauses"
    STRUCTURE = "Using the formula's structure"
    COSTS = "Lowering a cost (MaxSAT)"
    OWN = "Your own"


class Algorithm(Configurable):
    family: ClassVar[Family]
    counts_evaluations: ClassVar[bool] = False

    # Any, because a subclass may have the default None.
    restart: "param.Integer[Any]" = param.Integer(
        0, bounds=(0, limits.STEPS), doc="Steps between restarts; 0 for never."
    )

    def plan(self, formula: Formula, seed: int) -> Plan:
        """Prepare a run. `seed` is for choices made here; kernels draw from the engine."""
        raise NotImplementedError

    def restart_interval(self, formula: Formula) -> int:
        return self.restart


class CostAlgorithm(Algorithm):
    """One that takes soft clauses too. It is a class, since an attribute would be one more name
    that no plugin's parameter can have."""
