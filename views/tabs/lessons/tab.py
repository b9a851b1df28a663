"""The list of lessons; and a lesson's text, beside the views that it drives."""

from collections.abc import Sequence

from views.parts.deck import Deck
from views.parts.view import View
from views.tabs.lessons.lesson import BUILT_IN, Lesson, lessons_in
from views.tabs.lessons.open_lesson import OpenLesson
from views.tabs.lessons.state import LessonState
from views.tabs.lessons.syllabus import Syllabus


class Lessons(View):
    """`own` are a teacher's lessons, which come before the built-in ones."""

    def __init__(self, parent: View, own: Sequence[Lesson] = ()) -> None:
        super().__init__(parent)
        self.state = LessonState(self.store, [*own, *lessons_in(BUILT_IN)])
        self.state.param.watch(self.refresh, "prepared")
        self._deck = Deck[type[Syllabus | OpenLesson], View](
            self, lambda deck, kind: kind(deck, self.state)
        )
        self.layout = self._deck.__panel__()

    def update(self) -> None:
        self._deck.open(OpenLesson if self.state.prepared else Syllabus)
