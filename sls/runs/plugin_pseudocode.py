"""The pseudocode that a plugin declares, as text. Its function's source is never read."""

from collections.abc import Iterable, Mapping
from string import Template
from textwrap import dedent

from sls.algorithms.pseudocode import MAX_LINES, Line
from sls.model import limits
from sls.model.checks import whole_number
from sls.model.errors import InputError


def checked_text(text: object) -> list[str]:
    """Its lines, without the blank ones."""
    if not isinstance(text, str):
        raise InputError("pseudocode is one text, with a line for each thing that a step may do.")
    lines = [line for line in dedent(text.expandtabs(4)).splitlines() if line.strip()]
    limits.check(len(lines), MAX_LINES, "lines", "The pseudocode")
    return lines


def lines_of(texts: Iterable[str], parameters: Mapping[str, object]) -> list[Line]:
    """A line's value follows " # ". It has no reasons until moves name it."""
    filled = (Template(text).safe_substitute(parameters).partition(" # ") for text in texts)
    return [Line(text.rstrip(), value.strip(), [], None) for text, _, value in filled]


def named_by(lines: int | Iterable[int], count: int) -> tuple[int, ...]:
    """The indices of the lines that a move names."""
    numbers = list(lines) if isinstance(lines, Iterable) else [lines]
    if numbers and not count:
        raise InputError("A move names lines, so declare them: @sls.algorithm(pseudocode=...).")
    return tuple(
        whole_number(number, "A line of the pseudocode", count, 1) - 1 for number in numbers
    )
