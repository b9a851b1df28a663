"""What an algorithm is: declared parameters, and a plan that hands them to its kernels."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar

import param

from sls import limits
from sls.arrays import Array
from sls.declared import Declared
from sls.engine.reasons import WORDINGS
from sls.engine.state import Needs, State
from sls.formula import Formula


@dataclass(frozen=True)
class Plan:
    """An algorithm made ready for one run."""

    search: Callable[[State, Any], None]  # its compiled entry
    memory: Any  # a named tuple of its settings and of whatever it remembers between steps
    needs: Needs = field(default_factory=Needs)
    facts: dict[str, Array] = field(default_factory=dict)  # kept in the trace, for the views
    wordings: list[str] = field(default_factory=lambda: WORDINGS)  # of its reasons, by number


class Algorithm(Declared):
    counts_evaluations: ClassVar[bool] = False

    restart = param.Integer(0, bounds=(0, limits.STEPS), doc="Steps between restarts; 0 for never.")

    def plan(self, formula: Formula, seed: int) -> Plan:
        """Prepare a run. `seed` is for choices made here; kernels draw from the engine."""
        raise NotImplementedError

    def restart_interval(self, formula: Formula) -> int:
        return self.restart
