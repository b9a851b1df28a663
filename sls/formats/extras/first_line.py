"""A first line that describes the formula: its counts, or its variables."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice, permutations, takewhile

import numpy as np

from sls.formats.extras.extra import WORD, Extra, Fit
from sls.formats.markup import LINE, blank
from sls.model.formula import Formula

COUNTS = re.compile(r"""\s*\[?((?:"?[0-9]{1,9}"?(?:[\s,;]+|\]|\Z)){1,4})(?:(?:[#%]|//).*)?""")
LIST_OF_WORDS = re.compile(r"(?!.*\b(?:0|v|or)\b)[\w\s,;]+", re.IGNORECASE)
BLANK_LINE = re.compile(r"\n[ \t]*\n")


def counts(text: str, _plain: Formula | None, spans: tuple[int, ...] = (1,)) -> Iterator[Extra]:
    """The numbers of variables and clauses, on so many lines at the top."""
    head = list(islice(LINE.finditer(text), max(spans) + 1))[:-1]
    rows = list(takewhile(bool, (_count_line(line[0]) for line in head)))
    for lines in spans:
        numbers = [number for row in rows[:lines] for number in row]
        if lines <= len(rows) and (lines == 1 or len(numbers) <= 3):
            doubt = "the first line holds counts" if lines == 1 else "the first lines hold counts"
            fit = partial(_fit_of_counts, numbers)
            yield Extra(LINE.sub(blank, text, lines), head[0].start(), doubt, fit)


def _count_line(line: str) -> list[int]:
    """The numbers on a line that could be counts, or none."""
    numbers = COUNTS.fullmatch(line[:200])
    return list(map(int, WORD.findall(numbers[1]))) if numbers else []


def _fit_of_counts(numbers: list[int], formula: Formula) -> Fit:
    clauses, highest = formula.clause_count, formula.variables
    if 0 in numbers:  # it ends as a clause does
        return Fit.UNLIKELY if numbers == [highest, clauses, 0] else Fit.NONE
    if numbers == [clauses] or (numbers[1:2] == [clauses] and numbers[0] >= highest):
        return Fit.GOOD
    if numbers[:1] == [1] and numbers[2:] == [clauses] and numbers[1] >= highest:
        return Fit.GOOD if clauses > 2 else Fit.UNLIKELY  # one problem, and its counts
    longest = int(np.diff(formula.offsets).max())
    for order in permutations(numbers):
        if order[0] >= highest and order[1:] in ((clauses,), (clauses, longest)):
            return Fit.GOOD if clauses > 2 else Fit.UNLIKELY  # "1 2" above "-1 2" is a clause
    # The variables alone, or beside a wrong number of clauses.
    is_near = numbers[0] >= highest and all(
        n >= highest or abs(n - clauses) == 1 for n in numbers[1:2]
    )
    return Fit.UNLIKELY if is_near else Fit.NONE


def variables(text: str, plain: Formula | None) -> Iterator[Extra]:
    """A first line with every variable on it. As a clause, it would say that one is true."""
    first = LINE.search(text)
    if not first or not plain or not plain.clause_count > 1:
        return
    listed = np.sort(plain.literals[: plain.offsets[1]])
    if LIST_OF_WORDS.fullmatch(first[0]) and np.array_equal(listed, range(1, plain.variables + 1)):
        is_longest = len(listed) > max(2 if plain.meanings else 3, np.diff(plain.offsets)[1:].max())
        fit = Fit.UNLIKELY if is_longest else Fit.NONE
        if len(listed) > 2 and BLANK_LINE.match(text, first.end()):
            fit = Fit.GOOD
        rest = text[: first.start()] + blank(first) + text[first.end() :]
        yield Extra(rest, first.start(), "the first line lists the variables", lambda _: fit)


def holds_several(text: str) -> bool:
    """Whether the text is formulas that each begin with counts, perhaps below their number."""
    lines = (line[0] for line in LINE.finditer(text))
    found, announced = 0, None
    for line in lines:
        numbers = _count_line(line)
        if len(numbers) == 1 and not found and announced is None:
            announced = numbers[0]
            continue
        if len(numbers) != 2 or 0 in numbers:
            return False
        rows = list(islice(lines, numbers[1]))
        highest = max(map(int, re.findall(r"\b[0-9]{1,9}\b", " ".join(rows))), default=0)
        if len(rows) < numbers[1] or highest > numbers[0]:
            return False
        found += 1
    return found > 1 and announced in (None, found)
