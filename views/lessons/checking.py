"""Trying a teacher's lessons beforehand, so that no class meets their mistakes."""

from collections.abc import Iterator, Sequence
from threading import Thread

from sls import InputError, Run
from views.lessons.cards import CARDS
from views.lessons.lesson import Lesson, Stop, log
from views.lessons.prepared_stop import prepare_stop

WAIT_SECONDS = 20  # then the server starts, and the check goes on beside it


def warn_of_mistakes(lessons: Sequence[Lesson], wait: float | None = WAIT_SECONDS) -> None:
    def check() -> None:
        for lesson in lessons:
            for fault in faults_of(lesson):
                log.warning("Warning: %s", fault)

    thread = Thread(target=check, daemon=True)
    thread.start()
    thread.join(wait)


def faults_of(lesson: Lesson) -> list[str]:
    """Why any of its stops cannot be shown. Lesser mistakes are logged as warnings."""
    faults, warnings = [], list[str]()
    for stop in lesson.stops:
        try:
            warnings += _warnings(lesson, stop, prepare_stop(lesson, stop).run)
        except InputError as error:
            faults.append(str(error))
    for warning in dict.fromkeys(warnings):
        log.warning("Warning: %s", warning)
    return [*dict.fromkeys(faults)]


def _warnings(lesson: Lesson, stop: Stop, run: Run) -> Iterator[str]:
    yield from (f"{run.formula.name}: {warning}" for warning in run.formula.warnings)
    for name in stop.cards:
        if not CARDS[name].applies(run):
            place = f"{lesson.path.name}, line {stop.lines['show']}"
            yield f'{place}: this run has no view "{name}", so "choice" is shown.'
