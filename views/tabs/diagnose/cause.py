"""The answer: why the run is stuck, and what cures it."""

from functools import partial

from sls import Run
from sls.diagnosis import Diagnosis, longest_stagnation
from sls.diagnosis.remedies import Remedy, source_of
from sls.formats.dimacs import suffix_for
from views.assets import render
from views.figures.diagnosis.texts import SHEET, CauseText, CureText
from views.parts.boxes import prose, row
from views.parts.row_pool import RowPool, TextRow
from views.parts.saving import file_stem
from views.parts.view import View
from views.state import instances
from views.state.jobs import in_thread
from views.tabs.diagnose.state import TRIALS, DiagnosisCard, DiagnosisState

LONGER_SECONDS = 120


class CauseCard(DiagnosisCard):
    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        button, self.text = self.controls.button, prose(sheet=SHEET)
        self.again = button(
            f"Try for up to {LONGER_SECONDS} seconds",
            partial(state.try_for, TRIALS, LONGER_SECONDS),
        )
        self.stagnation = button(
            "Diagnose its longest stagnation", self._select_stagnation, "primary"
        )
        self.restart = button("Diagnose again", state.restart)
        offers = row(self.restart, self.again, self.stagnation, styles={"margin": "6px 0 2px"})
        self.build(CauseText.title, self.text, offers, css="cause")

    def present(self, diagnosis: Diagnosis | None) -> None:
        cause, busy_with = diagnosis.cause_so_far if diagnosis else None, self.state.busy_with
        context = {"diagnosis": diagnosis, "cause": cause, "is_trying": busy_with == TRIALS}
        self.text.set_text(
            render("figures/texts/cause.jinja", waiting=self.state.placeholder, **context)
        )
        left_out = self.state.constraints.left_out if self.state.constraints else None
        not_tried = (cause and cause.not_tried) or (left_out and left_out.not_tried)
        is_open = bool(cause and (cause.name == "no_cure" or not_tried))
        self.again.visible = is_open and not busy_with
        self.restart.visible = self.state.reading.was_stopped
        self.stagnation.visible = bool(
            diagnosis and cause and cause.name == "solved" and diagnosis.last
        )

    async def _select_stagnation(self) -> None:
        run = self.store.run
        steps = await in_thread(lambda: longest_stagnation(run.trace))
        if run is self.store.run:
            self.store.selection = steps


class CureCard(DiagnosisCard):
    """It takes no room until there is a cure. One that needs no search is followed by the next."""

    def __init__(self, parent: View, state: DiagnosisState) -> None:
        super().__init__(parent, state)
        self.offers, self._cures = RowPool(self._offer, css="stack"), list[Remedy]()
        self.build(CureText.title, self.offers.layout, css="cure")

    def present(self, diagnosis: Diagnosis | None) -> None:
        cause = diagnosis.cause_so_far if diagnosis else None
        self._cures = cause.offers if cause else []
        self.set_title("A better cost" if cause and cause.better else CureText.title)
        self.layout.visible = bool(self._cures)
        for cure, (_, text, _) in zip(self._cures, self.offers.show(len(self._cures)), strict=True):
            command = cure.command(_source_of(self.store.run))
            text.set_text(render("figures/texts/cure.jinja", cure=cure, command=command))

    def _offer(self, place: int) -> TextRow:
        label, css = ("Open this one", "") if place else ("Open it in Explore", "primary")
        button = self.controls.button(label, lambda: self._explore(self._cures[place]), css)
        text = prose("", "grows", SHEET)
        return TextRow(row(text, button, styles={"gap": "16px"}), text, button)

    async def _explore(self, cure: Remedy) -> None:
        if await self.state.open_trial(cure):
            self.store.tab = "explore"


def _source_of(run: Run) -> list[str]:
    """The visitor's own file, or the one that Share saves."""
    formula = run.formula.original
    is_sample = instances.name_of(formula)
    return [file_stem(run) + suffix_for(formula)] if is_sample else source_of(formula)
