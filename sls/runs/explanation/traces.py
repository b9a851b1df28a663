"""Facts about another solver's steps, in which a weight may rise or fall by any amount."""

from sls.engine.tape import Op
from sls.model.wording import counted, listed, numbers_apart
from sls.runs.explanation.flips import FlipFacts
from sls.runs.names import clauses_name

MAX_CLAUSES = 3  # whose weights an explanation spells out


class TraceFacts(FlipFacts):
    def new_weights(self) -> str:
        clauses = self.step.values(Op.BUMP)
        most = MAX_CLAUSES - bool(self.after.formula.grouping)  # names take room
        changes = [self._new_weight(clause) for clause in clauses[:most]]
        if rest := clauses[most:]:
            changes.append(counted(len(rest), "more clause changes", "more clauses change"))
        return listed(changes)

    def _new_weight(self, clause: int) -> str:
        old, new = self.before.weights[clause], self.after.weights[clause]
        was, becomes = numbers_apart(old, new)
        name = clauses_name(self.after.formula, [clause])
        if new == old:
            return f"{name} stays at {was}"
        return f"{name} {'rises' if new > old else 'falls'} from {was} to {becomes}"
