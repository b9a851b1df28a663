"""Facts about the decisions of a step of MLSLS."""

from sls.engine.tape import Op
from sls.model.labels import literal_name, variable_name
from sls.model.literals import literal_of
from sls.model.wording import counted, listed, number
from sls.runs.explanation.flips import FlipFacts, required
from sls.runs.mlsls_decisions import decisions_at


class DecisionFacts(FlipFacts):
    def level(self) -> str:
        return number(self.step.values(Op.ROUND)[0])

    def level_change(self) -> str:
        ended = required(decisions_at(self.before))
        old, new = ended.level, self.step.values(Op.ROUND)[0]
        verb = "stays at" if new == old else "rises to" if new > old else "falls to"
        fixed = f"{len(ended.literals):,} of {counted(self.after.formula.variables, 'variable')}"
        return f"It had fixed {fixed} with {counted(old, 'decision')}. The level {verb} {new:,}"

    def units(self) -> str:
        return f" Unit clauses force {self.forced()}." if self.step.of(Op.PROPAGATE) else ""

    def decided(self) -> str:
        return variable_name(self.after.formula, abs(self._decision()))

    def decided_value(self) -> str:
        return "true" if self._decision() > 0 else "false"

    def forced(self) -> str:
        literals = map(literal_of, self.step.values(Op.PROPAGATE))
        return listed([literal_name(x, self.after.formula) for x in literals]) or "nothing more"

    def considered(self) -> str:
        return variable_name(self.after.formula, self.step.values(Op.CONSIDER)[0])

    def undone(self) -> str:
        return counted(len(required(decisions_at(self.after)).undone), "value")

    def frozen(self) -> str:
        return counted(self.step.values(Op.FREEZE)[0], "variable")

    def _decision(self) -> int:
        return literal_of(self.step.values(Op.DECIDE)[0])
