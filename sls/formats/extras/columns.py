"""Columns that hold no literals: the clauses' lengths or numbers, or a matrix of signs."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from string import digits
from typing import NamedTuple

from sls.formats.extras.extra import Extra, Fit
from sls.formats.markup import LINE, blank
from sls.model.formula import Formula

FIRST_NUMBER = re.compile(
    r"""\s*"?([^\W\d]{0,9}_?)([0-9]{1,9})"?(?:\s*[,;]|\s)(?=\s*[^\s,;|&∨∧+])"""
)
COLUMN_TITLES = re.compile(r"""\s*+"?[^\W\d]{2}[^\n,;]*[,;].*""")
MATRIX_ROW = re.compile(r"[\s\[(,;]*+(?:(?:[-+]?1|0)(?:[\s,;\])]++|\Z)){2,}+")


def lengths(text: str, plain: Formula | None) -> Iterator[Extra]:
    def width(line: str) -> int:
        return len(re.findall(r"[^\s,;]+", re.sub(r"\s0\s*\Z", "", line)))

    column = _first_column(text, plain, lambda _, line: [width(line) - 1])
    if column and not column.label:
        fit = Fit.GOOD if max(column.numbers) > 1 else Fit.UNLIKELY
        yield Extra(column.rest, column.start, "each line begins with its length", lambda _: fit)


def numbered(text: str, plain: Formula | None) -> Iterator[Extra]:
    column = _first_column(text, plain, lambda above, _: [above[-1] + 1] if above else [0, 1])
    if not column:
        return

    def fit(formula: Formula) -> Fit:
        """The chain "1 -2", "2 -3", "3 -1" counts up too, but stays among its own variables."""
        if column.label:
            stems = {
                name.rstrip(digits) for name in formula.meanings.values() if name[-1].isdigit()
            }
            if column.label in {"x", "X", "x_", *stems}:
                return Fit.NONE
            return Fit.GOOD if column.label[0] in "cCrRkK" else Fit.UNLIKELY  # clause, rule
        if len(formula.literals) == formula.clause_count:  # as in the answer "1 T", "2 F"
            return Fit.NONE
        pairs = zip(column.numbers, formula.clauses, strict=False)
        is_repeated = any(number in map(abs, clause) for number, clause in pairs)
        is_foreign = column.numbers[0] == 0 or column.numbers[-1] > formula.variables
        if formula.meanings or ((is_repeated or is_foreign) and formula.clause_count > 2):
            return Fit.GOOD
        return Fit.UNLIKELY

    yield Extra(column.rest, column.start, "each line begins with its clause's number", fit)


class _Column(NamedTuple):
    label: str  # the "C" of "C1"
    numbers: list[int]
    start: int
    rest: str


def _first_column(
    text: str, plain: Formula | None, expected: Callable[[list[int], str], list[int]]
) -> _Column | None:
    """The numbers that begin two or more lines, if each is as expected from those above it."""
    if plain and not plain.meanings and (titles := COLUMN_TITLES.match(text)):
        text = blank(titles) + text[titles.end() :]
    labels, numbers, start = set(), list[int](), 0
    for line in LINE.finditer(text):
        first = FIRST_NUMBER.match(line[0])
        if not first or int(first[2]) not in expected(numbers, line[0]):
            return None
        start = start if numbers else line.start()
        labels.add(first[1])
        numbers.append(int(first[2]))
    if len(numbers) < 2 or len(labels) > 1:
        return None
    rest = LINE.sub(lambda line: FIRST_NUMBER.sub(blank, line[0], 1), text)
    return _Column(labels.pop(), numbers, start, rest)


def matrix(text: str, _plain: Formula | None) -> Iterator[Extra]:
    """A row for each clause and a column for each variable, perhaps below the names."""
    top = list(islice(LINE.finditer(text), 2))
    if not top or not MATRIX_ROW.fullmatch(top[-1][0]):
        return
    lines = LINE.findall(re.sub(r"([\])])[ \t,]*[\[(]", r"\1\n", text))
    names = [] if MATRIX_ROW.fullmatch(lines[0]) else re.findall(r'[^\s,;"]+', lines.pop(0))
    rows = [re.findall(r"-?\d", line) for line in lines]
    if len(rows) < 2 or not all(map(MATRIX_ROW.fullmatch, lines)):
        return
    names = names or [str(column + 1) for column in range(len(rows[0]))]
    if {len(row) for row in rows} == {len(names)}:
        clauses = [
            [sign[:-1] + name for sign, name in zip(row, names, strict=True) if sign != "0"]
            for row in rows
        ]
        fit = Fit.DOUBTFUL if all(clauses) and max(map(len, clauses)) > 1 else Fit.NONE
        doubt = "this is a matrix with a column for each variable"
        yield Extra("\n".join(map(" ".join, clauses)), 0, doubt, lambda _: fit)
