"""The problem's picture as a heat map of where the broken constraints stay."""

from collections.abc import Iterable

import numpy as np
from bokeh.models import Range1d

from sls import Snapshot
from sls.model.wording import shortened
from views.figures.frames import Frame
from views.figures.plots import add_colour_bar
from views.figures.problem.figure import Problem
from views.figures.problem.painter import Drawing

STANDS_OUT = 1.5  # times the mean of the other rows, or columns


class TroubleMap(Problem):
    name, title = "trouble", "Where the trouble stays"
    description = "The problem's squares, shaded by how often each is in a broken constraint"

    def __init__(self, steps: Range1d | None = None) -> None:
        super().__init__(pixels=400)
        self.is_shaded, self.parts = True, [self.plot]
        self._marked: list[int] = []
        add_colour_bar(self.plot, self.shades, "time broken", "0%")

    def draw(self, data: Drawing) -> str:
        super().draw(data)
        if not data.layout.is_graph:
            self.board.show_givens(data)
        self.mark(self._marked)
        return _finding(data)

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        return {}

    def mark(self, clauses: Iterable[int]) -> None:
        """Outline the squares that some clauses of the original formula are about.

        It holds for every later drawing too, until it is called with others or with none.
        """
        self._marked = list(clauses)
        if drawn := self.drawn:
            own = [clause for clause in self._marked if clause <= drawn.original.clause_count]
            squares = drawn.picture.squares_of(drawn.layout, drawn.original, own)
            self.painter_of(drawn.layout).outline(drawn, squares)


def _finding(data: Drawing) -> str:
    layout, shares = data.layout, data.shares
    if shares is None or not shares.any():
        return "No broken constraint touches the picture in these steps."
    if (ties := int((shares == shares.max()).sum())) > len(shares) / 2:
        return (
            f"No place stands out: {ties:,} of {len(shares):,} are in a broken constraint "
            f"{shares.max():.0%} of the time."
        )
    worst = shortened(layout.square_name(int(shares.argmax())))
    finding = f"Most often at {worst}: {shares.max():.0%} of the time."
    table, lines = shares.reshape(layout.shape), []
    for field, means in ((layout.rows, table.mean(axis=1)), (layout.columns, table.mean(axis=0))):
        index = int(means.argmax())
        if not layout.is_graph and means[index] > STANDS_OUT * np.delete(means, index).mean():
            line = "row" if field is layout.rows else "column"
            is_clear = field.label or not field.is_numeric
            lines.append(
                shortened(field.phrases[index] if is_clear else f"{line} {field.phrases[index]}")
            )
    return f"It gathers at {' and at '.join(lines)}. {finding}" if lines else finding
