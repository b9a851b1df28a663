"""The reader of formulas. It tells notations apart by content, with the suffix as a hint."""

import re
import unicodedata
from collections.abc import Callable

import numpy as np

from sls.formats import archives, compression, dimacs, expressions, other_formats, tables
from sls.formats.files import PathLike, read_bytes, text_of
from sls.formats.markup import LABEL, without_fences, without_markers, without_remarks
from sls.formats.named_clauses import NOT_SIGNS
from sls.model import limits
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import checkpoint
from sls.model.wording import listed

FIRST_CLAUSE = re.compile(r"^[ \t]*(?![cC#%]|//)\S.*", re.MULTILINE)
FIRST_LITERAL = re.compile(r"\s*[-+]?[0-9]+(?!\w)")
NOT_ONLY_NUMBERS = re.compile(r"^[-+0-9.E \t]*[0-9][ \t]*[,;|&∨∧vV]", re.MULTILINE)
LISTS = re.compile(rf"""\s*(?:[\[{{]|\([\s(]*[{NOT_SIGNS}"']*\w+["']?\s*,|\(\s*[\[{{])""")
READING_BYTES = 8  # of memory, for each byte of a file


class SeveralFormulas(InputError):
    """An archive holds more than one formula. `parse_member` takes one of `names`."""

    def __init__(self, archive: str, names: list[str]) -> None:
        super().__init__(
            f"{archive}: this archive holds {len(names):,} formulas: {listed(names, 10)}. "
            f"Pick one, as in {archive}/{names[0]}, or give the archive to compare."
        )
        self.names = names


def read(path: PathLike) -> Formula:
    """Read a formula from a file, or from one in an archive: "set.tar.gz/a.cnf"."""
    return parse(*read_bytes(path))


def parse(content: bytes | str, name: str = "formula") -> Formula:
    """Read a formula from memory, in any notation.

    >>> parse("(rain or not wet) and (wet or sun)").clauses
    [[1, -2], [2, 3]]
    """
    files, others = _formula_files(content, name)
    if len(files) > 1:
        raise SeveralFormulas(name, list(files))
    return _formulas(files, others, name)[0]


def parse_member(content: bytes, name: str, member: str) -> Formula:
    """One formula of an archive, by its path there or its short name."""
    return _formula(archives.member(content, name, member), member)


def parse_all(content: bytes | str, name: str = "formula") -> list[Formula]:
    """Every formula of an archive, or the one of any other file."""
    return _formulas(*_formula_files(content, name), name)


def _bytes_of(content: bytes | str, name: str) -> bytes:
    if not isinstance(content, str | bytes | bytearray):
        raise InputError(f"{name}: expected text or bytes. Read a file with sls.read(path).")
    return content.encode(errors="replace") if isinstance(content, str) else bytes(content)


def _formula_files(content: bytes | str, name: str) -> tuple[dict[str, bytes], list[str]]:
    """The formulas' contents by name, and the paths of an archive's other files."""
    data = compression.unpacked(_bytes_of(content, name), name)
    if not archives.is_archive(data):
        return {name: data}, []
    files = archives.members(data, name)
    formulas = {short: files.pop(path) for short, path in archives.formulas_among(files).items()}
    return formulas, list(files)


def _formulas(files: dict[str, bytes], others: list[str], name: str) -> list[Formula]:
    formulas, clauses, literals = [], 0, 0
    for short, data in files.items():
        formulas.append(formula := _formula(data, short))
        clauses, literals = clauses + formula.clause_count, literals + len(formula.literals)
        limits.check(clauses, limits.CLAUSES, "clauses", name)
        limits.check(literals, limits.LITERALS, "literals", name)
    if others:
        formulas[0].warnings.append(f"Not read from {name}: {listed(others)}.")
    return formulas


def _formula(data: bytes, name: str) -> Formula:
    checkpoint(READING_BYTES * len(data))
    text = text_of(data, name)
    if not text or text.isspace():
        raise InputError(f"{name}: the file is empty.")
    text = without_fences(text)
    formula = (dimacs.parse if dimacs.has_header(text) else _without_header)(text, name)
    for empty in np.flatnonzero(np.diff(formula.offsets) == 0)[:1]:
        formula.warnings.append(f"Clause {empty + 1:,} is empty, so the formula is unsatisfiable.")
    return formula


def _without_header(text: str, name: str) -> Formula:
    suffix = compression.suffix_of(str(name))
    other_formats.refuse(text, name, suffix)
    first = FIRST_CLAUSE.search(text)
    is_literal = first and FIRST_LITERAL.match(first[0]) and not LABEL.match(first[0])
    is_table = tables.TITLES_BETWEEN_TABS.match(text)
    if is_literal and not is_table and not NOT_ONLY_NUMBERS.search(text):
        return dimacs.parse(text, name)
    if len(text) > limits.TYPED_BYTES:
        raise InputError(
            f"{name}: its size is past the limit of {limits.TYPED_BYTES // limits.MEGABYTE} MB "
            "for notations other than DIMACS."
        )
    text = without_remarks(unicodedata.normalize("NFC", text))
    if text.lstrip().lower().startswith(("sep=", '"sep=')):
        return tables.parse_rows(text, name)
    text = without_markers(text, name)
    return _reader_for(text)(text, name)


def _reader_for(text: str) -> Callable[[str, str], Formula]:
    unquoted = re.sub(r'"[^"\n]*"', '""', text)
    below_title = unquoted.partition("\n")[2]
    if re.fullmatch(r'(?:[-+0-9.,;"\s]|(?<=\d)[eE])*+', below_title) and re.search(
        r"[,;]|\d\t", below_title
    ):
        return tables.parse_lists if LISTS.match(text) else tables.parse_rows
    if expressions.OPERATOR.search(unquoted) or expressions.LETTER_OR.search(unquoted):
        return expressions.parse
    if LISTS.match(text):
        return tables.parse_lists
    # The comma of at(1,2) or of a comment is no delimiter.
    bare = re.sub(r"(?m)[(\[{][\w, ]*+[)\]}]|^c[ \t].*", "", unquoted)
    is_table = re.search('[,;"]', bare) or tables.TITLES_BETWEEN_TABS.match(text)
    return tables.parse_rows if is_table else expressions.parse
