"""Where a visitor is in the lessons: the stop, the answer given, and the lessons finished."""

from functools import partial

import param

from sls import Run
from views.lessons.lesson import Lesson, Stop
from views.lessons.prepared_stop import PreparedStop, prepare_stop
from views.state.jobs import PageJob
from views.state.mapping import with_pictures
from views.state.recording import open_run
from views.state.store import Store


class LessonState(param.Parameterized):
    prepared: param.Parameter[PreparedStop | None] = param.Parameter(doc="None in the syllabus.")
    answer = param.String(None, doc="The visitor's prediction, once it is made.")
    finished = param.List(item_type=str, doc="The titles of the lessons walked to their end.")

    lesson: Lesson  # once a stop is `prepared`

    def __init__(self, store: Store) -> None:
        super().__init__()
        self.store, self.index = store, 0

    @property
    def stop(self) -> Stop:
        return self.lesson.stops[self.index]

    @property
    def is_last_stop(self) -> bool:
        return self.index + 1 == len(self.lesson.stops)

    @property
    def is_asking(self) -> bool:
        return bool(self.prepared and self.prepared.question) and self.answer is None

    @property
    def shows_its_run(self) -> bool:
        """Whether the stop's run is on show, with no fork beside it."""
        return self.prepared is not None and self.store.branches == [self.prepared.run]

    @property
    def has_strayed(self) -> bool:
        """Whether the views have left the step that the text is about."""
        prepared, store = self.prepared, self.store
        step = prepared and prepared.step + (self.answer is not None)
        return prepared is not None and (store.run, store.cursor) != (prepared.run, step)

    async def go_to(self, lesson: Lesson, index: int = 0) -> bool:
        """Returns False if that was cancelled, or overtaken."""
        made: list[PreparedStop] = []

        def make(job: PageJob) -> Run:
            made.append(_prepare(lesson, index, job))
            return made[0].run

        if is_shown := await open_run(self.store, make, lambda _: made[0].step, ahead=0):
            self._arrive(lesson, index, made[0])
            self._zoom(made[0].step)
        return is_shown

    async def open_text(self, lesson: Lesson, index: int) -> None:
        """Open a stop beside the run on show, as for a visitor who had strayed from it."""
        prepare = partial(_prepare, lesson, index)
        self._arrive(lesson, index, await self.store.tasks.run_job("Opening the lesson", prepare))

    def _arrive(self, lesson: Lesson, index: int, prepared: PreparedStop) -> None:
        self.lesson, self.index = lesson, index
        self.param.update(prepared=prepared, answer=None)

    async def move(self, stops: int) -> None:
        """Going on from the last stop finishes the lesson."""
        if self.index + stops < len(self.lesson.stops):
            await self.go_to(self.lesson, max(self.index + stops, 0))
        else:
            self.finished = [*self.finished, self.lesson.title]
            self.leave()

    def predict(self, answer: str) -> None:
        prepared = self.prepared
        answers = prepared.question.answers if prepared and prepared.question else {}
        if prepared and self.is_asking and answer in answers:
            self.answer = answer
            self.store.show(prepared.run, prepared.step + 1)
            self._zoom(prepared.step + 1)

    def leave(self) -> None:
        self.store.cancel_opening()
        self.prepared = None

    def _zoom(self, step: int) -> None:
        if steps := self.stop.steps_in_view(step, self.is_asking):
            self.store.zoom = steps


def _prepare(lesson: Lesson, index: int, job: PageJob) -> PreparedStop:
    prepared = prepare_stop(lesson, lesson.stops[index], job)
    if prepared.survey:
        with_pictures(prepared.survey)
    return prepared
