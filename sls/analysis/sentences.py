"""The clauses that each sentence of a typed formula became."""

from typing import NamedTuple

from sls.model.formula import Formula
from sls.model.wording import listed

MAX_CLAUSES = 200


class Converted(NamedTuple):
    text: str
    clauses: list[int]  # their numbers
    helpers: list[int]


def converted(formula: Formula) -> list[Converted]:
    """The first of its sentences, if it has any."""
    sentences, room = [], MAX_CLAUSES
    for group, text in enumerate(formula.grouping.names[: room * formula.has_sentences]):
        if not room:
            break
        clauses = formula.groups.get(text, [])[:room]
        helpers = (formula.helper_of == group).nonzero()[0].tolist()
        sentences.append(Converted(text, clauses, helpers))
        room -= len(clauses)
    return sentences


def about_helpers(helpers: list[int]) -> str:
    """Such as "x7 to x9 are helpers"."""
    if len(helpers) > 2 and helpers[-1] - helpers[0] == len(helpers) - 1:
        return f"x{helpers[0]} to x{helpers[-1]} are helpers"
    names = listed([f"x{helper}" for helper in helpers])
    return f"{names} are helpers" if helpers[1:] else f"{names} is a helper"
