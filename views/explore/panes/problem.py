"""The cell at the cursor in the problem's own terms: a chess board, or a coloured graph."""

from typing import Any

from sls import Formula
from sls.generators.pictures import Board, picture
from views.explore.panes.pane import Pane
from views.view import Size

PALETTE = ["blue", "orange", "green", "pink", "yellow", "sky", "red", "grey"]


class Problem(Pane):
    name, title = "problem", "Problem"
    has_chart = True
    size = Size(416, 250)
    _known: tuple[Formula | None, bool] = (None, False)

    def applies(self) -> bool:
        formula = self.store.run.formula
        if self._known[0] is not formula:
            drawing = picture(formula, self.store.snapshot.cell)
            self._known = formula, drawing is not None
            self.title = "Board" if isinstance(drawing, Board) else "Graph"
        return self._known[1]

    def context(self) -> dict[str, Any]:
        drawing = picture(self.store.run.formula, self.store.snapshot.cell)
        return {"picture": drawing, "is_board": isinstance(drawing, Board), "palette": PALETTE}
