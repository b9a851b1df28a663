"""Reading a lesson's text file. `docs/teaching.md` describes the format."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from string import Template

from markdown_it import MarkdownIt

from sls import InputError
from sls.model.checks import likely_meant, look_up
from views.lessons import settings
from views.lessons.facts import FACTS

MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
MARKDOWN.disable("image")  # no request to other hosts
MARKDOWN_WITH_HTML = MarkdownIt()  # it only finds blocks, and never renders them
SETTING = re.compile(r"([A-Za-z]+)\s*:\s*(.*)")
DECORATED_SETTING = re.compile(r"(?:[-*]\s+)?\**([A-Za-z]+)\**\s*[:=]\**\s*(.*)")
NO_COLON = re.compile(r"([a-z]+) .*")
COMMENT = re.compile(r"\s*<!--.*-->\s*", re.DOTALL)
MARKER = re.compile(r"\**(Question|Then)\**\s*:\**\s*", re.IGNORECASE)
DOLLAR = re.compile(r"\$\$|\$\{?(\w*)")

log = logging.getLogger(__name__)


@dataclass
class Stop:
    title: str
    line: int
    settings: dict[str, str]  # its own, over the lesson's
    lines: dict[str, int]  # of its settings, and of facts such as "text $step"
    text: str = ""
    question: str = ""
    sequel: str = ""  # shown once the question is answered

    @property
    def cards(self) -> list[str]:
        return settings.words_of(self.settings["show"])

    @property
    def withheld_card(self) -> str | None:
        """The one that would give the answer away."""
        return "runs" if self.settings.get("predict") == "spread" else None

    def steps_in_view(self, step: int, is_asking: bool) -> tuple[int, int] | None:
        """None for the whole run. While a question is open, they end at the cursor."""
        if (zoom := self.settings["zoom"]) != "all":
            return max(step - int(zoom), 0), step
        return (0, step) if is_asking else None


@dataclass
class Lesson:
    path: Path
    key: str  # its name in a link: "plateaus" for "03-plateaus.md"
    title: str = ""
    summary: str = ""
    part: str = "This course"  # of the syllabus
    stops: list[Stop] = field(default_factory=list)

    @contextmanager
    def reporting(self, line: int) -> Iterator[None]:
        """Add the file and a line to any `InputError`."""
        try:
            yield
        except InputError as error:
            raise InputError(f"{self.path.name}, line {line}: {error}") from None


def parse(text: str, path: Path) -> Lesson:
    reader, lines = _Reader(path), re.split(r"\r\n?|\n", text.rstrip())
    code, hidden = _code_and_comments(lines)
    for number, line in enumerate(lines, 1):
        with reader.lesson.reporting(number):
            if number in code and reader.lesson.title:
                reader.read_code(line, number)
            elif number not in hidden:
                reader.read(re.sub(r"^(##?)\s", r"\1 ", line.rstrip()), number)
    if not reader.lesson.stops:
        raise InputError(
            f'{path.name}: a lesson needs a "# Title", then a "## Title" for each stop.'
        )
    return reader.lesson


def _code_and_comments(lines: list[str]) -> tuple[set[int], set[int]]:
    """The numbers of the lines in code blocks, and in HTML comments. Neither hides any if it is
    never closed."""
    numbers = {"fence": set[int](), "html_block": set[int]()}
    for token in MARKDOWN_WITH_HTML.parse("\n".join(lines)):
        if token.type in numbers and token.map:
            first, last = token.map
            is_closed = last > first + 1 and token.markup and token.markup in lines[last - 1]
            if is_closed or COMMENT.fullmatch(token.content):
                numbers[token.type].update(range(first + 1, last + 1))
    return numbers["fence"], numbers["html_block"]


class _Reader:
    def __init__(self, path: Path) -> None:
        self.lesson = Lesson(path, re.sub(r"\A\d+[-_. ]+(?=.)", "", path.stem).lower())
        self.stop = self.shared = Stop("", 1, dict(settings.DEFAULTS), {})
        self.part = "summary"  # where plain lines go
        self.is_heading = False  # only a heading and its settings have come so far

    def read(self, line: str, number: int) -> None:
        lesson, shared = self.lesson, self.shared
        setting = (DECORATED_SETTING if self.is_heading else SETTING).fullmatch(line.strip())
        if not lesson.title:
            if line and not line.startswith("# "):
                raise InputError('a lesson begins with "# " and its title.')
            lesson.title, self.is_heading = line[2:].strip(), True
        elif line.startswith("## "):
            self.stop = Stop(line[3:].strip(), number, dict(shared.settings), dict(shared.lines))
            self.part, self.is_heading = "text", True
            lesson.stops.append(self.stop)
        elif setting and self.is_heading and re.match("[a-z]+:", setting[0]):
            self._set(setting[1], setting[2], number)
        elif setting and self._set_if_valid(setting[1].lower(), setting[2], number):
            pass
        elif line or not self.is_heading:
            if (
                self.is_heading
                and (bare := NO_COLON.fullmatch(line))
                and bare[1] in settings.CHECKS
            ):
                self._warn(number, f'is shown as text, not set: Did you mean "{bare[1]}:"?')
            elif self.part == "question" and setting and setting[1].lower() == "answer":
                self._warn(number, 'is a part of the question. Did you mean "Then:"?')
            self._add_text(self._after_marker(line), number)

    def read_code(self, line: str, number: int) -> None:
        """Facts are filled in here too, but any other "$" stands for itself."""

        def escaped(dollar: re.Match[str]) -> str:
            return dollar[0] if dollar[1] is None or dollar[1].lower() in FACTS else f"${dollar[0]}"

        self._add_text(DOLLAR.sub(escaped, line), number)

    def _set(self, name: str, value: str, number: int) -> None:
        self.stop.settings[name] = settings.checked(name, value)
        if (earlier := self.stop.lines.get(name, 0)) > self.stop.line:
            self._warn(
                number, f'sets {name} again, after line {earlier}. A new stop begins with "## ".'
            )
        self.stop.lines[name] = number

    def _warn(self, number: int, problem: str) -> None:
        log.warning("%s, line %d %s", self.lesson.path.name, number, problem)

    def _set_if_valid(self, name: str, value: str, number: int) -> bool:
        """With a capital or among the text, "Seed: 3" is a setting, and "Seed: it is…" prose."""
        meant = likely_meant(name, [*settings.CHECKS, "question"])
        if not meant or name == "question":
            return False
        try:
            self._set(name, value, number)
        except InputError as error:
            why = error if name == meant else f'Did you mean "{meant}"?'
            self._warn(number, f"is shown as text, not set: {why}")
            return False
        return True

    def _after_marker(self, line: str) -> str:
        marker = MARKER.match(line)
        if marker and "predict" in self.stop.settings and self.stop is not self.shared:
            self.part = "question" if marker[1].lower() == "question" else "sequel"
            return line[marker.end() :]
        if marker and line.startswith(("Question:", "Then:")):
            raise InputError(f'"{marker[1]}:" belongs to a stop that has a "predict:" setting.')
        return line

    def _add_text(self, line: str, number: int) -> None:
        if not Template(line).is_valid():
            raise InputError('a "$" begins the name of a fact. Write "$$" for a dollar sign.')
        for name in Template(line).get_identifiers():
            look_up(FACTS, name, "fact")
            self.stop.lines.setdefault(f"{self.part} ${name}", number)
        owner = self.lesson if self.stop is self.shared else self.stop
        setattr(owner, self.part, f"{getattr(owner, self.part)}{line}\n")
        self.is_heading = False
