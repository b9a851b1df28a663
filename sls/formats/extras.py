"""What a text without a header may hold besides clauses. `readings.py` weighs these rules.

Each takes the text and its plain reading, if it has one. It blanks what it finds, so that an
error in the rest still names the right line and column.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from functools import partial
from itertools import islice, permutations
from typing import NamedTuple

import numpy as np

from sls.formats.markup import LINE, blank
from sls.formats.named_clauses import NOT_SIGNS
from sls.model import limits
from sls.model.formula import Formula

WORD = re.compile(r"\w+")
KEYWORDS = ("and", "or", "not", "v")
OPERATOR_SIGNS = r"|&∨∧\\\[{"
MARKED = re.compile(rf"^[ \t]*([~!]|;+|--+|/?\*+/?)(?:[ \t][^\n{OPERATOR_SIGNS}]*)?$", re.MULTILINE)
PROSE = re.compile(  # a heading "weight" is left alone, since it tells of MaxSAT
    rf"(?!\W*(?i:weight))(?=.*[^\W\d_]{{3}})(?!.*(?<!\w)[{NOT_SIGNS}][\w(])[^{OPERATOR_SIGNS}]+"
)
COLUMNS = re.compile(r"[,;\t][\s\"]*\w")
RULE = re.compile(r"^[ \t]*([-=_*])\1{2,}[ \t]*$", re.MULTILINE)
LONE_ZERO = re.compile(r"\n[ \t]*0[ \t]*(?![^\n])")
LEGEND_LINE = re.compile(r"\s*([1-9][0-9]{0,8})\s*[\s:=,]\s*(\S.*)")
COUNTS = re.compile(r"""\s*((?:"?[0-9]{1,9}"?(?:[\s,;]+|\Z)){1,4})(?:(?:[#%]|//).*)?""")
FIRST_NUMBER = re.compile(
    r"""\s*"?([^\W\d]{0,9}_?)([0-9]{1,9})"?(?:\s*[,;]|\s)(?=\s*[^\s,;|&∨∧+])"""
)
LIST_OF_WORDS = re.compile(r"(?!.*\b(?:0|v|or)\b)[\w\s,;]+", re.IGNORECASE)
MATRIX_ROW = re.compile(r"[\s\[(,;]*+(?:(?:[-+]?1|0)(?:[\s,;\])]++|\Z)){2,}+")


class Fit(IntEnum):
    NONE = 0
    UNLIKELY = 1  # the plain reading is taken, with a warning
    DOUBTFUL = 2  # it is never taken without asking
    GOOD = 3  # it is taken if no other reading is as likely


class Extra(NamedTuple):
    rest: str  # the text without it
    position: int
    doubt: str  # completes "It may be that"
    fit: Callable[[Formula], Fit]  # how well it goes with the formula in the rest
    skipped: str = ""  # a warning, if text is left unread
    comments: Sequence[str] = ()


def comments(text: str, plain: Formula | None) -> Iterator[Extra]:
    """Such as "~ a remark", as Knuth writes. Elsewhere that is a clause that begins with not."""
    if len(text) > limits.TYPED_BYTES or not (first := MARKED.search(text)):
        return
    rest, mark = MARKED.sub(blank, text), re.escape(first[1])
    words = {word for line in MARKED.finditer(text) for word in WORD.findall(line[0])}
    is_foreign = words.isdisjoint(WORD.findall(rest)) and any(word[2:] for word in words)
    is_sign = re.search(rf"{mark}[ \t]", rest) or not re.search(rf"{mark}\w", rest)
    fit = Fit.NONE if is_sign and not is_foreign else Fit.GOOD
    if LINE.search(rest):
        doubt = f'"{first[1]}" begins a comment'
        skipped = f'Lines that begin with "{first[1]} " were read as comments.'
        yield Extra(rest, first.start(), doubt, lambda _: fit, skipped)


def titles(text: str, plain: Formula | None) -> Iterator[Extra]:
    """Lines of words. They are likely titles if they are written unlike the variables' names."""
    top = LINE.search(text)
    if not top or len(text) > limits.TYPED_BYTES:
        return
    if plain and not plain.meanings and not PROSE.fullmatch(top[0]):
        return
    lines = {line.start(): line[0] for line in LINE.finditer(text)}
    found = _unlike_the_names(lines)
    fit = Fit.GOOD
    if found != list(lines)[: len(found)]:  # between clauses, they may begin another formula
        fit = Fit.DOUBTFUL if plain else Fit.UNLIKELY
    if not found and _shares_no_word(*lines.values()):
        found, fit = [top.start()], Fit.UNLIKELY
    if (
        found
        and plain
        and _words(lines[found[0]])[0] not in _words(" ".join(plain.meanings.values()))
    ):
        found = [at for at in found if not COLUMNS.search(lines[at])]  # a table reads those itself
    if found:
        starts, title = set(found), " ".join(re.sub('[",;]', " ", lines[found[0]]).split())[:40]
        rest = LINE.sub(lambda line: blank(line) if line.start() in starts else line[0], text)
        doubt, skipped = f'"{title}" is a title', f'"{title}" was skipped as a title.'
        yield Extra(RULE.sub(blank, rest), found[0], doubt, lambda _: fit, skipped)


def _unlike_the_names(lines: dict[int, str]) -> list[int]:
    """Where the lines begin that are mostly new words, the first in a style that no name has."""
    prose = {at: _words(line) for at, line in lines.items() if PROSE.fullmatch(line)}
    names = {word for at, line in lines.items() if at not in prose for word in _words(line)}
    if all(map(str.isdigit, names)):  # counts, perhaps, above clauses with no negation
        uses = Counter(word for words in prose.values() for word in set(words))
        names |= {word for word in uses if uses[word] > 1}
    styles = set(map(_style, names))
    known = {name for name in names if not name.isdigit()}
    new = {at: words for at, words in prose.items() if 2 * len(known & {*words}) < len(words)}
    return [at for at, words in new.items() if styles and _style(words[0]) not in styles]


def _shares_no_word(first: str, *others: str) -> bool:
    """Whether a line is of bare words, none of which the two or more below it have."""
    words = WORD.findall(first)
    is_bare = PROSE.fullmatch(first) and words == _words(first)
    return bool(is_bare and others[1:]) and set(words).isdisjoint(WORD.findall(" ".join(others)))


def _words(line: str) -> list[str]:
    return [word for word in WORD.findall(line) if word.lower() not in KEYWORDS]


def _style(word: str) -> tuple[bool, ...]:
    return word.islower(), word.isupper(), word.isdigit(), word[-1].isdigit()


def legend(text: str, _plain: Formula | None) -> Iterator[Extra]:
    """One clause a line, then a lone 0, and then perhaps lines such as "1 rain"."""
    if not (zero := LONE_ZERO.search(text)):
        return
    rest, after = text[: zero.start()], text[zero.end() :].strip().splitlines()
    if re.search(r"(?<![\w.])0\b", "\n".join(LINE.findall(rest))) or not LINE.search(rest):
        return
    entries = [LEGEND_LINE.fullmatch(line) for line in after if line.strip()]
    named = {entry[1]: entry[2] for entry in entries if entry and re.search(r"[^\W\d]", entry[2])}
    has_clauses = any(re.fullmatch(r"[-\d\s]*\d\s*", line) for line in after)
    fit = Fit.NONE if has_clauses else Fit.GOOD
    skipped = "The text after the lone 0 was skipped." * (len(named) < len(entries))
    names = [f"var {variable} {name.strip()}" for variable, name in named.items()]
    doubt = "each line is a clause, and the lone 0 ends them all"
    yield Extra(rest, zero.start(), doubt, lambda _: fit, skipped, names)


def counts(text: str, _plain: Formula | None, lines: int = 1) -> Iterator[Extra]:
    """The numbers of variables and clauses, on the first line or on one line each."""
    head = list(islice(LINE.finditer(text), lines + 1))[:-1]
    rows = [count_line(line[0]) for line in head]
    if len(rows) == lines and all(rows) and (lines == 1 or max(map(len, rows)) == 1):
        rest = LINE.sub(blank, text, lines)
        doubt = "the first line holds counts" if lines == 1 else "the first lines hold counts"
        fit = partial(_fit_of_counts, [number for row in rows for number in row])
        yield Extra(rest, head[0].start(), doubt, fit)


def count_line(line: str) -> list[int]:
    """The numbers on a line that could be counts, or none."""
    numbers = COUNTS.fullmatch(line[:200])
    return list(map(int, WORD.findall(numbers[1]))) if numbers else []


def _fit_of_counts(numbers: list[int], formula: Formula) -> Fit:
    clauses, highest = formula.clause_count, formula.variables
    if 0 in numbers:  # it ends as a clause does
        return Fit.UNLIKELY if numbers == [highest, clauses, 0] else Fit.NONE
    if numbers == [clauses] or (numbers[1:2] == [clauses] and numbers[0] >= highest):
        return Fit.GOOD
    longest = int(np.diff(formula.offsets).max())
    for order in permutations(numbers):
        if order[0] >= highest and order[1:] in ((clauses,), (clauses, longest)):
            return Fit.GOOD if clauses > 2 else Fit.UNLIKELY  # "1 2" above "-1 2" is a clause
    # The variables alone, or beside a wrong number of clauses.
    is_near = numbers[0] == highest and all(number > highest for number in numbers[1:2])
    return Fit.UNLIKELY if is_near else Fit.NONE


def variables(text: str, plain: Formula | None) -> Iterator[Extra]:
    """A first line with every variable on it. As a clause, it would say that one is true."""
    first = LINE.search(text)
    if not first or not plain or not plain.clause_count > 1:
        return
    listed = np.sort(plain.literals[: plain.offsets[1]])
    if LIST_OF_WORDS.fullmatch(first[0]) and np.array_equal(listed, range(1, plain.variables + 1)):
        stands_apart = re.match(r"\n[ \t]*\n", text[first.end() : first.end() + 80])
        is_longest = len(listed) > max(3, np.diff(plain.offsets)[1:].max())
        fit = (
            Fit.GOOD
            if stands_apart and listed[2:].any()
            else Fit.UNLIKELY
            if is_longest
            else Fit.NONE
        )
        rest = text[: first.start()] + blank(first) + text[first.end() :]
        yield Extra(rest, first.start(), "the first line lists the variables", lambda _: fit)


def lengths(text: str, _plain: Formula | None) -> Iterator[Extra]:
    def width(line: str) -> int:
        return len(re.findall(r"[^\s,;]+", re.sub(r"\s0\s*\Z", "", line)))

    column = _first_column(text, lambda _, line: [width(line) - 1])
    if column and not column.label:
        fit = Fit.GOOD if max(column.numbers) > 1 else Fit.UNLIKELY
        yield Extra(column.rest, column.start, "each line begins with its length", lambda _: fit)


def numbered(text: str, _plain: Formula | None) -> Iterator[Extra]:
    column = _first_column(text, lambda above, _: [above[-1] + 1] if above else [0, 1])
    if not column:
        return

    def fit(formula: Formula) -> Fit:
        """The chain "1 -2", "2 -3", "3 -1" counts up too, but stays among its own variables."""
        if column.label:
            names = {f"x{variable}" for variable in formula.literals} | {*formula.meanings.values()}
            is_label = not any(name.startswith(column.label) for name in names)
            return Fit.GOOD if is_label and column.label[0] in "cC" else Fit.NONE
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


def _first_column(text: str, expected: Callable[[list[int], str], list[int]]) -> _Column | None:
    """The numbers that begin two or more lines, if each is as expected from those above it."""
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


RULES: dict[str, Callable[[str, Formula | None], Iterator[Extra]]] = {
    "comments": comments,
    "titles": titles,
    "legend": legend,
    "count-lines": partial(counts, lines=2),
    "counts": counts,
    "variables": variables,
    "lengths": lengths,
    "numbered": numbered,
    "matrix": matrix,
}


def holds_several(text: str) -> bool:
    """Whether the text is formulas that each begin with counts, perhaps below their number."""
    lines = (line[0] for line in LINE.finditer(text))
    found, announced = 0, None
    for line in lines:
        numbers = count_line(line)
        if len(numbers) == 1 and not found and announced is None:
            announced = numbers[0]
            continue
        if len(numbers) != 2 or 0 in numbers:
            return False
        rows = [WORD.findall(row) for row in islice(lines, numbers[1])]
        highest = max(
            (int(w) for row in rows for w in row if re.fullmatch("[0-9]{1,9}", w)), default=0
        )
        if len(rows) < numbers[1] or highest > numbers[0]:
            return False
        found += 1
    return found > 1 and announced in (None, found)
