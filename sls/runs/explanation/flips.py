"""Template values that any step has: its flip, and the counts before and after."""

from typing import TypeVar

from sls.engine.tape import Op
from sls.model.labels import clause_name, literal_name, variable_name
from sls.model.wording import counted, listed, number, numbers_apart
from sls.runs.names import false_clause_name
from sls.runs.step import Step

Fact = TypeVar("Fact")


class FlipFacts:
    def __init__(self, step: Step) -> None:
        self.step, self.before, self.after = step, step.before, step.after

    def algorithm(self) -> str:
        return self.step.leg.title

    def unsat_after(self) -> str:
        return self.after.formula.objective.describe(self.after.score)

    def overlap(self) -> str:
        return number(self.before.overlap)

    def measure(self) -> str:
        return self.before.height.noun

    def false_clause(self) -> str:
        return false_clause_name(self.after.formula, self.step.subject)

    def clause(self) -> str:
        """Runs that were saved by release 1.1 say "false clause $clause"."""
        return clause_name(self.after.formula, self.step.subject).removeprefix("clause ")

    def variable(self) -> str:
        """All of them, if the step flipped several."""
        variables = self.step.flipped or [self._variable()]
        return listed([variable_name(self.after.formula, variable) for variable in variables])

    def changed(self) -> str:
        changed = self.step.values(Op.FLIP, Op.SET)
        return listed([literal_name(v, self.after.formula) for v in changed]) or "no variable"

    def breaks(self) -> str:
        variable = self._variable()
        weight = f" of weight {number(self.before.harm(variable))}"
        has_soft = self.before.formula.objective.has_soft
        return counted(self.before.breaks[variable], "clause") + weight * has_soft

    def effect(self) -> str:
        (old, new), measure = self._heights(), self.step.before_flip.height.noun
        if new == old:
            return f"leaves the {measure} at {number(old)}"
        was, becomes = numbers_apart(old, new)
        return f"{'lowers' if new < old else 'raises'} the {measure} from {was} to {becomes}"

    def _heights(self) -> tuple[float, float]:
        """Before its flips, and after them."""
        ground = self.step.before_flip
        if len(self.step.flipped) > 1:
            return ground.overlap, self.after.overlap
        return ground.overlap, ground.overlap + ground.change[self._variable()]

    def _variable(self) -> int:
        return required(self.step.choice).value


def required(fact: Fact | None) -> Fact:
    if fact is None:
        raise LookupError
    return fact
