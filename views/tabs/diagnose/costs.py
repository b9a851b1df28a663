"""Where the cost comes from, as a table: its numbers are exact, which a chart's could not be."""

from sls.diagnosis import Diagnosis
from views.assets import render
from views.parts.boxes import prose
from views.parts.view import View
from views.tabs.diagnose.state import DiagnosisCard, DiagnosisState


class CostsCard(DiagnosisCard):
    """It takes no room unless there is a cost."""

    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.text = prose(sheet="figures/texts/diagnosis.css")
        self._task = self.queued_task(_table)
        self.build("Where the cost comes from", self.text, css="costs")

    def request_results(self) -> None:
        super().request_results()
        if (diagnosis := self.state.diagnosis) and diagnosis.has_cost:
            self._task.request((diagnosis, diagnosis.optimum_so_far))

    def present(self, diagnosis: Diagnosis | None) -> None:
        self.layout.visible = bool(diagnosis and diagnosis.has_cost)
        self.text.set_text(self._task.value or "Working it out…")


def _table(key: tuple[Diagnosis, int | None]) -> str:
    return render("tabs/diagnose/costs.jinja", costs=key[0].costs)
