"""Groups in DIMACS: a comment names the clauses that follow it."""

import json
import re
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from sls.model.arrays import Array
from sls.model.groups import Grouping
from sls.model.names import declarations

NO_NAME = "(no group)"  # ends a group, and begins none
DECORATION = " \t-=*#~_/+|:─━═"
LETTER = re.compile(r"[^\W\d_]")
# A clause or a header that was commented out, and the lists of variables that model counters take.
DATA = re.compile(r"(?:c\s+|\{\d+\}\s*|ind\s+)*(?:(?:-?[1-9]\d*\s+)+0(?![\w.])|p\s+\w+\s+-?\d)")
# Any comment that is more than a plain name has one of these, and the others need no closer look.
UNUSUAL = re.compile(r"[^a-zA-Z]|(?i:var)|(?:c|ind|p)\s|[^:#!@$]*+(?:.|(?<![a-zA-Z0-9]))")


def grouping_of(
    comments: list[str], starts: Callable[[Array], Array], variables: int, clauses: int
) -> Grouping:
    """`starts` says how many clauses begin before each of some comments, or -1 in the heading."""
    unusual = list(filter(UNUSUAL.match, comments))
    meant = {comment: _name_in(comment) for comment in unusual}
    meant |= dict.fromkeys(declarations(unusual, variables), "")
    names = np.array(list(map(meant.get, comments, comments)), object)
    places = np.flatnonzero(names != "")
    before = starts(places) if len(places) else places
    counts = np.diff(before, append=clauses) * (before >= 0)
    places, before, counts = (column[counts > 0] for column in (places, before, counts))
    is_quoted = any(comments[place].startswith('"') for place in places[:1])
    if not (before.any() or is_quoted):  # one comment above all the clauses is a title
        return Grouping.none(clauses)
    return Grouping.of([None, *names[places].tolist()], np.append(before[0], counts))


def comment_for(name: str | None, is_alone: bool) -> str:
    """A name that would be read as something else, or as a title, is put in quotes."""
    if name is None:
        return NO_NAME
    is_plain = name[0].isalpha() and name.isprintable() and _name_in(name) == name
    if is_plain and not is_alone and not declarations([name], 1):
        return name
    return json.dumps(name, ensure_ascii=not name.isprintable())


def _name_in(comment: str) -> str | None:
    """Empty if it names nothing, and None if it ends a group."""
    if comment.startswith('"'):
        with suppress(ValueError):
            return json.loads(comment)
    if not LETTER.search(comment) or DATA.match(comment):
        return ""
    return None if comment == NO_NAME else comment.strip(DECORATION)
