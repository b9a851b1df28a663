"""Clauses as NumPy and pandas print and save them, turned into plain lists or rows."""

import re

from sls.formats.markup import blank
from sls.formats.other_formats import error_at

WRAPPER = re.compile(  # array([1, -2], dtype=int32), np.int64(3), frozenset({1, -2})
    r"(?<![\w.])(?:(?:np\.|numpy\.|torch\.)?(?:array|matrix|tensor)|list|(?:frozen)?set)\((?=[\[{])"
    r"|(?<=[\]}])(?:,\s*(?:dtype=[\w.'<>]+|shape=\([\d, ]*\)))*+\)"
)
SCALAR = re.compile(r"\b(?:np|numpy)\.(?:u?int|float)\d*\((-?[\d.]+)\)")
FLOAT = re.compile(r"[-+]?\d{1,9}(?:\.\d{1,30}[eE][-+]?\d\d|\.(?!000\b)0*+)|(?i:nan)")
CELL = re.compile(r"[^\s,;\[\]]+")
LEFT_OUT = re.compile(r"(?<![^\s,\[])\.\.\.?(?![^\s,\]])")
COLUMN_NUMBERS = re.compile(r'\s*[,;]?"?0"?(?:(?:[ \t]+|[,;])"?[1-9]\d{0,5}"?)*[ \t]*\n')
COLUMN_NAMES = re.compile(r"\s*(?:[^\W\d]\w*[ \t]*)++\n(?=0 )")
SHAPE = re.compile(r"\[\d+ rows x \d+ columns\]")
PADDED = re.compile(
    r"(?:[ \t]*(?:-?[1-9]\d*[ \t]+)*+(?:-?[1-9]\d*|0(?:[ \t]+0)*+)[ \t]*(?:\n+|\Z))++"
)
MISSING = ("", "nan", "none", "<na>")


def plain(text: str, name: str) -> str:
    """Any other text is returned as it is."""
    if "(" in text:
        text = SCALAR.sub(r"\1", text)
        if any(wrapper[0].endswith("(") for wrapper in WRAPPER.finditer(text)):
            text = WRAPPER.sub(blank, text)
    dots = ".." in text and LEFT_OUT.search(text)
    if dots and not re.search(r"[^\W\deEnNa]", SHAPE.sub("", text)):
        problem = 'the printout leaves out clauses at "...". Print .tolist(), or save it as CSV.'
        raise error_at(text, dots.start(), name, problem)
    if rows := _data_frame(SHAPE.sub("", text)):
        return "\n".join(",".join([*row, ""]) for row in rows)
    body = re.sub("#.*", "", text)  # NumPy saves a header as a comment
    if all(FLOAT.fullmatch(cell[0]) for cell in CELL.finditer(body)):
        text = body = FLOAT.sub(_whole_number, body)
        return text if re.search(r"[\[,;]", text) else _as_rows(text)
    return _as_rows(body) if _is_padded(body) else text


def _data_frame(text: str) -> list[list[str]] | None:
    """Without the row numbers 0, 1, 2, and without the column numbers 0, 1, 2."""
    if not (head := COLUMN_NUMBERS.match(text) or COLUMN_NAMES.match(text)):
        return None
    columns = re.findall(r"\w+", head[0])
    delimiter = next((mark for mark in ",;\t" if mark in head[0]), None)
    lines = filter(str.strip, text[head.end() :].split("\n"))
    rows = [[cell.strip(' "') for cell in line.split(delimiter)] for line in lines]
    is_indexed = all(
        row[0] == str(number) and len(row) == len(columns) + 1 for number, row in enumerate(rows)
    )
    has_numbers = columns == list(map(str, range(len(columns))))
    is_bare = columns[1:] and all(len(row) == len(columns) and "0" not in row for row in rows)
    if not rows or not (is_indexed or (has_numbers and is_bare)) or "-0" in text.split():
        return None
    clauses = [[cell for cell in row[is_indexed:] if cell.lower() not in MISSING] for row in rows]
    return [[] if has_numbers else columns, *clauses]


def _whole_number(found: re.Match[str]) -> str:
    value = float(found[0])
    return f"{value:.15g}".replace("nan", "0").rjust(len(found[0]))


def _is_padded(text: str) -> bool:
    """Whether zeros fill short rows up to one width. As DIMACS, "0 0" would be an empty clause."""
    if not re.search(r"0(?<!\d0)[ \t]+0\b", text) or not PADDED.fullmatch(text.strip()):
        return False
    rows = [line.split() for line in text.split("\n") if line.strip()]
    return len(rows) > 1 and len({*map(len, rows)}) == 1 and all(row[0] != "0" for row in rows)


def _as_rows(text: str) -> str:
    return "\n".join(",".join([*line.split(), ""]) for line in text.split("\n"))
