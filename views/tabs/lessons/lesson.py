"""Reading a lesson's text file. `docs/teaching.md` describes the format."""

import logging
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from string import Template

from sls import InputError
from sls.algorithms import choose
from sls.formats.files import read_bytes, strict_text_of
from sls.model import limits
from sls.model.checks import assignments, look_up, whole_number
from views.state import instances
from views.tabs.lessons import moments
from views.tabs.lessons.cards import CARDS, DETAIL_NAMES
from views.tabs.lessons.facts import FACTS
from views.tabs.lessons.questions import QUESTIONS

BUILT_IN = Path(__file__).parent / "texts"
SETTING = re.compile(r"([A-Za-z]+)\s*:\s*(.*)")
DECORATED_SETTING = re.compile(r"(?:[-*]\s+)?\**([A-Za-z]+)\**\s*[:=]\**\s*(.*)")
MARKER = re.compile(r"\**(Question|Then)\**\s*:\**\s*", re.IGNORECASE)
MAX_STEPS = 1_000_000


@dataclass
class Stop:
    title: str
    line: int
    settings: dict[str, str]  # its own, over the lesson's
    text: str = ""
    question: str = ""
    sequel: str = ""  # shown once the question is answered

    @property
    def cards(self) -> list[str]:
        return _words(self.settings["show"])


@dataclass
class Lesson:
    path: Path
    title: str = ""
    summary: str = ""
    stops: list[Stop] = field(default_factory=list)


def _words(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _check_cards(text: str) -> None:
    names = _words(text)
    for name in names:
        look_up(CARDS, name, "view")
    cards = {"this step" if name in DETAIL_NAMES else name for name in names}
    if not 1 <= len(names) <= 2 or len(cards) < len(names):
        raise InputError("Show one or two views, of which at most one is a part of This step.")


def name_and_settings(text: str) -> tuple[str, dict[str, str]]:
    """Such as "gsat walk=0.5 restart=0", as a name and its parameters."""
    name, *pairs = _words(text) or [""]
    return name, assignments(pairs)


CHECKS: dict[str, Callable[[str], object]] = {
    "instance": lambda text: is_file_name(text) or instances.check(text),
    "algorithm": lambda text: choose(*name_and_settings(text)),
    "seed": lambda text: text == "any" or whole_number(text, "The seed", limits.SEED),
    "steps": lambda text: whole_number(text, "steps", MAX_STEPS),
    "at": moments.parse,
    "show": _check_cards,
    "zoom": lambda text: text == "all" or whole_number(text, "zoom", MAX_STEPS, 2),
    "predict": lambda text: look_up(QUESTIONS, text, "question"),
}
DEFAULTS = {"instance": "four-variables", "algorithm": "weight", "seed": "any", "steps": "10000"}
DEFAULTS |= {"at": "start", "show": "map, choice", "zoom": "all"}


def is_file_name(instance: str) -> bool:
    suffix = r"\.(cnf|dimacs|txt|json|csv|zip|tar|tgz)(\.\w{2,4})?"
    return bool(re.fullmatch(rf"[\w .-]+{suffix}", instance, re.IGNORECASE))


def lessons_in(folder: Path) -> list[Lesson]:
    """The lessons in a folder, in the order of their file names."""
    paths = sorted(path for path in folder.glob("*") if path.suffix.lower() in (".md", ".txt"))
    if not paths:
        raise InputError(f"{folder}: this is no folder with lessons, which end in .md or .txt.")
    lessons, refusals = [], {}
    for path in paths:
        try:
            lessons.append(parse(strict_text_of(*read_bytes(path, limits.MEGABYTE)), path))
        except InputError as refusal:
            refusals[path.name] = refusal
    formulas = {stop.settings["instance"] for lesson in lessons for stop in lesson.stops}
    if refused := refusals.keys() - formulas:
        # A formula is refused too if the lesson that names it is, so lessons in .md come first.
        raise refusals[min(refused, key=lambda name: (name.lower().endswith(".txt"), name))]
    return lessons


def parse(text: str, path: Path) -> Lesson:
    reader = _Reader(path)
    for number, line in enumerate(text.splitlines(), 1):
        try:
            reader.read(re.sub(r"^(##?)\s", r"\1 ", line.rstrip()), number)
        except InputError as error:
            raise InputError(f"{path.name}, line {number}: {error}") from None
    if not reader.lesson.stops:
        raise InputError(
            f'{path.name}: a lesson needs a "# Title", then a "## Title" for each stop.'
        )
    return reader.lesson


class _Reader:
    def __init__(self, path: Path) -> None:
        self.lesson = Lesson(path)
        self.settings = self.shared = dict(DEFAULTS)
        self.part = "summary"  # where plain lines go
        self.is_heading = False  # only a heading and its settings have come so far

    def read(self, line: str, number: int) -> None:
        lesson = self.lesson
        setting = (DECORATED_SETTING if self.is_heading else SETTING).fullmatch(line.strip())
        if not lesson.title:
            if line and not line.startswith("# "):
                raise InputError('a lesson begins with "# " and its title.')
            lesson.title, self.is_heading = line[2:].strip(), True
        elif line.startswith("## "):
            self.settings, self.part, self.is_heading = dict(self.shared), "text", True
            lesson.stops.append(Stop(line[3:].strip(), number, self.settings))
        elif setting and self.is_heading and re.match("[a-z]+:", setting[0]):
            self._set(*setting.groups())
        elif setting and self._set_if_valid(setting[1].lower(), setting[2], number):
            pass
        elif line or not self.is_heading:
            self.is_heading = False
            self._add_text(line)

    def _set(self, name: str, value: str) -> None:
        value = value if name == "instance" else value.lower()  # a file's name keeps its case
        look_up(CHECKS, name, "setting")(value)
        self.settings[name] = value

    def _set_if_valid(self, name: str, value: str, number: int) -> bool:
        """With a capital or among the text, "Seed: 3" is a setting, and "Seed: it is…" prose."""
        if name not in CHECKS:
            return False
        try:
            self._set(name, value)
        except InputError as error:
            place = f"{self.lesson.path.name}, line {number}"
            logging.getLogger(__name__).warning("%s is shown as text, not set: %s", place, error)
            return False
        return True

    def _add_text(self, line: str) -> None:
        owner = self.lesson.stops[-1] if self.lesson.stops else self.lesson
        marker = MARKER.match(line)
        if marker and "predict" in self.settings and owner is not self.lesson:
            self.part = "question" if marker[1].lower() == "question" else "sequel"
            line = line[marker.end() :]
        elif marker and line.startswith(("Question:", "Then:")):
            raise InputError(f'"{marker[1]}:" belongs to a stop that has a "predict:" setting.')
        if not Template(line).is_valid():
            raise InputError('a "$" begins the name of a fact. Write "$$" for a dollar sign.')
        for name in Template(line).get_identifiers():
            look_up(dict.fromkeys(FACTS), name, "fact")
        setattr(owner, self.part, f"{getattr(owner, self.part)}{line}\n")
