"""Facts about costs, and about the weights of hard and soft clauses."""

import numpy as np

from sls.engine.tape import Op
from sls.model.events import Kind
from sls.model.wording import counted, listed, number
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
        if after.is_goal or self.step.record.recorded_events & Kind.NEW_BEST.bit:
            rank = "the optimum" if after.is_goal else "a new best"
            if not self.step.flipped:  # a start, whose wording has the cost
                return f" That is {'feasible, and ' * objective.is_partial}{rank}."
            arrival = "It is feasible at" if objective.is_partial else "That leaves"
            return f" {arrival} a cost of {after.cost:,}, {rank}."
        if self.step.of(Op.FLIP):
            return f" That leaves {objective.describe(after.score)}."
        return ""

    def gainers(self) -> str:
        """Such as ", so 2 false hard clauses gain weight"."""
        parts, count = [], 0
        for bump in self.step.of(Op.BUMP_HARD, Op.BUMP_SOFT):
            kind, size = (
                "hard" if bump.code == Op.BUMP_HARD else "soft",
                len(self.step.clauses_of(bump)),
            )
            parts.append(counted(size, f"false {kind} clause"))
            count += size
        if self.step.of(Op.GROW_SOFT):
            parts.append("all soft ones" if parts else "all soft clauses")
        is_one = count == len(parts) == 1
        return f", so {listed(parts)} {'gains' if is_one else 'gain'} weight" if parts else ""

    def losers(self) -> str:
        return "".join(map(_loss, self.step.of(Op.DECAY_HARD, Op.DECAY_SOFT, Op.SHRINK)))

    def bumped_hard(self) -> str:
        return self._clauses(self.step.clauses_of(self.step.of(Op.BUMP_HARD)[0]))

    def cost_and_best(self) -> str:
        return f"{self.before.cost:,} ≥ {self.before.best_cost:,}"

    def downhill_count(self) -> str:
        return counted(int(np.count_nonzero(self.before.change < 0)), "flip")


def _loss(operation: Operation) -> str:
    if operation.code == Op.SHRINK:
        return f" All weights are divided by {number(operation.amount)}, to keep them in range."
    kind = "hard" if operation.code == Op.DECAY_HARD else "soft"
    return f" By chance, true {kind} clauses above {operation.value:,} lose that much."
