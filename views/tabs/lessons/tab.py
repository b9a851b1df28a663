"""The list of lessons; and a lesson's text, beside the views that it drives."""

from collections.abc import Sequence

from views.lessons.lesson import Lesson
from views.parts.deck import Deck
from views.parts.view import View
from views.tabs.lessons.open_lesson import OpenLesson
from views.tabs.lessons.state import LessonState
from views.tabs.lessons.syllabus import Syllabus


class Lessons(View):
    def __init__(self, parent: View, lessons: Sequence[Lesson]) -> None:
        super().__init__(parent)
        self.state, self._lessons = self.store.shared(LessonState), lessons
        self.state.param.watch(self.refresh, "prepared")
        self._deck = Deck[bool, View](self, self._page)
        self.layout = self._deck.__panel__()

    def update(self) -> None:
        self._deck.open(self.state.prepared is not None)

    def _page(self, deck: View, is_open: bool) -> View:
        if is_open:
            return OpenLesson(deck, self.state)
        return Syllabus(deck, self.state, self._lessons)
