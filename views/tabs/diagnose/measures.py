"""The field's standard measures, as numbers."""

import numpy as np
from markupsafe import Markup

from sls import Run
from sls.diagnosis.measures import fitness_distance, measures
from views.assets import render
from views.parts.boxes import prose
from views.parts.view import View
from views.tabs.diagnose.state import DiagnosisCard, DiagnosisState


class MeasuresCard(DiagnosisCard):
    watches = (*DiagnosisCard.watches, "zoom")

    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.table = prose(Markup('<p class="empty">Working it out…</p>'))
        self._task = self.queued_task(_table, delay=self.store.debounce)
        self.build("Standard measures", self.table)

    def request_results(self) -> None:
        super().request_results()
        truth = self.state.diagnosis.truth_so_far if self.state.diagnosis else None
        solution = None if truth is None or truth.nearest is None else truth.nearest.tobytes()
        self._task.request((self.store.run, self.store.focus.recent, solution))

    def update(self) -> None:
        if self._task.value:
            self.table.set_text(self._task.value)


def _table(key: tuple[Run, tuple[int, int], bytes | None]) -> str:
    run, steps, solution = key
    cells = [] if solution is None else [np.frombuffer(solution, np.uint8).copy()]
    correlation = fitness_distance(run, *steps, cells) if cells else None
    found = measures(run, *steps)
    return render(
        "tabs/diagnose/measures.jinja",
        found=found,
        correlation=correlation,
        has_costs=run.formula.objective.has_soft,
    )
