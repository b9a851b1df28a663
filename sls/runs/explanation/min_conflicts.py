"""Facts about the choice that a step of min-conflicts moved."""

from functools import cached_property

from sls.runs.choice_moves import ChoiceMove, choice_move
from sls.runs.explanation.flips import FlipFacts, required


class ChoiceFacts(FlipFacts):
    def choice(self) -> str:
        return self._move.name

    def old_value(self) -> str:
        return self._move.value_name(self._move.old)

    def new_value(self) -> str:
        return self._move.value_name(self._move.new)

    def count_range(self) -> str:
        counts = self._move.false_counts
        return f"{counts.min():,} to {counts.max():,}"

    @cached_property
    def _move(self) -> ChoiceMove:
        return required(choice_move(self.step))
