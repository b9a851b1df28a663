"""The changes tried and the sweep over settings, which fill in as the trials end."""

from sls.diagnosis import Diagnosis
from sls.diagnosis.remedies import Remedy
from views.figures.diagnosis.changes_tried import ChangesTried
from views.figures.diagnosis.tuning import TuningSweep
from views.parts.boxes import column, row, side_note, toggle_class
from views.parts.chart import Chart
from views.parts.view import View
from views.tabs.diagnose.state import DiagnosisCard, DiagnosisState


class TrialRows(Chart[ChangesTried]):
    """Its box grows with the rows."""

    def __init__(self, parent: View, figure: ChangesTried) -> None:
        super().__init__(parent, figure)
        self.room = column(self, css="fills")
        self.plot.styles = {**self.plot.styles, "min-height": "0"}  # two rows need less than usual

    def present(self, diagnosis: Diagnosis | None, is_shown: bool) -> str:
        caption = self.figure.draw(diagnosis)
        self.set_shown(is_shown)
        self.room.styles = {"min-height": f"calc({self.figure.height}px * var(--font-scale))"}
        return caption


class ChangesCard(DiagnosisCard):
    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.figure, self.caption = ChangesTried(), side_note()
        self.on_tap(self.figure.plot, lambda _x, y: self._open(self.figure.remedy_at(y)))
        self.rows = TrialRows(self, self.figure)
        self.choice = self.controls.select(
            "Or choose a change", {}, css="hint change", sheet="tabs/diagnose/controls.css"
        )
        self.opener = self.controls.button("Open its best trial", self._open_choice, "hint")
        footer = row(side_note("Click a row to open it as a branch."), self.choice, self.opener)
        self.build(self.figure.title, self.rows.room, footer, remark=self.caption, css="changes")

    def present(self, diagnosis: Diagnosis | None) -> None:
        is_needed = bool(diagnosis and diagnosis.needs_remedy)
        self.caption.set_text(self.rows.present(diagnosis, is_needed))
        choices = {r.title: f"{r.title}: solved {r.score}" for r in self.figure.remedies}
        self.controls.show(self.choice, choices, disabled=not choices)
        self.opener.disabled = not choices

    async def _open_choice(self) -> None:
        by_title = {remedy.title: remedy for remedy in self.figure.remedies}
        await self._open(by_title.get(self.choice.value))

    async def _open(self, remedy: Remedy | None) -> None:
        if remedy and await self.state.open_trial(remedy):
            self.state.panel = "branches"


class TuningCard(DiagnosisCard):
    """It takes no room unless there was a sweep, and follows the cure only if it found that."""

    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.chart, self.caption = Chart(self, TuningSweep()), side_note()
        self.build(TuningSweep.title, self.chart, remark=self.caption, css="tuning")

    def present(self, diagnosis: Diagnosis | None) -> None:
        self.layout.visible = bool(diagnosis and diagnosis.tuning_so_far)
        cause = diagnosis.cause_so_far if diagnosis else None
        toggle_class(self.layout, "cures", bool(cause and cause.name == "mistuned"))
        self.caption.set_text(self.chart.draw(diagnosis if self.layout.visible else None))
