"""The cards of a batch with fresh formulas: how many are satisfiable, and the figure of a sweep."""

from sls.experiments.summary import counting_note, formulas_row
from views.assets import render
from views.figures.transition import PhaseTransition
from views.parts.boxes import prose
from views.parts.card import Card
from views.parts.chart import Chart
from views.parts.view import View
from views.tabs.compare import SHEET
from views.tabs.compare.live_batch import LiveBatch


class TransitionCard(Card):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent)
        self.live, self._caption = live, prose(css="hint")
        self._chart = Chart(self, PhaseTransition())
        self.observe(live.summarizing)
        self.build(PhaseTransition.title, self._caption, self._chart, css="transition")

    def update(self) -> None:
        if transition := self.live.transition:
            self._caption.set_text(self._chart.draw(transition))


class FormulasCard(Card):
    def __init__(self, parent: View, live: LiveBatch) -> None:
        super().__init__(parent)
        self.live, self._text = live, prose(sheet=SHEET)
        self.observe(live.summarizing)
        self.build("Formulas", self._text, css="formulas")

    def update(self) -> None:
        transition, run = self.live.transition, self.live.running.key
        if transition and run:
            context = {"formulas_row": formulas_row, "note": counting_note(run.batch)}
            text = render("tabs/compare/formulas.jinja", transition=transition, **context)
            self._text.set_text(text)
