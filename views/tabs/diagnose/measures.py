"""The field's standard measures, as numbers."""

from sls import Run
from sls.diagnosis import Diagnosis
from sls.diagnosis.cells import recent
from sls.diagnosis.measures import fitness_distance, measures
from sls.model.arrays import Cell
from views.assets import render
from views.parts.boxes import prose
from views.parts.view import View
from views.tabs.diagnose.case import Case, CaseCard
from views.tabs.diagnose.latest_answer import LatestAnswer


class MeasuresCard(CaseCard):
    follows = (*CaseCard.follows, "zoom")

    def __init__(self, parent: View, case: Case) -> None:
        super().__init__(parent, case)
        self.table, self.answer = (
            prose('<p class="empty">Working it out…</p>'),
            LatestAnswer[str](self),
        )
        self.build("Standard measures", self.table, saves=False)

    def present(self, diagnosis: Diagnosis | None) -> None:
        run, steps = self.store.run, recent(*self.store.visible_steps)
        solution = diagnosis.truth_so_far.nearest if diagnosis and diagnosis.truth_so_far else None
        question = run, steps, solution is not None and solution.tobytes()
        if table := self.answer.ask(question, lambda: _table(run, steps, solution)):
            self.table.object = table


def _table(run: Run, steps: tuple[int, int], solution: Cell | None) -> str:
    correlation = None if solution is None else fitness_distance(run, *steps, [solution])
    found = measures(run, *steps)
    return str(render("tabs/diagnose/measures.jinja", found=found, correlation=correlation))
