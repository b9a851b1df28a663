"""The words of the `notation` option, and the error that asks for one."""

from collections.abc import Mapping

from sls.model.checks import look_up
from sls.model.errors import InputError

NOTATIONS = {
    # What the clauses look like. At most one of these applies.
    "dimacs": "a 0 ends each clause",
    "wcnf": "each clause begins with its cost, or with h if it is hard",
    "lines": "each line is one clause",
    "commas": "commas end clauses, and spaces separate literals",
    "expression": "an expression with and, or and not",
    "lists": "lists of literals",
    "table": "each row is one clause, and each entry one literal",
    # What else the text holds.
    "comments": "lines that begin with c, ~, ! or the like are comments",
    "titles": "lines of plain words are titles",
    "legend": "a lone 0 ends the last clause, and names may follow",
    "counts": "the first line holds counts",
    "count-lines": "the first two or three lines hold counts",
    "variables": "the first line lists the variables",
    "lengths": "each line begins with its clause's length",
    "numbered": "each line begins with its clause's number",
    "matrix": "a column for each variable holds 1, -1 or 0",
    # What single words mean.
    "bullets": "a dash before each line is a bullet",
    "xor": "^ is exclusive or",
    "negation": "neg(a), n(a) and not_a mean not a",
    "names": "words such as neg(a) and a-b are names",
}
LAYOUTS = ("dimacs", "wcnf", "lines", "commas", "expression", "lists", "table")

Notation = tuple[str, ...]


def checked(notation: str | None) -> Notation:
    """The words of a text such as "counts,lengths". With none, the content decides."""
    if not isinstance(notation, str | None):
        raise InputError(f'A notation is a text such as "counts", not {notation!r}.')
    known = {word: word for word in NOTATIONS}
    words = (notation or "").lower().replace(",", " ").split()
    chosen = tuple(dict.fromkeys(look_up(known, word, "notation") for word in words))
    if len(layouts := [word for word in chosen if word in LAYOUTS]) > 1:
        raise InputError(f'The notations "{layouts[0]}" and "{layouts[1]}" exclude each other.')
    return chosen


class Ambiguous(InputError):
    """A text that could be more than one formula. `choices` says what each notation would read."""

    def __init__(self, problem: str, choices: Mapping[str, str]) -> None:
        offers = " or ".join(f'"{notation}" ({meaning})' for notation, meaning in choices.items())
        super().__init__(f"{problem} Choose the notation {offers}.")
        self.problem, self.choices = problem, dict(choices)

    @classmethod
    def between(cls, error: InputError, chosen: Notation, *words: str) -> "Ambiguous":
        """Ask for one of some words, in addition to those already chosen."""
        return cls(str(error), {with_words(chosen, word): NOTATIONS[word] for word in words})


def with_words(chosen: Notation, *words: str) -> str:
    """A notation with more words. A new layout takes the place of the old one."""
    replaced = LAYOUTS if any(word in LAYOUTS for word in words) else ()
    return ",".join(dict.fromkeys([*(word for word in chosen if word not in replaced), *words]))
