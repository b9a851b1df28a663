"""What whoever starts the server has set for all its visitors."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from views.lessons.lesson import Lesson
from views.lessons.syllabus import lessons_in, with_built_in
from views.state.uploads import Upload, name_for


@dataclass(frozen=True)
class ServerSettings:
    file: Upload | None = None  # a formula or a saved run to open on, in place of the usual run
    lessons: tuple[Lesson, ...] = ()  # offered before the built-in ones
    memory: float | None = None  # gigabytes for all visitors; None for half of the machine's

    @cached_property
    def file_name(self) -> str | None:
        """What addresses call the file."""
        return name_for(self.file) if self.file else None

    @cached_property
    def all_lessons(self) -> dict[str, Lesson]:
        return with_built_in(self.lessons)

    @classmethod
    def of(
        cls,
        name: str,
        content: bytes | None,
        lessons: Path | None,
        memory: float | None,
        notation: str | None,
    ) -> "ServerSettings":
        file = None if content is None else Upload(name, content, notation=notation)
        return cls(file, tuple(lessons_in(lessons)) if lessons else (), memory)
