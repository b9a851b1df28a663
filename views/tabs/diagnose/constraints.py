"""The diagnosis in the user's own terms. Each card takes no room while it has nothing to say."""

from functools import partial
from itertools import zip_longest

from sls.diagnosis import Diagnosis
from sls.diagnosis.conflict import MAX_FAMILIES
from sls.diagnosis.constraints import NO_CURE
from sls.model.wording import listed, quoted, shortened
from views.assets import render
from views.figures.diagnosis.changes_tried import FamiliesLeftOut
from views.figures.diagnosis.false_constraints import FalseConstraints
from views.figures.diagnosis.texts import SHEET, ConflictText
from views.figures.diagnosis.trouble import TroubleMap
from views.parts.boxes import column, prose, row, side_note
from views.parts.chart import Chart
from views.parts.step_range import StepRange
from views.parts.view import View
from views.state.opening import soften
from views.tabs.diagnose.evidence import AnalysisCard
from views.tabs.diagnose.state import DiagnosisCard, DiagnosisState
from views.tabs.diagnose.trials import TrialRows

MAX_LABEL_LENGTH = 28
SOFTENING_NOTE = "Each leaves a solution. A constraint that is broken then costs {:,}."


class ConflictCard(DiagnosisCard):
    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.text = prose(sheet=SHEET)
        self.buttons = [
            self.controls.button("", partial(self._soften, place), "" if place else "primary")
            for place in range(MAX_FAMILIES + 1)
        ]
        self._softenings: list[dict[str, int]] = []
        self.note = prose(css="hint")
        offers = row(*self.buttons, css="wraps", styles={"margin": "8px 0 4px"})
        self.offers = column(offers, self.note, css="screen-only")
        self.build(ConflictText.title, self.text, self.offers, css="conflict")

    def present(self, diagnosis: Diagnosis | None) -> None:
        found = self.state.constraints
        self.layout.visible = bool(found and found.conflict_search)
        if self.layout.visible:
            self.text.set_text(render("figures/texts/conflict.jinja", found=found))
        self._softenings = found.softenings if found else []
        self.offers.visible = bool(self._softenings)
        for button, costs in zip_longest(self.buttons, self._softenings):
            button.visible = costs is not None
            if costs:
                names = [quoted(shortened(name, MAX_LABEL_LENGTH)) for name in costs]
                button.label = f"Make {listed(names, 2)} soft"
                self.note.set_text(SOFTENING_NOTE.format(max(costs.values())))

    async def _soften(self, place: int) -> None:
        if place < len(self._softenings):
            await soften(self.store, self._softenings[place])


class TroubleCard(AnalysisCard[TroubleMap]):
    """The picture, shaded for the steps in view. The squares of a conflict are outlined."""

    def __init__(self, parent: View, steps: StepRange, state: DiagnosisState) -> None:
        self.state, self.key = state, side_note()
        self._members: list[int] | None = None  # of the conflict that is outlined
        super().__init__(parent, steps, TroubleMap, "trouble", remark=self.key)
        self.observe(state.reading, state.experiment)

    def update(self) -> None:
        super().update()
        found, diagnosis = self.state.constraints, self.state.diagnosis
        is_solved = diagnosis and diagnosis.verdict == "solved"
        self.layout.visible = self.task.value is not None and not is_solved
        search = found.conflict_search if found else None
        members = search.members if search and search.is_minimal else None
        if members is not self._members:
            self._members = members
            self.figure.mark(search.clauses.tolist() if search and members else [])
            self.key.set_text("The conflict is outlined." * bool(members))


class LeftOutCard(DiagnosisCard):
    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.rows, self.text = TrialRows(self, FamiliesLeftOut()), prose(sheet=SHEET)
        self.build(FamiliesLeftOut.title, self.text, self.rows.room, remark=NO_CURE, css="left-out")

    def present(self, diagnosis: Diagnosis | None) -> None:
        found = self.state.constraints
        self.layout.visible = bool(found and found.left_out)
        self.rows.present(diagnosis, self.layout.visible)
        finding = found and found.culprit_sentence
        self.text.set_text(render("tabs/diagnose/left_out.jinja", finding=finding))


class FalseConstraintsCard(DiagnosisCard):
    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.chart, self.caption = Chart(self, FalseConstraints()), side_note()
        self.build(FalseConstraints.title, self.chart, remark=self.caption, css="false-constraints")

    def present(self, diagnosis: Diagnosis | None) -> None:
        found = self.state.constraints
        is_of_cost = diagnosis and diagnosis.has_cost
        blame = found.blame if found and found.blame.family_shares and not is_of_cost else None
        self.layout.visible = bool(blame)
        self.caption.set_text(self.chart.draw(blame))
