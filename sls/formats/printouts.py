"""Clauses as NumPy and pandas print and save them, turned into plain lists or rows."""

import re

from sls.formats.markup import blank
from sls.formats.notations import Notation
from sls.formats.other_formats import error_at
from sls.formats.tables import are_column_numbers

WRAPPER = re.compile(  # array([1, -2], dtype=int32), np.int64(3), frozenset({1, -2})
    r"(?<![\w.])(?:(?:np\.|numpy\.|torch\.)?(?:array|matrix|tensor)|list|(?:frozen)?set)\((?=[\[{])"
    r"|(?<=[\]}])(?:,\s*(?:dtype=[\w.'<>]+|shape=\([\d, ]*\)))*+\)"
)
SCALAR = re.compile(r"\b(?:np|numpy)\.(?:u?int|float)\d*\((-?[\d.]+)\)")
FLOAT = re.compile(r"[-+]?\d{1,9}(?:\.\d{1,30}[eE][-+]?\d\d|\.(?!000\b)0*+)|(?i:nan)")
CELL = re.compile(r"[^\s,;\[\]]+")
LEFT_OUT = re.compile(r"(?<![^\s,\[])\.\.\.?(?![^\s,\]])")
COLUMN_TITLES = re.compile(r"\s*+(?:0(?:[ \t]+[1-9]\d*)*+[ \t]*\n|(?:[^\W\d]\w*[ \t]*)++\n(?=0\s))")
SHAPE = re.compile(r"\[\d+ rows x \d+ columns\]")
PADDED = re.compile(
    r"(?:[ \t]*(?:-?[1-9]\d*[ \t]+)*+(?:-?[1-9]\d*|0(?:[ \t]+0)*+)[ \t]*(?:\n+|\Z))++"
)
MISSING = ("nan", "none", "<na>")


def plain(text: str, name: str, chosen: Notation) -> str:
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
    return _as_rows(body) if not chosen and _is_padded(body) else text


def _data_frame(text: str) -> list[list[str]] | None:
    """The cells of a table whose rows or columns are numbered 0, 1, 2, with its titles."""
    if not (head := COLUMN_TITLES.match(text)):
        return None
    titles, lines = head[0].split(), filter(str.strip, text[head.end() :].split("\n"))
    rows = [line.split("\t" if "\t" in head[0] else None) for line in lines]
    widths, has_numbers = {len(row) - len(titles) for row in rows}, are_column_numbers(titles)
    if widths == {1} and (has_numbers or all(row[0] == str(n) for n, row in enumerate(rows))):
        titles = ["", *titles]
    elif widths != {0} or not has_numbers or any("0" in row for row in rows):
        return None
    cells = [["" if cell.lower() in MISSING else cell for cell in row] for row in rows]
    return [titles, *cells] if rows and "-0" not in text.split() else None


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
