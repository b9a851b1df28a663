"""The evidence in words: the symptom, the clauses to blame, and what a complete solver proves."""

from functools import partial
from typing import Any

import panel as pn

from sls.diagnosis import Diagnosis
from sls.diagnosis.findings import STUCK, Evidence, Finding
from views.assets import render
from views.parts.boxes import prose, row, say, with_class
from views.parts.shelf import Shelf
from views.parts.view import View
from views.tabs.diagnose.case import TRUTH, Case, CaseCard

SHEET = "tabs/diagnose/texts.css"
LONGER_SECONDS = 60
USUAL_LINES = 8
ZOOM_MARGIN = 20  # steps
PANEL_OF = {"revisits": "revisits", "plateau": "plateau", "hole": "plateau"}
PANEL_OF |= {"blame": "blame", "measures": "measures"}


class SymptomCard(CaseCard):
    def __init__(self, parent: View, case: Case) -> None:
        super().__init__(parent, case)
        self.range, self.lines = prose(css="hint line fills"), Shelf(self._line, USUAL_LINES)
        self._shown: list[Any] = []  # each finding, followed by its evidence
        self.build("Symptom", self.lines.layout, remark=self.range, css="symptom", saves=False)

    def present(self, diagnosis: Diagnosis | None) -> None:
        findings = diagnosis.findings if diagnosis else []
        steps = diagnosis and f"Steps {diagnosis.first:,} to {diagnosis.last:,}."
        say(self.range, f"{steps} Each link shows its evidence." if steps else self.case.waiting)
        self._shown = [each for finding in findings for each in (finding, *finding.evidence)]
        for shown, line in zip(self._shown, self.lines.show(len(self._shown)), strict=True):
            text, link = line
            link.visible = isinstance(shown, Evidence)
            with_class(line, "evidence", link.visible)
            if isinstance(shown, Evidence):
                say(text, shown.text)
                link.label = _label(shown)
                with_class(link, "followed", shown == self.case.evidence)
            else:
                text.object = _heading(shown, leads=shown is findings[0])

    def _line(self, place: int) -> pn.Row:
        link = self.controls.button(
            "", lambda: self._follow(self._shown[place]), "link hint", sheet=SHEET
        )
        return row(prose(css="grows", sheet=SHEET), link, sheet=SHEET)

    def _follow(self, evidence: Evidence) -> None:
        """Show the steps and the views that a piece of evidence rests on."""
        store, case, length = self.store, self.case, evidence.last_step - evidence.first_step
        case.param.update(evidence=evidence, panel=PANEL_OF.get(evidence.view, case.panel))
        if evidence.view == "trajectory" or 0 < length < ZOOM_MARGIN:
            margin = max(length // 4, ZOOM_MARGIN)
            store.look_at(evidence.first_step - margin, length + 2 * margin)
        elif length:
            store.look_at(evidence.first_step, length)
        store.seek(evidence.last_step)


class BlameCard(CaseCard):
    def __init__(self, parent: View, case: Case) -> None:
        super().__init__(parent, case)
        self.text = prose(sheet=SHEET)
        self.build("What stays false", self.text, saves=False)

    def present(self, diagnosis: Diagnosis | None) -> None:
        sentences = self.case.blame
        hint = self.case.waiting if sentences is None else "" if sentences else "No clause does."
        self.text.object = _paragraphs(sentences or [], hint)


class TruthCard(CaseCard):
    def __init__(self, parent: View, case: Case) -> None:
        super().__init__(parent, case)
        self.text, ask_again = prose(sheet=SHEET), partial(case.find_truth, LONGER_SECONDS)
        self.again = self.controls.button(f"Give it {LONGER_SECONDS} seconds", ask_again)
        self.build(
            "Ground truth",
            self.text,
            row(self.again, css="small", margin=(6, 0, 0, 0)),
            saves=False,
        )

    def present(self, diagnosis: Diagnosis | None) -> None:
        truth, busy_with = diagnosis.truth_so_far if diagnosis else None, self.case.busy_with
        sentences = truth.sentences if truth else []
        hint = "Asking the solver…"
        if diagnosis and truth and busy_with != TRUTH:
            proved = f"Proved for the cell of step {diagnosis.last:,}. It is context, not a cause."
            hint = proved if truth.satisfiable else ""
        self.text.object = _paragraphs(sentences, hint)
        self.again.visible = bool(truth and not truth.is_complete and not busy_with)


def _heading(finding: Finding, leads: bool) -> str:
    is_well = finding.verdict in ("solved", "progressing")
    hue = "orange" if finding.verdict in STUCK else "green" if is_well else "grey"
    return str(render("tabs/diagnose/finding.jinja", finding=finding, leads=leads, hue=hue))


def _label(evidence: Evidence) -> str:
    first, last = evidence.first_step, evidence.last_step
    return f"{evidence.view.capitalize()}, {first:,}" + f"–{last:,}" * (last > first)


def _paragraphs(sentences: list[str], hint: str) -> str:
    return str(render("tabs/diagnose/paragraphs.jinja", sentences=sentences, hint=hint))
