"""Trying a teacher's lessons beforehand, so that no class meets their mistakes."""

from collections.abc import Iterator, Sequence
from threading import Thread

from sls import InputError, Run
from views.lessons.cards import CARDS
from views.lessons.lesson import Lesson, Stop, log
from views.lessons.prepared_stop import PreparedStop, prepare_stop

WAIT_SECONDS = 20  # then the server starts, and the check goes on beside it


def warn_of_mistakes(lessons: Sequence[Lesson], wait: float | None = WAIT_SECONDS) -> None:
    def check() -> None:
        for lesson in lessons:
            for mistake in try_stops(lesson)[1]:
                log.warning("Warning: %s", mistake)

    thread = Thread(target=check, daemon=True)
    thread.start()
    thread.join(wait)


def try_stops(lesson: Lesson) -> tuple[list[PreparedStop], list[str]]:
    """The stops that work, and the mistakes, also those that a stop can be shown with."""
    prepared, mistakes = [], []
    for stop in lesson.stops:
        try:
            prepared.append(prepare_stop(lesson, stop))
        except InputError as error:
            mistakes.append(str(error))
        else:
            mistakes += _warnings(lesson, stop, prepared[-1].run)
    return prepared, [*dict.fromkeys(mistakes)]


def _warnings(lesson: Lesson, stop: Stop, run: Run) -> Iterator[str]:
    yield from (f"{run.formula.name}: {warning}" for warning in run.formula.warnings)
    for name in stop.cards:
        if not CARDS[name].applies(run):
            place = f"{lesson.path.name}, line {stop.lines['show']}"
            yield f'{place}: this run has no view "{name}", so "choice" is shown.'
