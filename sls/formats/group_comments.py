"""Groups in DIMACS: a comment names the clauses that follow it."""

import json
import re
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from sls.model.arrays import Array
from sls.model.groups import Grouping
from sls.model.names import declarations

NO_NAME = "(no group)"  # ends a group, and begins none
DECORATION = " \t-=*#~_/+|:─━═"
LETTER = re.compile(r"[^\W\d_]")
# A clause that was commented out, and the lists of variables that model counters take.
CLAUSE = re.compile(r"(?:c\s+|\{\d+\}\s*|ind\s+|p\s+\w+\s+)*(?:-?[1-9][\d.]*\s+)+0(?![\w.])")


def grouping_of(
    comments: Sequence[str], starts: Callable[[list[int]], Array], variables: int, clauses: int
) -> Grouping:
    """`starts` says how many clauses begin before each of some comments, or -1 in the heading."""
    declared = declarations(comments, variables)
    names = {place: name for place, c in enumerate(comments) if (name := _name_in(c))}
    places = [place for place in names if comments[place] not in declared]
    if not places:
        return Grouping.none(clauses)
    before = starts(places)
    counts = np.diff(before, append=clauses) * (before >= 0)
    kept = np.flatnonzero(counts)
    is_explicit = any(comments[places[each]][0] == '"' for each in kept[:1])
    if not (before[kept].any() or is_explicit):  # a title, which stands above all the clauses
        return Grouping.none(clauses)
    named = (names[places[each]] for each in kept.tolist())
    return Grouping.of(
        [None, *(None if name == NO_NAME else _unquoted(name) for name in named)],
        np.append(before[kept[0]], counts[kept]),
    )


def comment_for(name: str | None, is_alone: bool) -> str:
    """A name that would be read as something else, or as a title, is put in quotes."""
    if name is None:
        return NO_NAME
    is_plain = name[0].isalpha() and name.isprintable() and _name_in(name) == name
    if is_plain and not is_alone and not declarations([name], 1):
        return name
    return json.dumps(name, ensure_ascii=not name.isprintable())


def _name_in(comment: str) -> str:
    name = comment.strip(DECORATION)
    return name if name[:1] == '"' or (LETTER.search(name) and not CLAUSE.match(comment)) else ""


def _unquoted(name: str) -> str:
    if name[0] == '"':
        with suppress(ValueError):
            return json.loads(name) or name
    return name
