"""The changes tried and the sweep over settings, which fill in as the trials end."""

from bokeh.events import Tap

from sls.diagnosis import Diagnosis
from sls.diagnosis.remedies import Remedy
from views.figures.diagnosis.changes_tried import ChangesTried
from views.figures.diagnosis.tuning import TuningSweep
from views.parts.boxes import column, prose, row
from views.parts.chart import Chart
from views.parts.view import View
from views.tabs.diagnose.state import DiagnosisCard, DiagnosisState


class ChangesCard(DiagnosisCard):
    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.figure, self.caption = ChangesTried(), prose(css="hint line fills")
        self.figure.plot.on_event(Tap, self._tapped)
        self.chart = Chart(self, self.figure.plot)
        self.chart.set_shown(False)
        self.choice = self.controls.select(
            "Or choose a change", {}, css="hint change", sheet="tabs/diagnose/controls.css"
        )
        self.opener = self.controls.button("Open its best trial", self._open_choice, "hint")
        hint = prose("Click a row to open it as a branch.", "hint line fills")
        footer = row(hint, self.choice, self.opener)
        self._room = column(self.chart, css="fills")
        self.build(self.figure.title, self._room, footer, remark=self.caption, css="changes")

    def present(self, diagnosis: Diagnosis | None) -> None:
        self.caption.set_text(self.figure.draw(diagnosis))
        self.chart.set_shown(bool(diagnosis and diagnosis.needs_remedy))
        self._room.styles = {"min-height": f"calc({self.figure.height}px * var(--type))"}
        choices = {r.title: f"{r.title}: solved {r.score}" for r in self.figure.remedies}
        self.controls.show(self.choice, choices, disabled=not choices)
        self.opener.disabled = not choices

    def _tapped(self, tap: Tap) -> None:
        self.store.tasks.call(self._open, self.figure.remedy_at(tap.y))

    async def _open_choice(self) -> None:
        await self._open(
            next((r for r in self.figure.remedies if r.title == self.choice.value), None)
        )

    async def _open(self, remedy: Remedy | None) -> None:
        if remedy and await self.state.open_trial(remedy):
            self.state.panel = "branches"


class TuningCard(DiagnosisCard):
    """It takes no room unless there was a sweep."""

    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.figure, self.caption = TuningSweep(), prose(css="hint line fills")
        self.chart = Chart(self, self.figure.plot)
        self.chart.set_shown(False)
        self.build(self.figure.title, self.chart, remark=self.caption, css="tuning")

    def present(self, diagnosis: Diagnosis | None) -> None:
        self.layout.visible = bool(diagnosis and diagnosis.tuning_so_far)
        if diagnosis and diagnosis.tuning_so_far:
            self.caption.set_text(self.figure.draw(diagnosis))
            self.chart.set_shown(True)
