"""Clauses as lists of lists (JSON, Python, sets in braces) or as the rows of a CSV file."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from sls.formats.named_clauses import NAME, NOT_SIGNS, NamedClauses
from sls.formats.other_formats import MAXSAT
from sls.formats.spreadsheet import delimiter_of, without_separators
from sls.model.formula import Formula

QUOTED = r""""[^"\n]*"|'[^'\n]*'"""
VALUE = r"(?i:true|false)\b"
ITEM = re.compile(
    rf"[(\[]\s*(?P<paired>{QUOTED}|\w+)\s*,\s*(?P<value>{VALUE})\s*[)\]]"  # ("wet", False)
    rf"|(?P<key>{QUOTED}|\w+)\s*:\s*(?P<entry>{VALUE})"  # "wet": False
    rf"|{QUOTED}|(?i:not)(?:\s+\w+|\({NAME}\))|[{NOT_SIGNS}]?(?=[^\W\d]){NAME}(?![^\s,;)\]}}])"
    r"|[^\s,;()\[\]{}]+|[^\s,;]"
)
SIGNS = re.compile(rf"\A(?:[{NOT_SIGNS}+]\s*|(?i:not)\s+)+")
SEVERAL_WORDS = re.compile(rf"{NAME}(?:\s+[{NOT_SIGNS}]?{NAME})+")
PADDING = re.compile(r"(?:(?:0|null|None)\b[\s,]*+)++[])}]")
CLOSING = {"[": "]", "(": ")", "{": "}"}
IN_AN_OBJECT = re.compile(r'"(?:clauses|cnf|formula)"\s*:\s*(\[[^:}]*\])')
NUMBER = re.compile(r"[-+]?[0-9][0-9.,' ]*([eE]\+?[0-9]{1,2})?")
COLUMN_TITLE = re.compile(r"(l|v|lit(eral)?|col(umn)?)[ _]?\d+", re.IGNORECASE)
TITLES_BETWEEN_TABS = re.compile(r"([^\t\n]*\t)?(lit(eral)?|col(umn)?)[ _]?1\t", re.IGNORECASE)
COUNTER_TITLE = re.compile(
    r"(|#|(clause\W?_?)?(#|id|index|no|nr|num(ber)?)|clause|row)\.?\Z", re.IGNORECASE
)


class Line(NamedTuple):
    position: int
    cells: list[str]


def parse_lists(found: NamedClauses) -> Formula:
    """Nothing is evaluated. The outermost brackets may be left out."""
    text = re.sub(r"(?<=\])\.", " ", found.text)  # as Prolog ends a term
    opened: list[re.Match[str]] = []
    clause: list[int] | None = None  # the innermost list, until it proves to hold lists
    depths, outermost = set(), 0
    for item in ITEM.finditer(text, *_span_of_lists(found)):
        position = item.start()
        if item[0] in CLOSING:
            if clause or len(opened) == 2:
                raise found.error(position, "a clause is a list of literals, with no list in it.")
            outermost += not opened
            opened.append(item)
            clause = []
        elif item[0] in CLOSING.values():
            if not opened or CLOSING[opened[-1][0]] != item[0]:
                raise found.error(position, f'this "{item[0]}" closes no bracket of its kind.')
            if clause is not None:
                found.clauses.append(clause)
                depths.add(len(opened))
            opened.pop()
            clause = None
        elif clause is None:
            raise found.error(position, f'expected a list but found "{item[0][:30]}".')
        elif not PADDING.match(text, position, position + 9999):
            word = _unquoted(item["paired"] or item["key"] or item[0])
            is_false = (item["value"] or item["entry"] or "").lower() == "false"
            clause.append(found.literal(word, position) * (-1 if is_false else 1))
    if opened:
        raise found.error(opened[-1].start(), "this bracket is never closed.")
    if 2 in depths and outermost > 1:
        raise found.error(0, "there are several lists of clauses. A file holds one formula.")
    if (
        depths == {1}
        and outermost == 1
        and len(found.clauses[0]) != 1
        and "lists" not in found.chosen
    ):
        problem = "one flat list may be a clause or a formula. Write a list of lists: [[1, -2]]."
        raise found.doubt(0, f"{problem} Read as lists, it is one clause.", "lists", "commas")
    return found.formula("lists of literals")


def _unquoted(word: str) -> str:
    word = word[1:-1].strip() if re.fullmatch(QUOTED, word) else word
    word = re.sub(r"\\u(?!d[89a-f])([0-9a-f]{4})", lambda code: chr(int(code[1], 16)), word)
    return word.removesuffix(".0") if NUMBER.fullmatch(word) else word


def _span_of_lists(found: NamedClauses) -> tuple[int, int]:
    """All of the text, or the clauses of a JSON object."""
    text = found.text
    if weights := re.search(r'"(soft|weights?|wght)"\s*:', text):
        raise found.error(weights.start(), MAXSAT)
    if not (key := re.search(rf'"\s*:(?!\s*{VALUE})', text)):
        return 0, len(text)
    if not (clauses := IN_AN_OBJECT.search(text)):
        raise found.error(key.start(), 'a JSON object must have its lists under "clauses".')
    return clauses.span(1)


def parse_rows(found: NamedClauses) -> Formula:
    """A clause a row. Empty cells and closing zeros are padding."""
    rows = _below_titles(list(_lines(found)), found)
    if "table" not in found.chosen:
        _question_spaces(rows, found)
    for position, cells in rows:
        words = [_plain(cell) for cell in cells if cell]
        while words and words[-1] in ("0", "NA"):  # R's
            words.pop()
        found.clauses.append([found.literal(word, position) for word in words])
    return found.formula("a table, one clause a row")


