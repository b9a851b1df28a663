"""Facts in a few characters, to stand beside a line of pseudocode."""

from collections.abc import Iterable

import numpy as np

from sls.engine.reasons import GIVEN_CELL
from sls.engine.tape import Op
from sls.model.literals import literal_of
from sls.model.wording import counted, number, numbers_apart, signed
from sls.runs.explanation.flips import FlipFacts
from sls.runs.names import clauses_name
from sls.runs.short_names import short_names

LONGEST_NAME, MAX_SCORES = 12, 12


class BriefFacts(FlipFacts):
    def started(self) -> str:
        if self.step.number and not self.step.of(Op.RESTART):
            return "here: taken over"
        is_given = self.step.record.reason == GIVEN_CELL
        return f"{'given, ' * is_given}{self.after.formula.objective.brief(self.after.score)}"

    def false_before(self) -> str:
        return self.before.formula.objective.brief(self.before.score)

    def picked(self) -> str:
        return self._clauses([self.step.subject])

    def name(self) -> str:
        return self._name(self._variable())

    def flip(self) -> str:
        """Such as "x7: 25 → 24"."""
        return f"{', '.join(self._names(self.step.flipped))}: {self.heights()}"

    def heights(self) -> str:
        return " → ".join(numbers_apart(*self._heights()))

    def change(self) -> str:
        return f"{self.name()}: {signed(self.step.before_choice.change[self._variable()])}"

    def best_change(self) -> str:
        """Of the flips in false clauses. No other flip can be downhill."""
        changes = self.before.change[self.before.makes > 0]
        return f"change {signed(changes.min())}"

    def break_counts(self) -> str:
        return self._scores(number(self.before.harm(variable)) for variable in self._in_clause())

    def false_counts(self) -> str:
        counts = self.before.change[self._in_clause()] + self.before.overlap
        return self._scores(map(number, counts))

    def bumped(self) -> str:
        return self._clauses(self.step.bumped)

    def added(self) -> str:
        return self._clauses(self.step.values(Op.ADD_RESOLVENT, Op.ADD_CLAUSE))

    def moved_weight(self) -> str:
        return f"{number(sum(transfer.amount for transfer in self.step.transfers))} in all"

    def freed(self) -> str:
        return self._name(self.step.flipped[-1])

    def decision(self) -> str:
        literal = literal_of(self.step.values(Op.DECIDE)[0])
        return f"{self._name(abs(literal))} = {int(literal > 0)}"

    def forced_count(self) -> str:
        return counted(len(self.step.of(Op.PROPAGATE)), "value")

    def _name(self, variable: int) -> str:
        return self._names([variable])[0]

    def _names(self, variables: list[int]) -> list[str]:
        return short_names(variables, self.after.formula, LONGEST_NAME)

    def _in_clause(self) -> list[int]:
        return np.abs(self.before.clause(self.step.subject)[:MAX_SCORES]).tolist()

    def _scores(self, scores: Iterable[str]) -> str:
        pairs = zip(self._names(self._in_clause()), scores, strict=True)
        rest = ", …" * (len(self.before.clause(self.step.subject)) > MAX_SCORES)
        return ", ".join(f"{name}: {score}" for name, score in pairs) + rest

    def _clauses(self, clauses: Iterable[int]) -> str:
        first, *others = dict.fromkeys(clauses)
        if others:
            return counted(1 + len(others), "clause")
        return clauses_name(self.after.formula, [first])
