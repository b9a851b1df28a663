"""A stop's text, its question, and the buttons that lead on."""

from functools import partial

from markupsafe import Markup

from views.parts.boxes import column, prose, row, spring, with_class
from views.parts.view import View
from views.tabs.lessons.course import Course
from views.tabs.lessons.scene import Scene

SHEET = "tabs/lessons/guide.css"
TEXT = Markup(
    '<div tabindex="0" role="group" aria-label="The lesson\'s text"><h3>{} of {}: {}</h3>{}</div>'
)
OUTCOMES = {
    True: Markup('<p class="outcome right">Right.</p>'),
    False: Markup('<p class="outcome wrong">Not this time.</p>'),
}


class Guide(View):
    follows = ("run", "cursor")

    def __init__(self, parent: View, course: Course) -> None:
        super().__init__(parent)
        self.course, button = course, self.controls.button
        course.param.watch(self.refresh, ["scene", "answer"])
        self._scene: Scene | None = None
        self.title = prose(css="title", sheet=SHEET)
        self.text, self.sequel = prose(css="told", sheet=SHEET), prose(css="told", sheet=SHEET)
        self.asked, self.answers = prose(css="told asked", sheet=SHEET), row(css="wraps")
        self.question = column(self.asked, self.answers, css="question stack", sheet=SHEET)
        self.words = column(
            self.text, self.question, self.sequel, css="fills scrolls stack words", sheet=SHEET
        )
        self.back = button("Back", partial(course.move, -1))
        self.again = button("Return to this stop", partial(course.move, 0), "link")
        self.next = button("Next", partial(course.move, 1))
        self.layout = column(
            row(self.title, button("All lessons", course.leave), css="heading"),
            self.words,
            row(self.back, spring(), self.again, spring(), self.next),
            css="card guide",
            sheet=SHEET,
        )

    def update(self) -> None:
        course, scene = self.course, self.course.scene
        if scene is None:
            return
        if scene is not self._scene:
            self._scene = scene
            self._write(scene)
        self._mark_answers(scene, course.answer)
        self.again.visible = course.has_strayed
        with_class(self.next, "primary", not course.is_asking)

    def _write(self, scene: Scene) -> None:
        course, count = self.course, len(self.course.lesson.stops)
        self.title.object = str(Markup("<h2>{}</h2>").format(course.lesson.title))
        self.text.object = str(TEXT.format(course.index + 1, count, course.stop.title, scene.text))
        self.asked.object, self.question.visible = str(scene.asked), scene.question is not None
        self.answers.objects = [
            self.controls.button(answer, partial(course.predict, answer))
            for answer in (scene.question.answers if scene.question else ())
        ]
        self.words.scroll_position = 0
        self.back.disabled = course.index == 0
        self.next.label = "Finish" if course.is_last_stop else "Next"

    def _mark_answers(self, scene: Scene, given: str | None) -> None:
        sequel = Markup()
        if scene.question and given is not None:
            answers = scene.question.answers
            sequel = OUTCOMES[answers[given]] + scene.sequel
            for button, (answer, is_right) in zip(self.answers, answers.items(), strict=True):
                button.label = answer + (" ✓" if is_right else " ✗" if answer == given else "")
                with_class(button, "primary", answer == given)
        self.sequel.object = str(Markup('<div role="status">{}</div>').format(sequel))
