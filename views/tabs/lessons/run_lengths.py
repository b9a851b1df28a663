"""The card of many runs that differ from the lesson's only in their seed."""

from markupsafe import Markup

from sls.experiments.evidence import Distributions
from sls.experiments.lengths import Lengths
from sls.model.wording import counted
from views.figures.run_lengths import RunLengths
from views.parts.boxes import prose
from views.parts.card import Card
from views.parts.chart import Chart
from views.parts.view import View


class RunLengthsCard(Card):
    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        self.chart = Chart(self, RunLengths("pure luck, with the same mean"))
        self.hint = prose(css="hint")
        self.withheld = prose(Markup('<p class="empty">Answer the question to see them.</p>'))
        self._lengths: Lengths | None = None
        self.build(RunLengths.title, self.hint, self.withheld, self.chart)

    def set_data(self, lengths: Lengths | None, is_withheld: bool) -> None:
        self._lengths = lengths
        self.withheld.visible, self.save.visible = is_withheld, not is_withheld
        self.refresh()

    def update(self) -> None:
        if self._lengths:
            runs = counted(len(self._lengths), "run")
            self.hint.set_text(f"{runs} that differ only in their seed.")
            drawn = Distributions({"the runs": self._lengths}, "steps")
            self.chart.draw(None if self.withheld.visible else drawn)
