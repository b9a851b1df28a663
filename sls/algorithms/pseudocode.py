"""An algorithm's pseudocode: lines of text, each of which knows the steps that take it.

`sls/runs/explanation/listing.py` lights them for one step.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sls.engine.reasons import GIVEN_CELL, RANDOM_CELL, TOOK_OVER
from sls.engine.tape import Op

INDENT = "  "
MAX_LINES = 100  # of a plugin or a saved run


class Line(NamedTuple):
    """A step takes it if it has one of the reasons and one of the operations. None asks nothing.

    A line is also taken with any that is indented under it. One that asks nothing, and has no such
    line that does, is taken whenever the line above its block is.
    """

    text: str
    value: str  # a template, as a reason's wording is; shown while the line is lit
    reasons: list[int] | None
    operations: list[int] | None


class Pseudocode(NamedTuple):
    start: Sequence[Line]  # how a try begins; its first line has the reasons for that
    step: Sequence[Line]  # what is repeated while some clause is false


def line(text: str, *when: int, value: str = "") -> Line:
    """`when` are reasons, and members of `Op`."""
    operations = [int(each) for each in when if isinstance(each, Op)]
    reasons = [each for each in when if not isinstance(each, Op)]
    return Line(text, value, reasons or None, operations or None)


def indented(lines: Iterable[Line], levels: int = 1) -> list[Line]:
    return [each._replace(text=INDENT * levels + each.text) for each in lines]


def start_line(text: str, *reasons: int) -> Line:
    return line(text, GIVEN_CELL, RANDOM_CELL, TOOK_OVER, *reasons, value="$started")


RANDOM_START = (start_line("start from a random assignment"),)
COUNT_COSTS = line("  soft clauses count by cost, after all hard ones")
PICK_CLAUSE = line("pick a false clause at random", value="$picked")
FIND_BEST = line("find the best flip in a false clause", value="$best_change")
BUMP_FALSE = line("add 1 to each false clause's weight", Op.BUMP_FALSE, value="$bumped")
