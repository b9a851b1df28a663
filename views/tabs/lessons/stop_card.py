"""A stop's text, its question, and the buttons that lead on."""

from functools import partial

from markupsafe import Markup

from views.lessons.prepared_stop import PreparedStop
from views.lessons.questions import OUTCOMES
from views.parts.boxes import column, panel_column, prose, row, spacer, toggle_class
from views.parts.view import View
from views.tabs.lessons.state import LessonState

SHEET = "tabs/lessons/stop_card.css"
TEXT = Markup(
    '<div tabindex="0" role="group" aria-label="The lesson\'s text"><h3>{} of {}: {}</h3>{}</div>'
)
OUTCOME = Markup('<p class="outcome {}">{}</p>')


class StopCard(View):
    watches = ("run", "cursor")

    def __init__(self, parent: View, state: LessonState) -> None:
        super().__init__(parent)
        self.state, button = state, self.controls.button
        state.param.watch(self.refresh, ["prepared", "answer"])
        self._prepared: PreparedStop | None = None
        self.title = prose(css="title", sheet=SHEET)
        self.text, self.sequel = prose(css="told", sheet=SHEET), prose(css="told", sheet=SHEET)
        self.asked, self.answers = prose(css="told asked", sheet=SHEET), row(css="wraps")
        self.question = column(self.asked, self.answers, css="question stack", sheet=SHEET)
        texts = column(self.text, self.question, self.sequel, css="stack")
        self.words = panel_column(texts, css="fills scrolls words", sheet=SHEET)
        self.back = button("Back", partial(state.move, -1))
        self.again = button("Return to this stop", partial(state.move, 0), "link")
        self.next = button("Next", partial(state.move, 1))
        self.layout = column(
            row(self.title, button("All lessons", state.leave), css="heading"),
            self.words,
            row(self.back, spacer(), self.again, spacer(), self.next),
            css="card guide",
            sheet=SHEET,
        )

    def update(self) -> None:
        state, prepared = self.state, self.state.prepared
        if prepared is None:
            return
        if prepared is not self._prepared:
            self._prepared = prepared
            self._write(prepared)
        self._mark_answers(prepared, state.answer)
        self.again.visible = state.has_strayed
        toggle_class(self.next, "primary", not state.is_asking)

    def _write(self, prepared: PreparedStop) -> None:
        state, count = self.state, len(self.state.lesson.stops)
        self.title.set_text(Markup("<h2>{}</h2>").format(state.lesson.title))
        self.text.set_text(TEXT.format(state.index + 1, count, state.stop.title, prepared.text))
        self.asked.set_text(prepared.asked)
        self.question.visible = prepared.question is not None
        self.answers[:] = self._buttons = [
            self.controls.button(answer, partial(state.predict, answer))
            for answer in (prepared.question.answers if prepared.question else ())
        ]
        self.words.scroll_position = 0
        self.back.disabled = state.index == 0
        self.next.label = "Finish" if state.is_last_stop else "Next"

    def _mark_answers(self, prepared: PreparedStop, given: str | None) -> None:
        sequel = Markup()
        if prepared.question and given is not None:
            answers = prepared.question.answers
            css = "right" if answers[given] else "wrong"
            sequel = OUTCOME.format(css, OUTCOMES[answers[given]]) + prepared.sequel
            for button, (answer, is_right) in zip(self._buttons, answers.items(), strict=True):
                button.label = answer + (" ✓" if is_right else " ✗" if answer == given else "")
                toggle_class(button, "primary", answer == given)
        self.sequel.set_text(Markup('<div role="status">{}</div>').format(sequel))
