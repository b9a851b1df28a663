"""An open lesson: its text, beside the trajectory and the cards that the stop shows."""

import panel as pn

from views.parts.boxes import column
from views.parts.view import View
from views.tabs.explore.tab import Explore
from views.tabs.lessons.cards import CARDS, CLOSER_LOOK_NAMES
from views.tabs.lessons.course import Course
from views.tabs.lessons.guide import Guide
from views.tabs.lessons.run_lengths import RunLengthsCard
from views.tabs.lessons.scene import Scene
from views.tabs.map.survey_cards import SurveyCard

SHEET = "tabs/lessons/open_lesson.css"


class OpenLesson(Explore):
    def __init__(self, parent: View, course: Course) -> None:
        self.course, self.room = course, column(css="cards", sheet=SHEET)
        super().__init__(parent)
        course.param.watch(self.refresh, ["scene", "answer"])
        self._cards: dict[str, View] = {}
        self._placed: list[View] = []
        self._scene: Scene | None = None

    def arrange(self) -> pn.Column:
        parts = self.transport, Guide(self, self.course), self.trajectory, self.room
        for card in self.circles, self.karnaugh, self.this_step:
            card.set_shown(False)
        return column(*parts, css="lesson fills", sheet=SHEET)

    def update(self) -> None:
        super().update()
        course = self.course
        if course.scene not in (None, self._scene):
            self._scene = course.scene
            self._show_cards(course.stop.cards)
            for card in self._placed:
                if isinstance(card, SurveyCard):
                    card.show(course.scene.survey)
        if course.scene and isinstance(runs := self._cards.get("runs"), RunLengthsCard):
            gives_it_away = course.is_asking and course.stop.settings["predict"] == "spread"
            runs.show(course.scene.costs, is_withheld=gives_it_away)

    def _show_cards(self, names: list[str]) -> None:
        for name in names:
            if name in CLOSER_LOOK_NAMES:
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
