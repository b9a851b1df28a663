"""What whoever starts the server has set for all its visitors."""

from dataclasses import dataclass
from pathlib import Path

from views.lessons.lesson import Lesson, lessons_in
from views.view import Upload


@dataclass(frozen=True)
class Site:
    file: Upload | None = None  # a formula or a saved run to open on, in place of the usual story
    lessons: tuple[Lesson, ...] = ()  # offered before the built-in ones

    @classmethod
    def of(cls, name: str, content: bytes | None, lessons: Path | None) -> "Site":
        file = None if content is None else Upload(name, content)
        return cls(file, tuple(lessons_in(lessons)) if lessons else ())
