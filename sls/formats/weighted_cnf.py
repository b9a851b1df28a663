"""Weighted CNF, in which each clause begins with its cost.

In the old format a clause is hard if that reaches the header's `top`. The new one has no header,
and a hard clause begins with "h".
"""

import re
from itertools import islice

import numpy as np

from sls.formats.other_formats import line_at
from sls.model import limits
from sls.model.arrays import Array
from sls.model.errors import InputError
from sls.model.objective import HARD

NOTATION = "weighted CNF"
HARD_LINE = re.compile(r"^[ \t]*+h(?:[ \t]++-?[0-9]++)*?[ \t]++0[ \t]*+$", re.MULTILINE)
NAMED_LINE = re.compile(r"^[ \t]*+(?![cC#%/]|h\s|-?[0-9])\S", re.MULTILINE)  # h is a name too
CLAUSE = re.compile(r"(\S++)((?:\s++(?!0++(?!\S))\S++)*+(?:\s++0++)?)")  # its cost, and the rest
LONGEST_COST = 100  # digits; a `top` may be far above all costs


def is_headerless(text: str, suffix: str) -> bool:
    """Without a hard clause, only its suffix tells such a file from plain CNF."""
    return suffix == ".wcnf" or bool(HARD_LINE.search(text) and not NAMED_LINE.search(text))


def split(body: str, top: int | None, name: str) -> tuple[str, Array]:
    """The text without its costs, and those. Every line keeps its number."""
    parts = CLAUSE.split(body, limits.CLAUSES + 1)
    words = parts[1::3]
    limits.check(len(words), limits.CLAUSES, "clauses", name)
    if words and not parts[-2]:
        where = f"{name}, line {line_at(body, len(body.rstrip())) - 1}"
        raise InputError(f'{where}: the file ends with "{words[-1][:30]}", and no clause follows.')
    costs: dict[str, int] = {}
    for word in dict.fromkeys(words):
        try:
            costs[word] = _cost(word, top)
        except InputError as error:
            clause = next(islice(CLAUSE.finditer(body), words.index(word), None))
            raise InputError(f"{name}, line {line_at(body, clause.start()) - 1}: {error}") from None
    del parts[1::3]
    return "".join(parts), np.fromiter(map(costs.__getitem__, words), np.int64, len(words))


def _cost(word: str, top: int | None) -> int:
    if word == "h":
        return HARD
    if not (word.isascii() and word.isdigit() and len(word) <= LONGEST_COST):
        raise InputError(
            f'expected a cost or "h" but found "{word[:30]}". A cost is a whole number, from 0 '
            "up. Flipscope never rounds one, so multiply fractions out first."
        )
    if top is not None and int(word) >= top:
        return HARD
    if int(word) > limits.COST:
        raise InputError(
            f"the cost {word} is past the limit of {limits.COST:,}. Flipscope never rounds one."
        )
    return int(word)
