"""Facts about a step of simulated annealing."""

import math

from sls.algorithms.annealing import Schedule, temperature
from sls.engine.state import UNIT, CostWeights
from sls.model.events import Kind
from sls.model.wording import counted, number
from sls.runs.explanation.flips import FlipFacts
from sls.runs.height import Height


class AnnealingFacts(FlipFacts):
    def temperature(self) -> str:
        return number(self._temperature())

    def cost(self) -> str:
        change = self.before.change[self._variable()]
        if self.before.height is Height.WEIGHTED:
            return f"{number(change)} more in the weighted sum"
        return counted(change, "more false clause")

    def acceptance(self) -> str:
        mean_weight = CostWeights.of(self.before.formula.objective).mean / UNIT
        chance = math.exp(-self.before.change[self._variable()] / mean_weight / self._temperature())
        return f"{chance:.0%}" if chance >= 0.01 else "under 1%"

    def _temperature(self) -> float:
        leg, step = self.step.leg, self.step.number
        restart = self.step.trace.find(Kind.RESTART, step, -1) or 0
        steps_into_try = step - max(restart, leg.first_step - 1)
        return temperature(Schedule(*leg.facts["schedule"].tolist()), steps_into_try)
