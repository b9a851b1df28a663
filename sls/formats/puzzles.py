"""Sudoku puzzles as people write them: on one line or as a grid, with or without rules."""

import re
from math import isqrt

from sls.model.errors import InputError

BLANK = "."
SQUARES = (81, 16)
BLANKS = str.maketrans(dict.fromkeys("0_*·", BLANK) | {"…": 3 * BLANK})  # editors join three dots
LAYOUT = re.compile(r"""[-+|=\s,;"'\[\]─-╿]""")  # spaces, rules, and a list's punctuation


def parse(text: str) -> str:
    """A puzzle's squares, row by row, with a dot for each blank.

    >>> parse("1 0 | 0 4 \\n 0 0 | 1 0 \\n ----+---- \\n 0 1 | 0 0 \\n 4 0 | 0 1")
    '1..4..1..1..4..1'
    """
    squares = LAYOUT.sub("", text).translate(BLANKS)
    if stray := re.search(r"[^1-9.]", squares):
        raise InputError(
            f'the puzzle holds "{stray[0]}". Write a digit for a given, and . or 0 for a blank.'
        )
    if len(squares) not in SQUARES:
        raise InputError(f"a puzzle has 81 squares, or 16, but this one has {len(squares):,}.")
    size = isqrt(len(squares))
    if max(squares) > str(size):
        raise InputError(f"a puzzle of {len(squares)} squares has no digit {max(squares)}.")
    return squares
