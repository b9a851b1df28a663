"""The list of lessons."""

from functools import partial

import panel as pn
from markupsafe import Markup

from views.parts.boxes import column, prose, row
from views.parts.view import View
from views.tabs.lessons.course import Course
from views.tabs.lessons.lesson import Lesson

SHEET = "tabs/lessons/syllabus.css"
HEADING = (
    "<h2>Lessons</h2><p>Each takes a few minutes and drives the real views. They build on each "
    "other, and assume only that you know what a clause is.</p>"
)


class Syllabus(View):
    def __init__(self, parent: View, course: Course) -> None:
        super().__init__(parent)
        self.course = course
        course.param.watch(self.refresh, "finished")
        self.numerals = [prose(css="numeral", sheet=SHEET) for _ in course.lessons]
        self.summaries = [prose(css="summary", sheet=SHEET) for _ in course.lessons]
        tiles = map(self._tile, course.lessons, self.numerals, self.summaries)
        self.layout = column(
            prose(HEADING, "introduction", SHEET),
            column(*tiles, css="tiles", sheet=SHEET),
            css="syllabus",
            sheet=SHEET,
        )

    def update(self) -> None:
        for index, lesson in enumerate(self.course.lessons):
            is_finished = lesson.title in self.course.finished
            self.numerals[index].object = "✓" if is_finished else str(index + 1)
            summary = Markup("{} <em>Finished.</em>" if is_finished else "{}")
            self.summaries[index].object = str(summary.format(lesson.summary))

    def _tile(self, lesson: Lesson, numeral: pn.pane.HTML, summary: pn.pane.HTML) -> pn.Column:
        begin = partial(self.course.go_to, lesson)
        title = self.controls.button(lesson.title, begin, "title", sheet=SHEET)
        return row(
            numeral, column(title, summary, css="words fills", sheet=SHEET), css="tile", sheet=SHEET
        )
