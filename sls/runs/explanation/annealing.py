"""Facts about a step of simulated annealing."""

import math

from sls.algorithms.annealing import Schedule, temperature
from sls.model.events import Kind
from sls.model.wording import counted, number
from sls.runs.explanation.flips import FlipFacts


class AnnealingFacts(FlipFacts):
    def temperature(self) -> str:
        return number(self._temperature())

    def cost(self) -> str:
        return counted(self.before.change[self._variable()], "more false clause")

    def acceptance(self) -> str:
        chance = math.exp(-self.before.change[self._variable()] / self._temperature())
        return f"{chance:.0%}" if chance >= 0.01 else "under 1%"

    def _temperature(self) -> float:
        leg, step = self.step.leg, self.step.number
        restart = self.step.trace.find(Kind.RESTART, step, -1) or 0
        steps_into_try = step - max(restart, leg.first_step - 1)
        return temperature(Schedule(*leg.facts["schedule"].tolist()), steps_into_try)
