"""Trying a teacher's lessons when the server starts, so that no class meets their mistakes."""

from collections.abc import Iterator, Sequence
from threading import Thread

from sls import InputError
from views.tabs.lessons.cards import lacking
from views.tabs.lessons.lesson import Lesson, Stop, log
from views.tabs.lessons.prepared_stop import prepare_stop

WAIT_SECONDS = 20  # then the server starts, and the check goes on beside it


def warn_of_mistakes(lessons: Sequence[Lesson]) -> None:
    def check() -> None:
        for lesson in lessons:
            found = (mistake for stop in lesson.stops for mistake in _mistakes(lesson, stop))
            for mistake in dict.fromkeys(found):
                log.warning("Warning: %s", mistake)

    thread = Thread(target=check, daemon=True)
    thread.start()
    thread.join(WAIT_SECONDS)


def _mistakes(lesson: Lesson, stop: Stop) -> Iterator[str]:
    try:
        run = prepare_stop(lesson, stop).run
    except InputError as error:
        yield str(error)
        return
    yield from (f"{run.formula.name}: {warning}" for warning in run.formula.warnings)
    for name in lacking(run).intersection(stop.cards):
        place = f"{lesson.path.name}, line {stop.lines['show']}"
        yield f'{place}: this run has no view "{name}", so "choice" is shown.'
