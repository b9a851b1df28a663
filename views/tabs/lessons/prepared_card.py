"""The card of a figure whose data is prepared with the stop."""

from typing import Any

from markupsafe import Markup

from views.figures.figure import Figure
from views.lessons.figures import WITHHELD
from views.parts.boxes import prose
from views.parts.card import Card
from views.parts.chart import Chart
from views.parts.view import View


class PreparedCard(Card):
    def __init__(self, parent: View, figure: Figure[Any]) -> None:
        super().__init__(parent)
        self._chart, self._caption = Chart(self, figure), prose(css="hint")
        self._withheld = prose(Markup('<p class="empty">{}</p>').format(WITHHELD))
        self._data: object = None
        self.build(figure.title, self._caption, self._withheld, self._chart)

    def set_data(self, data: object) -> None:
        """None while it would give the answer away."""
        self._data = data
        self.refresh()

    def update(self) -> None:
        self._withheld.visible, self.save.visible = self._data is None, self._data is not None
        self._caption.set_text(self._chart.draw(self._data))
