"""Reading CSV as spreadsheets save it, and writing CSV that is safe from formula injection."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

# A spreadsheet that splits at semicolons or tabs honours only the quotes of the first column.
FORMULA_START = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=(?:"|[^\S\t\r\n])*[-=+@])""")
SEPARATOR_LINE = re.compile(r'\s*"?sep=(.)', re.IGNORECASE)
GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([,.' ’])(?:[0-9]{2,3}\1)*[0-9]{3}")


def delimiter_of(text: str) -> tuple[str, int]:
    """The delimiter, and how many lines to skip at the top: 1 for Excel's "sep=;"."""
    if (named := SEPARATOR_LINE.match(text)) and named[1] != '"':
        return named[1], 1
    unquoted = re.sub(r'"[^"\n]*"', "", text[:100_000])
    return next((mark for mark in "\t;" if unquoted.count(mark) * 2 > unquoted.count(",")), ","), 0


def without_separators(number: str) -> str:
    """Such as "1234567" for "1,234,567" or "1.234.567". Any other text stays as it is."""
    grouped = GROUPED.fullmatch(number)
    return number.replace(grouped[1], "") if grouped else number


def csv_lines(rows: Iterable[Sequence[object]], line_end: str) -> str:
    text = io.StringIO()
    plain = csv.writer(text, lineterminator=line_end)
    quoting = csv.writer(text, lineterminator=line_end, quoting=csv.QUOTE_ALL)
    for row in rows:
        cells = [_as_text(cell) if isinstance(cell, str) else cell for cell in row]
        may_split = any(isinstance(cell, str) and ";" in cell for cell in cells)
        (quoting if may_split else plain).writerow(cells)
    return text.getvalue()


@lru_cache(4096)
def _as_text(text: str) -> str:
    return FORMULA_START.sub("'", text)
