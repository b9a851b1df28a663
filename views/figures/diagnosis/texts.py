"""The parts of a diagnosis that are words, with no plot."""

from collections.abc import Sequence

from bokeh.models import Range1d
from markupsafe import Markup

from sls.diagnosis import Diagnosis
from sls.diagnosis.findings import STUCK, STUCK_ON_COSTS, Evidence, Finding
from views.assets import render
from views.figures.diagnosis.changes_tried import TrialsFigure
from views.figures.figure import Focus
from views.figures.plots import new_text

SHEET = "figures/texts/diagnosis.css"
NOTHING = Markup('<p class="empty">{}</p>')


class DiagnosisText(TrialsFigure):
    """The Diagnose tab has the same words, with buttons between them."""

    def __init__(self, steps: Range1d | None = None) -> None:
        self.text = new_text()
        self.parts = [self.text]

    def draw(self, data: Diagnosis) -> str:
        self.text.html = str(render("figures/texts/diagnosis.jinja", body=self.html(data)))
        return ""

    def html(self, diagnosis: Diagnosis) -> Markup:
        raise NotImplementedError


class SymptomText(DiagnosisText):
    name, title = "symptom", "Symptom"

    def compute(self, focus: Focus) -> Diagnosis:
        return focus.run.diagnose(focus.first, focus.last)  # it needs no trials

    def html(self, diagnosis: Diagnosis) -> Markup:
        lines = [
            Markup('<p class="evidence">{}</p>').format(each.text)
            if isinstance(each, Evidence)
            else finding_heading(each, diagnosis)
            for each in findings_with_evidence(diagnosis)
        ]
        return Markup().join(lines)


class CauseText(DiagnosisText):
    name, title = "cause", "Cause"

    def html(self, diagnosis: Diagnosis) -> Markup:
        return render("figures/texts/cause.jinja", cause=diagnosis.cause, is_trying=False)


class CureText(DiagnosisText):
    name, title = "cure", "Cure"
    source: Sequence[str] = ()  # the words for the formula in its command; by default, its name

    def html(self, diagnosis: Diagnosis) -> Markup:
        offers = [
            render("figures/texts/cure.jinja", cure=cure, command=cure.command(self.source))
            for cure in diagnosis.cause.offers
        ]
        return Markup("<br>").join(offers) or NOTHING.format("There is none to offer.")


class ConflictText(DiagnosisText):
    name, title = "conflict", "Conflict"

    def html(self, diagnosis: Diagnosis) -> Markup:
        if not diagnosis.constraints.conflict_search:
            return NOTHING.format("Only a formula that is proved to have no solution has one.")
        return render("figures/texts/conflict.jinja", found=diagnosis.constraints)


def findings_with_evidence(diagnosis: Diagnosis) -> list[Finding | Evidence]:
    """Each finding, followed by the evidence that the trace has for it."""
    lines: list[Finding | Evidence] = []
    for finding in diagnosis.findings:
        lines += [finding, *(each for each in finding.evidence if each.view != "truth")]
    return lines


def finding_heading(finding: Finding, diagnosis: Diagnosis) -> Markup:
    is_well = finding.verdict in ("solved", "optimal", "progressing")
    hue = "orange" if finding.verdict in STUCK + STUCK_ON_COSTS else "green" if is_well else "grey"
    leads = finding == diagnosis.findings[0]
    return render("figures/texts/finding.jinja", finding=finding, leads=leads, hue=hue)