def _question_spaces(rows: list[Line], found: NamedClauses) -> None:
    """In "a b, c d" the spaces may lie within names, or between the literals of two clauses."""
    quoted = {cell.strip() for cell in re.findall(r'"([^"\n]*)"', found.text)}
    cells = [(row.position, cell) for row in rows for cell in row.cells if cell not in quoted]
    names = [(position, SIGNS.sub("", cell)) for position, cell in cells]
    spaced = [(position, name) for position, name in names if SEVERAL_WORDS.fullmatch(name)]
    if not spaced:
        return
    position, first = spaced[0]
    doubt = f'"{first[:40]}" may be one name or several literals.'
    is_repeated = len({name for _, name in spaced}) < len(spaced)
    is_saved = len(rows) > 1 and not re.search("[,;] ", found.text)  # as a spreadsheet does
    words = [word for _, name in spaced for word in name.split()]
    if any(word[0] in NOT_SIGNS or word.isdigit() for word in words) and not all(
        re.fullmatch(rf"[^\W\d]\S*( {NAME})+", name) for _, name in spaced
    ):
        raise found.doubt(position, f'"{first[:40]}" is several literals.', "commas", "lines")
    if any(map(str.isdigit, words)):
        return  # "node 1": numbers are not variables among names
    if max(map(len, words)) < 3 or not (is_repeated or is_saved):
        raise found.doubt(position, doubt, "table", "commas", "lines")
    found.warnings.append(f'{doubt} If it is several, choose the notation "commas" or "lines".')


def _lines(found: NamedClauses) -> Iterator[Line]:
    delimiter, titles = delimiter_of(found.text)
    for line in list(re.finditer(r".+", found.text))[titles:]:
        try:
            cells = next(csv.reader([line[0]], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            raise found.error(line.start(), "an entry is past the limit for a name.") from None
        if any(cells := [cell.strip() for cell in cells]):
            yield Line(line.start(), cells)


def _below_titles(lines: list[Line], found: NamedClauses) -> list[Line]:
    """Rows of words above rows of numbers are titles. So is a row such as "lit1,lit2"."""
    numeric = [any(map(NUMBER.fullmatch, line.cells)) for line in lines]
    first = numeric.index(True) if True in numeric else 0
    if lines and _are_column_titles(lines):
        first = max(first, 1)
    if lines[first:] and are_column_numbers(lines[first].cells):
        first += 1
    if not first:
        return lines
    (position, titles), rows = lines[first - 1], lines[first:]
    if any(title.lower().startswith("weight") for title in titles):
        raise found.error(position, MAXSAT)
    found.warnings.append(f'The rows down to "{",".join(titles)[:40]}" were read as titles.')
    if _is_matrix(titles, rows):
        raise found.error(
            position, "these titles seem to name variables, but the entries are literals."
        )
    labels = [_plain(row.cells[0]).lstrip("Cc") for row in rows]
    if (
        not any(titles[1:])
        or not COUNTER_TITLE.match(titles[0])
        or not all(map(str.isdigit, labels))
    ):
        return rows
    if titles[0] and any(titles[2:]) and len(set(labels)) < len(labels):
        raise found.error(position, "rows that share a clause's number must hold one literal each.")
    found.warnings.append("The first column was read as the clauses' numbers.")
    clauses: dict[str | int, Line] = {}
    for place, (label, row) in enumerate(zip(labels, rows, strict=True)):
        key = label if titles[0] else place  # one literal a row; but pandas may repeat an index
        clauses.setdefault(key, Line(row.position, [])).cells.extend(row.cells[1:])
    return list(clauses.values())


def are_column_numbers(cells: list[str]) -> bool:
    """Whether a row is 0, 1, 2, as pandas writes it above columns that have no names."""
    numbers = [_plain(cell) for cell in cells if cell]
    return bool(numbers[1:]) and numbers == list(map(str, range(len(numbers))))


def _are_column_titles(lines: list[Line]) -> bool:
    """Whether the first line is such as "Clause,Lit 1,Lit 2", and no variable is named so."""
    titles = lines[0].cells[bool(COUNTER_TITLE.match(lines[0].cells[0])) :]
    below = (cell.lstrip(NOT_SIGNS) for line in lines[1:] for cell in line.cells)
    is_titled = any(titles) and all(map(COLUMN_TITLE.fullmatch, filter(None, titles)))
    return is_titled and not any(map(COLUMN_TITLE.fullmatch, below))


def _is_matrix(titles: list[str], rows: list[Line]) -> bool:
    cells = {cell.lstrip("+-") for row in rows for cell in row.cells}
    names = [title for title in titles if title and not COLUMN_TITLE.fullmatch(title)]
    return len(names) > 1 and len(rows) > 1 and cells <= {"", "0", "1"}


def _plain(cell: str) -> str:
    """Without what a spreadsheet adds: an apostrophe, separators, decimals, an exponent."""
    cell = cell.removeprefix("'").removeprefix("=")
    if not NUMBER.fullmatch(cell):
        return cell
    if re.fullmatch(r"[-+]?\d([.,]\d{1,20})?[eE].*", cell):
        return f"{float(cell.replace(',', '.')):.15g}"
    cell = re.sub(r"[.,]00?$", "", cell)
    is_doubtful = " " in cell or re.fullmatch(r"[-+]?\d+\.000", cell)  # two literals, or decimals
    return cell if is_doubtful else without_separators(cell)
