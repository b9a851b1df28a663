"""The part of an address that names a lesson and a stop."""

from sls import InputError
from sls.model.checks import look_up, whole_number
from views.lessons.lesson import Lesson
from views.shell.settings import ServerSettings
from views.state.store import Store
from views.tabs.lessons.state import LessonState

Place = tuple[Lesson, int]  # with the index of a stop


def place_of(
    settings: ServerSettings, name: str | None, stop: str, warnings: list[str]
) -> Place | None:
    """A mistake is only a warning, since a course platform may add a "lesson" of its own."""
    place = None
    try:
        if name is not None:
            place = (lesson := look_up(settings.all_lessons, name, "lesson")), 0
            place = lesson, whole_number(stop, "The stop", len(lesson.stops), 1) - 1
    except InputError as error:
        warnings.append(f'The link\'s "{"stop" if place else "lesson"}" was ignored. {error}')
    return place


def fields_of(store: Store) -> dict[str, object]:
    """Nothing, for a visitor who has gone on to another tab and another formula."""
    state = store.shared(LessonState)
    is_near = state.prepared and (
        store.tab == "lessons" or store.run.formula.original is state.prepared.run.formula
    )
    return {"lesson": state.lesson.key, "stop": state.index + 1} if is_near else {}
