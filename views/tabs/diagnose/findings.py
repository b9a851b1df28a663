"""The evidence in words: the symptom, the clauses to blame, and what a complete solver proves."""

from functools import partial
from typing import Any

from sls.diagnosis import Diagnosis
from sls.diagnosis.findings import Evidence
from views.assets import render
from views.figures.diagnosis.texts import (
    SHEET,
    SymptomText,
    finding_heading,
    findings_with_evidence,
)
from views.parts.boxes import prose, row, side_note, toggle_class
from views.parts.row_pool import RowPool, TextRow
from views.parts.view import View
from views.tabs.diagnose.state import TRUTH, DiagnosisCard, DiagnosisState

LONGER_SECONDS = 60
ZOOM_MARGIN = 20  # steps
PANEL_OF = {"revisits": "revisits", "plateau": "plateau", "hole": "plateau"}
PANEL_OF |= {"blame": "blame", "measures": "measures"}


class SymptomCard(DiagnosisCard):
    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.range, self.lines = side_note(), RowPool(self._line)
        self._shown: list[Any] = []  # each finding, followed by its evidence
        self.build(SymptomText.title, self.lines.layout, remark=self.range, css="symptom")

    def present(self, diagnosis: Diagnosis | None) -> None:
        steps = diagnosis and f"Steps {diagnosis.first:,} to {diagnosis.last:,}."
        self.range.set_text(steps or self.state.placeholder)
        self._shown = findings_with_evidence(diagnosis) if diagnosis else []
        lines = self.lines.show(len(self._shown))
        for shown, (line, text, link) in zip(self._shown, lines, strict=True):
            link.visible = isinstance(shown, Evidence)
            toggle_class(line, "evidence", link.visible)
            if isinstance(shown, Evidence):
                text.set_text(shown.text)
                link.label = f"See the {shown.view}"
                toggle_class(link, "followed", shown == self.state.evidence)
            elif diagnosis:
                text.set_text(finding_heading(shown, diagnosis))

    def _line(self, place: int) -> TextRow:
        link = self.controls.button(
            "", lambda: self._follow(self._shown[place]), "link hint", sheet=SHEET
        )
        text = prose(css="grows", sheet=SHEET)
        return TextRow(row(text, link, sheet=SHEET), text, link)

    def _follow(self, evidence: Evidence) -> None:
        """Show the steps and the views that a piece of evidence rests on."""
        store, state, length = self.store, self.state, evidence.last_step - evidence.first_step
        state.param.update(evidence=evidence, panel=PANEL_OF.get(evidence.view, state.panel))
        if evidence.view == "trajectory" or 0 < length < ZOOM_MARGIN:
            margin = max(length // 4, ZOOM_MARGIN)
            store.zoom_to(evidence.first_step - margin, length + 2 * margin)
        elif length:
            store.zoom_to(evidence.first_step, length)
        store.seek(evidence.last_step)


class BlameCard(DiagnosisCard):
    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.text = prose(sheet=SHEET)
        self.build("What stays false", self.text, css="blame")

    def present(self, diagnosis: Diagnosis | None) -> None:
        if found := self.state.constraints:
            sentences = found.blame.sentences
            none = f"No {found.blame.noun} does."
            text = _paragraphs(sentences, found.blame.method if sentences else none)
        else:
            text = _paragraphs([], self.state.placeholder)
        self.text.set_text(text)
        self.layout.visible = not self.store.run.formula.objective.is_all_soft


class TruthCard(DiagnosisCard):
    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.text, ask_again = prose(sheet=SHEET), partial(state.try_for, TRUTH, LONGER_SECONDS)
        self.again = self.controls.button(f"Give it {LONGER_SECONDS} seconds", ask_again)
        offer = row(self.again, css="small", styles={"margin-top": "6px"})
        self.build("Ground truth", self.text, offer, css="truth")

    def present(self, diagnosis: Diagnosis | None) -> None:
        truth, busy_with = diagnosis.truth_so_far if diagnosis else None, self.state.busy_with
        sentences = truth.sentences if truth else []
        hint = "Asking the solver…"
        if diagnosis and truth and busy_with != TRUTH:
            proved = (
                f"Proved for the assignment of step {diagnosis.last:,}. It is context, not a cause."
            )
            hint = proved if truth.satisfiable and not truth.has_costs else ""
        self.text.set_text(_paragraphs(sentences, hint))
        conflict = self.state.constraints and self.state.constraints.conflict_search
        is_open = (truth and not truth.is_complete) or (conflict and not conflict.is_complete)
        self.again.visible = bool(is_open and not busy_with)
        self.layout.visible = not (truth and truth.satisfiable is False) or self.again.visible


def _paragraphs(sentences: list[str], hint: str) -> str:
    return render("tabs/diagnose/paragraphs.jinja", sentences=sentences, hint=hint)
