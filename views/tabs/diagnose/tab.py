"""From the top, an answer: the cause, the cure and the changes tried, and then the evidence."""

import panel as pn
import param

from views.figures.step_axis import FEWEST_STEPS
from views.parts.boxes import column
from views.parts.step_range import StepRange
from views.parts.view import View
from views.tabs.diagnose.case import Case
from views.tabs.diagnose.cause import CauseCard, CureCard
from views.tabs.diagnose.evidence import PhasesCard
from views.tabs.diagnose.examples import ExamplesCard
from views.tabs.diagnose.findings import BlameCard, SymptomCard, TruthCard
from views.tabs.diagnose.panels import Panels
from views.tabs.diagnose.toolbar import Toolbar
from views.tabs.diagnose.trials import ChangesCard, TuningCard

SHEET = "tabs/diagnose/tab.css"


class Diagnose(View):
    layout: pn.Column

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self.case = case = Case(self.store)
        case.param.watch(self._look_at_the_best_cell, "diagnosis")
        case.param.watch(self.refresh, ["diagnosis", "busy_with"])
        case.param.watch(self._scroll_to_the_views, ["evidence", "panel"], onlychanged=False)
        steps = StepRange(self)
        self.phases = PhasesCard(self, steps, case)
        self.changes, self.examples = ChangesCard(self, case), ExamplesCard(self)
        self.examples.set_shown(False)
        answer = column(
            CauseCard(self, case), CureCard(self, case), css="answer stack", sheet=SHEET
        )
        findings = SymptomCard(self, case), BlameCard(self, case), TruthCard(self, case)
        self.layout = column(
            Toolbar(self),
            column(answer, self.changes, self.examples, css="experiment", sheet=SHEET),
            TuningCard(self, case),
            column(*findings, css="findings", sheet=SHEET),
            self.phases,
            Panels(self, steps, case),
            steps,
            css="diagnose stack fills scrolls",
            sheet=SHEET,
        )

    def update(self) -> None:
        if diagnosis := self.case.diagnosis:
            self.changes.set_shown(diagnosis.needs_remedy)
            self.examples.set_shown(not diagnosis.needs_remedy)

    def _scroll_to_the_views(self, *changes: param.parameterized.Event) -> None:
        """When a link to evidence is followed, or a group of views is opened."""
        if any(change.new for change in changes):
            self.layout.scroll_to(self.layout.index(self.phases.layout))

    def _look_at_the_best_cell(self, _change: object) -> None:
        store, diagnosis = self.store, self.case.diagnosis
        if diagnosis and (diagnosis.run, diagnosis.first, diagnosis.last) == self.case.subject:
            store.look_at(diagnosis.first, max(diagnosis.last - diagnosis.first, FEWEST_STEPS))
            store.seek(diagnosis.best_step)
