"""Group CNF, in which each clause begins with its group: "{2} -1 3 0"."""

import re

import numpy as np

from sls.formats.other_formats import line_at
from sls.model.arrays import Array
from sls.model.errors import InputError
from sls.model.groups import NO_GROUP, Grouping

NOTATION = "group CNF"
WITHOUT_GROUP = re.compile(r"\n(?!\{[1-9][0-9]*+\}|[ \t]*+(?:\{(?:0|[1-9][0-9]*+)\}|\n|\Z))")
LATE_GROUP = re.compile(r"\}[^\n{]*\{|(?<![0-9])0[ \t]++-?[1-9]")


def as_numbers(body: str, name: str) -> str:
    """With each group as a literal. {0} becomes NO_GROUP, since 0 would end a clause."""
    if line := WITHOUT_GROUP.search(body):
        problem = 'expected the group of this clause, as in "{1} -2 3 0".'
        raise InputError(f"{name}, line {line_at(body, line.start())}: {problem}")
    return body.replace("{0}", f" {NO_GROUP} ").replace("{", " ").replace("}", " ")


def split(numbers: Array, body: str, name: str) -> tuple[Array, Grouping]:
    """Take its group from the front of each clause. `body` is the text, with its braces."""
    starts = np.append(0, np.flatnonzero(numbers == 0) + 1)[:-1]
    if len(starts) != body.count("{"):
        late = LATE_GROUP.search(body)
        where = f", line {line_at(body, late.start()) - 1}" if late else ""
        raise InputError(f"{name}{where}: in group CNF, each clause has a line, and ends in 0.")
    groups = numbers[starts]
    is_used = np.bincount(groups[groups != NO_GROUP], minlength=1) > 0
    indices = np.where(groups == NO_GROUP, NO_GROUP, (np.cumsum(is_used) - 1)[groups])
    names = [f"group {number}" for number in np.flatnonzero(is_used).tolist()]
    return np.delete(numbers, starts), Grouping.from_indices(names, indices)
