"""Sudoku puzzles as people write them: on one line or as a grid, with or without rules."""

import re
from contextlib import suppress
from math import isqrt

from sls.model.errors import InputError

BLANK = "."
SIZE = 9
SQUARES = (SIZE**2, 16)
BLANKS = str.maketrans(dict.fromkeys("0_*·", BLANK) | {"…": 3 * BLANK})  # editors join three dots
LAYOUT = re.compile(r"""[-+|=\s,;"'\[\]─-╿]""")  # spaces, rules, and a list's punctuation
REMARK = re.compile(r"\s*(#|%|//|[^\W\d_]{2}|c\s)")  # a comment, or a title such as "Grid 01"
ONE_LINE = re.compile(r"[0-9.]{81}(?![0-9.])")  # a solution or a rating may follow it
LONGEST = 4000  # characters, of a grid with its rules and remarks


def parse(text: str) -> str:
    """A puzzle's squares, row by row, with a dot for each blank.

    >>> parse("1 0 | 0 4 \\n 0 0 | 1 0 \\n ----+---- \\n 0 1 | 0 0 \\n 4 0 | 0 1")
    '1..4..1..1..4..1'
    """
    squares = "".join(_rows(text))
    if stray := re.search(r"[^1-9.]", squares):
        raise InputError(
            f'the puzzle holds "{stray[0]}". Write a digit for a given, and . or 0 for a blank.'
        )
    if len(squares) not in SQUARES:
        raise InputError(f"a puzzle has 81 squares, or 16, but this one has {len(squares):,}.")
    if max(squares) > str(isqrt(len(squares))):
        raise InputError(f"a puzzle of {len(squares)} squares has no digit {max(squares)}.")
    return squares


def found_in(text: str) -> list[str]:
    """The puzzles in a text that would make no sense as clauses.

    An InputError says what is wrong with one that has a few squares too many or too few.
    """
    lines = [line.strip(" ") for line in text[:LONGEST].splitlines() if not REMARK.match(line)]
    lines = [line for line in lines if _squares_in(line)]
    if lines and ONE_LINE.match(lines[0]):
        return [parse(line[0]) for line in map(ONE_LINE.match, lines) if line]
    grid = "\n".join(lines)
    if len(text) > LONGEST or re.search(r"-\d", grid):
        return []
    if re.fullmatch(r"[0-9.]{70,90}|([0-9.]{8,10}\n){7,9}[0-9.]{8,10}", grid):
        return [parse(grid)]
    with suppress(InputError):
        if _is_no_formula(grid, _rows(grid)):
            return [parse(grid)]
    return []


def _rows(text: str) -> list[str]:
    """A spreadsheet's empty row is a row of blanks only if the grid needs it."""
    rows = list(filter(None, map(_squares_in, text.splitlines())))
    return [row for row in rows if row.strip(BLANK)] if len(rows) > SIZE else rows


def _squares_in(line: str) -> str:
    cells = [re.sub(r"(?<=\d)\.0+$", "", cell.strip(' "')) for cell in re.split(r"[,;\t]", line)]
    if len(cells) >= SIZE and not any(cells[SIZE:]) and max(map(len, cells)) < 2:
        line = "".join(cell or BLANK for cell in cells[:SIZE])  # a spreadsheet's row
    return LAYOUT.sub("", line).translate(BLANKS)


def _is_no_formula(grid: str, rows: list[str]) -> bool:
    """Short clauses also make rows of digits, with zeros or empty cells, but only at the end."""
    if len(rows) > 1 and any(len(row) != len(rows) for row in rows):
        return False
    if re.search(r"[0-9.]{9}", grid):
        return True
    squares = "".join(rows)
    has_gap = any(re.search(r"\.\.[1-9]", row) for row in rows)
    is_matrix = len(set(squares)) < 4
    return has_gap and (BLANK in grid or (len(squares) == 81 and not is_matrix))
