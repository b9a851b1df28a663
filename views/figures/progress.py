"""The transport bar's words: its speeds, and "of 3,572 · 1 false clause · ends solved"."""

import re

from markupsafe import Markup

from sls import Formula, Run, Snapshot
from sls.model.objective import Objective, Score
from sls.model.wording import counted
from views.figures.figure import Figure
from views.figures.frames import Frame
from views.figures.plots import new_text, with_tooltip

SPEEDS = {
    str(speed): f"{counted(speed, 'step')}/s"
    for speed in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000)
}
DEFAULT_SPEED = "5"
LETTER_WIDTH, SPARE_WIDTH = 0.74, 1  # in ch, the width of a digit


class Progress(Figure[None]):
    title = "Progress"

    def __init__(self, is_brief: bool = False) -> None:
        self._is_brief = is_brief  # only "of 3,572", where the cursor is of several runs
        self.text, self._words = new_text("line", "progress"), "{}"
        self.parts = [self.text]

    def describe(self, run: Run, steps: int) -> float:
        """Say this of the run from now on. Returns the width that it may need, in ch."""
        rest = "" if self._is_brief else f" · {{}} · {with_tooltip(_ending(run))}"
        self._words = f"of {steps:,}{rest}"
        objective = run.formula.objective
        start = Score(max(run.trace.score_at(0).hard, 10 * objective.has_soft), objective.total)
        widest = Markup(
            self._words.format(_score(objective, start) + "s" * (start.hard == 1))
        ).striptags()
        return SPARE_WIDTH + sum(1 if letter.isdigit() else LETTER_WIDTH for letter in widest)

    def frame(self, snapshot: Snapshot, is_draft: bool = False) -> Frame:
        score = _score(snapshot.formula.objective, snapshot.score)
        return {self.text: {"html": self._words.format(score)}}


def size_of(formula: Formula) -> str:
    size = f"{counted(formula.variables, 'variable')}, {counted(formula.clause_count, 'clause')}"
    soft = len(formula.objective.soft_clauses)
    return f"{size} ({soft:,} soft)" if soft else size


def _score(objective: Objective, score: Score) -> str:
    """With its numbers in bold."""
    words = objective.brief(score) if objective.has_soft else objective.describe(score)
    return re.sub(r"\d+(,\d+)*", r"<strong>\g<0></strong>", words)


def _ending(run: Run) -> str:
    if run.formula.objective.has_soft and run.best_score.is_feasible:
        return f"{'optimum' if run.has_reached() else 'best'} {run.best_score.cost:,}"
    if run.formula.objective.has_soft and not run.is_over:
        return "never feasible"
    if run.status == "unknown":
        return "stopped" if run.stopped else "unsolved so far" if run.algorithm else "unsolved"
    return "ends solved" if run.status == "satisfiable" else "proved unsatisfiable"
