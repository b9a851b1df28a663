"""The settings of a lesson or a stop, such as "seed: 3", and the check of each."""

import re
from collections.abc import Callable

from sls import InputError
from sls.algorithms import choose
from sls.experiments.sweep import parsed_sweep
from sls.formats import notations
from sls.model import limits
from sls.model.checks import assignments, look_up, whole_number
from sls.model.softening import checked_softening, softening_in
from views.lessons import moments
from views.lessons.cards import CARDS, DETAIL_NAMES
from views.lessons.questions import QUESTIONS
from views.state import instances

MAX_STEPS = 1_000_000
FILE_NAME = re.compile(r"(?!/|.*\.\./)[^:\\\0]+\.\w+")  # in the lessons' folder, and no recipe
DEFAULTS = {"instance": "four-variables", "algorithm": "weight", "seed": "any", "steps": "10000"}
DEFAULTS |= {"at": "start", "show": "map, choice", "zoom": "all", "notation": ""}
DEFAULTS |= {"sweep": "ratio=2,3,4,4.5,5,6", "soft": ""}


def words_of(text: str) -> list[str]:
    return text.replace(",", " ").split()


def name_and_settings(text: str) -> tuple[str, dict[str, str]]:
    """Such as "gsat walk=0.5 restart=0", as a name and its parameters."""
    name, *pairs = words_of(text) or [""]
    return name, assignments(pairs)


def costs_in(text: str) -> dict[str, int | None]:
    """Such as "course=3; leave nurse1 day1=5"."""
    return checked_softening(softening_in(filter(str.strip, text.split(";"))))


def _check_cards(text: str) -> None:
    names = words_of(text)
    for name in names:
        look_up(CARDS, name, "view")
    cards = {"this step" if name in DETAIL_NAMES else name for name in names}
    if not 1 <= len(names) <= 2 or len(cards) < len(names):
        raise InputError("Show one or two views, of which at most one is a part of This step.")


CHECKS: dict[str, Callable[[str], object]] = {
    "instance": lambda text: FILE_NAME.fullmatch(text) or instances.check(text),
    "notation": lambda text: (
        notations.checked(text) or look_up(notations.NOTATIONS, "", "notation")
    ),
    "soft": costs_in,
    "algorithm": lambda text: choose(*name_and_settings(text)),
    "seed": lambda text: text == "any" or whole_number(text, "The seed", limits.SEED),
    "steps": lambda text: whole_number(text, "steps", MAX_STEPS),
    "at": moments.parse,
    "show": _check_cards,
    "zoom": lambda text: text == "all" or whole_number(text, "zoom", MAX_STEPS, 2),
    "sweep": parsed_sweep,
    "predict": lambda text: look_up(QUESTIONS, text, "question"),
}


def checked(name: str, text: str) -> str:
    """A setting's value in its plain form: "10000" for "10,000"."""
    text = re.sub(r"\A([`\"'])(.*)\1\Z", r"\2", text)
    text = text if name in ("instance", "soft") else text.lower()  # names keep their case
    value = look_up(CHECKS, name, "setting")(text)
    return str(value) if type(value) is int else text
