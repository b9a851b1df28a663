"""An open lesson: its text, beside the trajectory and the cards that the stop shows."""

from views.lessons.cards import DETAIL_NAMES
from views.lessons.prepared_stop import PreparedStop
from views.parts.boxes import column
from views.parts.panel_bases import Box
from views.parts.view import View
from views.tabs.explore.tab import Explore
from views.tabs.lessons.cards import new_card
from views.tabs.lessons.prepared_card import PreparedCard
from views.tabs.lessons.state import LessonState
from views.tabs.lessons.stop_card import StopCard
from views.tabs.map.survey_cards import SurveyCard

SHEET = "tabs/lessons/open_lesson.css"


class OpenLesson(Explore):
    def __init__(self, parent: View, state: LessonState) -> None:
        self.state, self.room = state, column(css="cards", sheet=SHEET)
        super().__init__(parent)
        state.param.watch(self.refresh, ["prepared", "answer"])
        self._cards: dict[str, View] = {}
        self._placed: list[View] = []
        self._prepared: PreparedStop | None = None

    def arrange(self) -> Box:
        parts = self.transport, StopCard(self, self.state), self.trajectory, self.room
        for card in self.circles, self.karnaugh, self.this_step:
            card.set_shown(False)
        return column(*parts, css="lesson grid fills", sheet=SHEET)

    def update(self) -> None:
        super().update()
        state, prepared = self.state, self.state.prepared
        if prepared is None:
            return
        if prepared is not self._prepared:
            self._prepared = prepared
            self._show_cards(prepared.cards)
        for name in prepared.cards:
            if isinstance(card := self._cards[name], SurveyCard):
                card.set_data(prepared.survey)
            elif isinstance(card, PreparedCard):
                is_withheld = state.is_asking and name == state.stop.withheld_card
                card.set_data(None if is_withheld else prepared.data_for(name))

    def _show_cards(self, names: list[str]) -> None:
        for name in names:
            if name in DETAIL_NAMES:
                self.this_step.choose(name)
            if name not in self._cards:
                self._cards[name] = new_card(name, self)
        wanted = [self._cards[name] for name in names]
        for place, card in enumerate(wanted):
            card.layout.styles = {"order": str(place)}
            if card not in self._placed:
                self._placed.append(card)
                self.room.append(card)
        for card in self._placed:
            card.set_shown(card in wanted)
