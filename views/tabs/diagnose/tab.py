"""From the top, an answer: the cause, the cure and the changes tried, and then the evidence."""

import param

from sls import Run
from sls.diagnosis import Diagnosis
from views.figures.step_axis import MIN_STEPS
from views.parts.boxes import column, panel_column
from views.parts.panel_bases import PanelColumn
from views.parts.step_range import StepRange
from views.parts.view import View
from views.state.store import Steps
from views.tabs.diagnose.cause import CauseCard, CureCard
from views.tabs.diagnose.evidence import PhasesCard
from views.tabs.diagnose.examples import ExamplesCard
from views.tabs.diagnose.findings import BlameCard, SymptomCard, TruthCard
from views.tabs.diagnose.panels import Panels
from views.tabs.diagnose.state import DiagnosisState
from views.tabs.diagnose.toolbar import Toolbar
from views.tabs.diagnose.trials import ChangesCard, TuningCard

SHEET = "tabs/diagnose/tab.css"


class Diagnose(View):
    layout: PanelColumn

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self.state = state = DiagnosisState(self.store)
        self._diagnosis: Diagnosis | None = None
        self._opened_at: tuple[Run, int] | None = None  # where a diagnosis put the cursor,
        self._opened_zoom: Steps | None = None  # the zoom that it chose,
        self._before = self.store.cursor, self.store.zoom  # and what those two replaced
        self.observe(state.reading, state.experiment)
        state.param.watch(self._scroll_to_the_views, ["evidence", "panel"], onlychanged=False)
        steps = StepRange(self)
        self.phases = PhasesCard(self, steps, state)
        self.changes, self.examples = ChangesCard(self, state), ExamplesCard(self)
        self.examples.set_shown(False)
        answer = column(
            CauseCard(self, state), CureCard(self, state), css="answer stack", sheet=SHEET
        )
        findings = SymptomCard(self, state), BlameCard(self, state), TruthCard(self, state)
        verdict = column(
            Toolbar(self),
            column(answer, self.changes, self.examples, css="experiment grid", sheet=SHEET),
            TuningCard(self, state),
            column(*findings, css="findings grid", sheet=SHEET),
            css="stack",
            sheet=SHEET,
        )
        evidence = column(self.phases, Panels(self, steps, state), css="stack", sheet=SHEET)
        self.layout = panel_column(verdict, evidence, css="diagnose stack fills scrolls")

    def update(self) -> None:
        store, diagnosis = self.store, self.state.diagnosis
        if diagnosis is None:
            self._diagnosis = None
        elif self.state.reading.key == self.state.subject:
            self.changes.set_shown(diagnosis.needs_remedy)
            self.examples.set_shown(not diagnosis.needs_remedy)
            if diagnosis is not self._diagnosis:  # a new one opens on its best cell
                self._diagnosis = diagnosis
                if self._opened_at != (store.run, store.cursor):
                    self._before = store.cursor, store.zoom
                store.zoom_to(diagnosis.first, max(diagnosis.last - diagnosis.first, MIN_STEPS))
                store.seek(diagnosis.best_step)
                self._opened_at, self._opened_zoom = (store.run, store.cursor), store.zoom

    def on_shown_or_hidden(self) -> None:
        """The other tabs get their step and zoom back, unless the visitor has set them here."""
        store, (cursor, zoom) = self.store, self._before
        if not self.is_shown:
            if self._opened_at == (store.run, store.cursor):
                if store.zoom == self._opened_zoom:
                    store.zoom = zoom
                store.seek(cursor)
                self._diagnosis = None
                self.refresh()
            self._opened_at = None
        super().on_shown_or_hidden()

    def _scroll_to_the_views(self, *changes: param.parameterized.Event) -> None:
        """When a link to evidence is followed, or a group of views is opened."""
        if any(change.new for change in changes):
            self.layout.scroll_to(1)
