"""What a step of min-conflicts did, in the problem's own terms."""

from functools import cached_property
from operator import itemgetter

import numpy as np

from sls.engine.state import NONE
from sls.engine.tape import Op, word
from sls.model.arrays import Array
from sls.model.labels import literal_name, variable_name
from sls.model.wording import quoted, shortened
from sls.pictures import picture_of
from sls.runs.step import Step


class ChoiceMove:
    """A value is a variable of the choice, or NONE for "false" if it has just one."""

    def __init__(self, step: Step, variable: int) -> None:
        self._step, self._formula = step, step.trace.formula
        listed_in = step.leg.facts["choices"]
        self._clause = int(listed_in[variable])
        members = np.flatnonzero(listed_in == self._clause) if self._clause else [NONE, variable]
        self.values: list[int] = list(map(int, members))
        self.old, self.new = (
            max(self.values, key=state.cell.__getitem__) for state in (step.before, step.after)
        )

    @cached_property
    def false_counts(self) -> Array:
        """Per value: how many clauses it would have left false, or with costs what weight."""
        emptied = self._step.state_after([word(Op.FLIP, self.old)] if self.old else [])
        return (emptied.overlap + emptied.change[self.values]).astype(int)

    def best(self, most: int) -> list[tuple[int, int]]:
        """The old value, the new one and the best others, each with its count of false clauses."""
        counts = dict(zip(self.values, self.false_counts.tolist(), strict=True))
        shown = dict.fromkeys([self.new, self.old, *sorted(counts, key=counts.__getitem__)])
        return sorted(((value, counts[value]) for value in [*shown][:most]), key=itemgetter(1))

    @property
    def name(self) -> str:
        """Such as "row 3", for a queen."""
        if not self._clause:
            return variable_name(self._formula, self.values[1])
        shared = ", ".join(phrases[0] for phrases in self._phrases if len(set(phrases)) == 1)
        if shared:
            return shortened(shared if any(map(str.isalpha, shared)) else f"square {shared}")
        group = self._formula.grouping.name_of(self._clause)
        return f"the choice {quoted(group)}" if group else f"the choice of clause {self._clause:,}"

    def value_name(self, value: int) -> str:
        """Such as "column 5"."""
        if not self._clause:
            return "true" if value else "false"
        place = self.values.index(value)
        varying = [phrases[place] for phrases in self._phrases if len(set(phrases)) > 1]
        if 0 < len(varying) < len(self._phrases):
            return shortened(", ".join(varying))
        name = literal_name(value, self._formula)
        return quoted(name) if " " in name else name

    @cached_property
    def _phrases(self) -> list[list[str]]:
        """Per field of the picture's grid, then per value. There are none off the grid."""
        picture = picture_of(self._formula)
        if not picture:
            return []
        grid = picture.grid
        places = grid.by_variable(np.arange(len(grid.variables)), self._formula.variables)
        if (places := places[self.values]).min() < 0:
            return []
        return [
            [field.phrases[index] for index in indices[places].tolist()]
            for field, indices in zip(grid.fields, grid.indices, strict=True)
        ]


def choice_move(step: Step) -> ChoiceMove | None:
    picked = step.values(Op.CONSIDER)
    return ChoiceMove(step, picked[0]) if picked and "choices" in step.leg.facts else None
