"""The list of lessons."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from operator import attrgetter

from markupsafe import Markup

from views.lessons.lesson import Lesson
from views.parts.boxes import Prose, column, prose, row
from views.parts.panel_bases import Box
from views.parts.view import View
from views.tabs.lessons.state import LessonState

SHEET = "tabs/lessons/syllabus.css"
HEADING = Markup(
    "<h2>Lessons</h2><p>Each takes a few minutes and drives the real views. They build on each "
    "other, and assume only that you know what a clause is.</p>"
)


class Syllabus(View):
    def __init__(self, parent: View, state: LessonState, lessons: Sequence[Lesson]) -> None:
        super().__init__(parent)
        self.state, self.lessons = state, lessons
        state.param.watch(self.refresh, "finished")
        self.numerals = [prose(css="numeral", sheet=SHEET) for _ in lessons]
        self.summaries = [prose(css="summary", sheet=SHEET) for _ in lessons]
        self.layout = column(prose(HEADING, "introduction", SHEET), css="syllabus", sheet=SHEET)
        tiles = map(self._tile, lessons, self.numerals, self.summaries)
        for part, members in groupby(lessons, attrgetter("part")):
            heading = prose(Markup("<h3>{}</h3>").format(part), "part", SHEET)
            grid = column(*(next(tiles) for _ in members), css="tiles grid", sheet=SHEET)
            self.layout.extend([heading, grid])

    def update(self) -> None:
        for index, lesson in enumerate(self.lessons):
            is_finished = lesson.title in self.state.finished
            self.numerals[index].set_text("✓" if is_finished else str(index + 1))
            summary = Markup("{} <em>Finished.</em>" if is_finished else "{}")
            self.summaries[index].set_text(summary.format(lesson.summary))

    def _tile(self, lesson: Lesson, numeral: Prose, summary: Prose) -> Box:
        begin = partial(self.state.go_to, lesson)
        title = self.controls.button(lesson.title, begin, "title", sheet=SHEET)
        return row(
            numeral, column(title, summary, css="words fills", sheet=SHEET), css="tile", sheet=SHEET
        )
