"""Facts about costs, and about the weights of hard and soft clauses."""

import numpy as np

from sls.engine.tape import Op
from sls.model.events import Kind
from sls.model.wording import counted, number
from sls.runs.explanation.brief import BriefFacts
from sls.runs.step import Operation

# With soft clauses, an algorithm that counts clauses weighs them instead.
ON_COSTS = {
    "pick a false clause at random": "pick a false clause, hard if possible",
    "count what": "weigh what",
    "count each flip's": "weigh each flip's",
    "leaves fewest": "leaves least",
    "breaks fewest": "breaks least",
    "exp(−change / T)": "exp(−change / (T × mean cost))",
}


class CostFacts(BriefFacts):
    def reworded(self, text: str) -> str:
        """A wording or a line of pseudocode, as it holds for this formula."""
        for old, new in ON_COSTS.items() if self.after.formula.objective.has_soft else ():
            text = text.replace(old, new)
        return text

    def outcome(self) -> str:
        """A sentence to follow the step's own, where the weighted sum hides the score."""
        objective, after = self.after.formula.objective, self.after
        if not objective.has_soft:
            return " Every clause is now true: this is a solution." * after.is_goal
        if after.is_goal:
            return f" It is feasible at a cost of {after.cost:,}, and nothing can be better."
        if self.step.record.recorded_events & Kind.NEW_BEST.bit:
            if not self.step.flipped:  # a start, whose wording has the cost
                return " That is feasible, and a new best."
            return f" It is feasible at a cost of {after.cost:,}, a new best."
        if self.step.of(Op.FLIP):
            return f" That leaves {objective.describe(after.score)}."
        return ""

    def reweighing(self) -> str:
        codes = Op.BUMP_HARD, Op.BUMP_SOFT, Op.GROW_SOFT, Op.DECAY_HARD, Op.DECAY_SOFT, Op.SHRINK
        return "".join(f" {self._reweighing(operation)}" for operation in self.step.of(*codes))

    def bumped_hard(self) -> str:
        return self._clauses(self.step.clauses_of(self.step.of(Op.BUMP_HARD)[0]))

    def cost_and_best(self) -> str:
        return f"{self.before.cost:,} ≥ {self.before.best_cost:,}"

    def downhill_count(self) -> str:
        return counted(int(np.count_nonzero(self.before.change < 0)), "flip")

    def _reweighing(self, operation: Operation) -> str:
        code, value = operation.code, operation.value
        if code == Op.GROW_SOFT:
            return "All soft clauses gain weight."
        if code == Op.SHRINK:
            return f"All weights are divided by {number(operation.amount)}, to keep them in range."
        if code in (Op.DECAY_HARD, Op.DECAY_SOFT):
            part = "hard" if code == Op.DECAY_HARD else "soft"
            return f"By chance, the true {part} clauses that weigh more than {value:,} lose that."
        gain = number(value if code == Op.BUMP_HARD else operation.amount)
        count, part = (
            len(self.step.clauses_of(operation)),
            "hard" if code == Op.BUMP_HARD else "soft",
        )
        return f"It adds weight {gain} to {counted(count, f'false {part} clause')}."
