"""CSV in which no spreadsheet takes the words from a file for a formula to run."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

# A spreadsheet that splits at semicolons or tabs honours only the quotes of the first column.
FORMULA_START = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=(?:"|[^\S\t\r\n])*[-=+@])""")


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
