"""An open lesson: its text, beside the trajectory and the cards that the stop shows."""

from views.parts.boxes import column
from views.parts.panel_bases import Box
from views.parts.view import View
from views.tabs.explore.tab import Explore
from views.tabs.lessons.cards import CARDS, DETAIL_NAMES, lacking
from views.tabs.lessons.prepared_stop import PreparedStop
from views.tabs.lessons.run_lengths import RunLengthsCard
from views.tabs.lessons.state import LessonState
from views.tabs.lessons.stop_card import StopCard
from views.tabs.lessons.transition import TransitionCard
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
        state = self.state
        if state.prepared and state.prepared is not self._prepared:
            self._prepared = state.prepared
            absent = lacking(state.prepared.run) - {*DETAIL_NAMES}  # "This step" sees to its own
            self._show_cards(["choice" if name in absent else name for name in state.stop.cards])
            for card in self._placed:
                if isinstance(card, SurveyCard):
                    card.set_data(state.prepared.survey)
                elif isinstance(card, TransitionCard):
                    card.set_data(state.prepared.transition)
        if state.prepared and isinstance(runs := self._cards.get("runs"), RunLengthsCard):
            gives_it_away = state.is_asking and state.stop.settings["predict"] == "spread"
            runs.set_data(state.prepared.lengths, is_withheld=gives_it_away)

    def _show_cards(self, names: list[str]) -> None:
        for name in names:
            if name in DETAIL_NAMES:
                self.this_step.choose(name)
            if name not in self._cards:
                self._cards[name] = CARDS[name](self)
        wanted = [self._cards[name] for name in names]
        for place, card in enumerate(wanted):
            card.layout.styles = {"order": str(place)}
            if card not in self._placed:
                self._placed.append(card)
                self.room.append(card)
        for card in self._placed:
            card.set_shown(card in wanted)
