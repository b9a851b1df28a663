"""From the top, an answer: the cause, the cure and the changes tried, and then the evidence."""

import param

from sls import Run
from sls.diagnosis import Diagnosis
from views.figures.diagnosis.trouble import TroubleMap
from views.figures.step_axis import MIN_STEPS
from views.parts.boxes import column, panel_column, row
from views.parts.panel_bases import PanelColumn
from views.parts.step_range import StepRange
from views.parts.view import View
from views.state.opening import is_from_elsewhere
from views.tabs.diagnose.cause import CauseCard, CureCard
from views.tabs.diagnose.constraints import (
    ConflictCard,
    FalseConstraintsCard,
    LeftOutCard,
    TroubleCard,
)
from views.tabs.diagnose.costs import CostsCard
from views.tabs.diagnose.evidence import PhasesCard
from views.tabs.diagnose.examples import ExamplesCard
from views.tabs.diagnose.findings import BlameCard, SymptomCard, TruthCard
from views.tabs.diagnose.panels import Panels
from views.tabs.diagnose.rule_check import RuleCard
from views.tabs.diagnose.state import DiagnosisState
from views.tabs.diagnose.toolbar import Toolbar
from views.tabs.diagnose.trials import ChangesCard, TuningCard

SHEET = "tabs/diagnose/tab.css"


class Diagnose(View):
    watches = ("run",)
    layout: PanelColumn

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self.state = state = DiagnosisState(self.store)
        self._diagnosis: Diagnosis | None = None
        self._run: Run | None = None
        self.rule = RuleCard(self)
        self.rule.set_shown(False)
        self.observe(state.reading, state.experiment)
        state.param.watch(self._scroll_to_the_views, ["evidence", "panel"], onlychanged=False)
        steps = StepRange(self)
        self.phases = PhasesCard(self, steps, state)
        self.changes, self.examples = ChangesCard(self, state), ExamplesCard(self)
        self.examples.set_shown(False)
        answers = CauseCard(self, state), CureCard(self, state), ConflictCard(self, state)
        answer = column(
            *answers,
            LeftOutCard(self, state),
            CostsCard(self, state),
            css="answer stack",
            sheet=SHEET,
        )
        broken = TroubleCard(self, steps, state), FalseConstraintsCard(self, state)
        self._broken = row(*broken, css="broken", sheet=SHEET)
        details = TuningCard(self, state), self._broken
        findings = SymptomCard(self, state), BlameCard(self, state), TruthCard(self, state)
        verdict = column(
            Toolbar(self, self.rule.toggle),
            self.rule,
            row(answer, self.changes, self.examples, *details, css="experiment", sheet=SHEET),
            row(*findings, css="findings", sheet=SHEET),
            css="stack",
            sheet=SHEET,
        )
        evidence = column(self.phases, Panels(self, steps, state), css="stack", sheet=SHEET)
        self.layout = panel_column(
            verdict, evidence, css="diagnose stack fills scrolls", styles={"width": "100%"}
        )

    def update(self) -> None:
        store, diagnosis = self.store, self.state.diagnosis
        if self._run is not store.run:
            self._run = store.run
            if store.run.formula.original.objective.has_soft:  # the rules know no costs
                self.rule.set_shown(False)
            elif is_from_elsewhere(store.run):
                self.rule.set_shown(True)
        if diagnosis is None:
            self._diagnosis = None
        elif self.state.reading.key == self.state.subject:
            self.changes.set_shown(diagnosis.needs_remedy)
            is_solved, run = diagnosis.verdict == "solved", store.run
            self.examples.set_shown(is_solved)
            has_false_constraints = bool(run.formula.grouping) and not diagnosis.has_cost
            has_own_terms = TroubleMap.applies(run) or has_false_constraints
            self._broken.visible = has_own_terms and not is_solved
            if diagnosis is not self._diagnosis:  # a new one opens on its best cell
                self._diagnosis = diagnosis
                length = max(diagnosis.last - diagnosis.first, MIN_STEPS)
                if not (self.rule.verdict and self.rule.verdict.step):  # or stays on that step
                    store.glance(diagnosis.best_step, diagnosis.first, length)

    def on_shown_or_hidden(self) -> None:
        """The other tabs get their step and zoom back, unless the visitor has set them here."""
        if not self.is_shown and self.store.end_glance():
            self._diagnosis = None
            self.refresh()
        super().on_shown_or_hidden()

    def _scroll_to_the_views(self, *changes: param.parameterized.Event) -> None:
        """When a link to evidence is followed, or a group of views is opened."""
        if any(change.new for change in changes):
            self.layout.scroll_to(1)
