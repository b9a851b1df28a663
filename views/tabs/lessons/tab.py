"""The list of lessons; and a lesson's text, beside the views that it drives."""

from collections.abc import Sequence

from views.parts.boxes import column
from views.parts.view import View
from views.tabs.lessons.course import Course
from views.tabs.lessons.lesson import BUILT_IN, Lesson, lessons_in
from views.tabs.lessons.open_lesson import OpenLesson
from views.tabs.lessons.syllabus import Syllabus


class Lessons(View):
    """`own` are a teacher's lessons, which come before the built-in ones."""

    def __init__(self, parent: View, own: Sequence[Lesson] = ()) -> None:
        super().__init__(parent)
        self.course = Course(self.store, [*own, *lessons_in(BUILT_IN)])
        self.course.param.watch(self.refresh, "scene")
        self.syllabus = Syllabus(self, self.course)
        self.lesson: OpenLesson | None = None
        self.layout = column(self.syllabus, css="fills")

    def update(self) -> None:
        is_open = self.course.scene is not None
        if is_open and self.lesson is None:
            self.lesson = OpenLesson(self, self.course)
            self.layout.append(self.lesson)
        self.syllabus.set_shown(not is_open)
        if self.lesson:
            self.lesson.set_shown(is_open)
