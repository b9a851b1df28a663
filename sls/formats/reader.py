"""The reader of formulas. It tells notations apart by content, with the suffix as a hint."""

from sls.formats import (
    archives,
    compression,
    dimacs,
    notations,
    other_formats,
    printouts,
    readings,
    unencoded,
    weighted_cnf,
)
from sls.formats.extras.first_line import holds_several
from sls.formats.files import PathLike, read_bytes, text_of
from sls.formats.markup import without_fences
from sls.formats.notations import Ambiguous, Notation
from sls.model import limits
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import checkpoint
from sls.model.wording import listed

READING_BYTES = 8  # of memory, for each byte of a file


class SeveralFormulas(InputError):
    """An archive holds more than one formula. `parse_member` takes one of `names`."""

    def __init__(self, archive: str, names: list[str]) -> None:
        super().__init__(
            f"{archive}: this archive holds {len(names):,} formulas: {listed(names, 10)}. "
            f"Pick one, as in {archive}/{names[0]}, or give the archive to compare."
        )
        self.names = names


def read(path: PathLike, *, notation: str | None = None) -> Formula:
    """Read a formula from a file, or from one in an archive: "set.tar.gz/a.cnf"."""
    try:
        return parse(*read_bytes(path), notation=notation)
    except unencoded.UnencodedGraph as error:
        raise error.at(str(path)) from None


def parse(content: bytes | str, name: str = "formula", *, notation: str | None = None) -> Formula:
    """Read a formula from memory, in any notation.

    >>> parse("(rain or not wet) and (wet or sun)").clauses
    [[1, -2], [2, 3]]

    A text that could be two formulas is refused, until `notation` says which it is.

    >>> parse("3 2\\n1 -2\\n2 3", notation="counts").clauses
    [[1, -2], [2, 3]]
    """
    files, others = _formula_files(content, name)
    if len(files) > 1:
        raise SeveralFormulas(name, list(files))
    return _formulas(files, others, name, notation)[0]


def parse_member(content: bytes, name: str, member: str, notation: str | None = None) -> Formula:
    """One formula of an archive, by its path there or its short name."""
    return _formula(archives.member(content, name, member), member, notation)


def parse_all(
    content: bytes | str, name: str = "formula", notation: str | None = None
) -> list[Formula]:
    """Every formula of an archive, or the one of any other file."""
    return _formulas(*_formula_files(content, name), name, notation)


def _bytes_of(content: bytes | str, name: str) -> bytes:
    if not isinstance(content, str | bytes | bytearray):
        raise InputError(f"{name}: expected text or bytes. Read a file with sls.read(path).")
    return content.encode(errors="replace") if isinstance(content, str) else bytes(content)


def _formula_files(content: bytes | str, name: str) -> tuple[dict[str, bytes], list[str]]:
    """The formulas' contents by name, and the paths of an archive's other files."""
    data = compression.unpacked(_bytes_of(content, name), name)
    if not archives.is_archive(data):
        return {name: data}, []
    files, formulas, others = archives.contents(data, name)
    return {short: files[path] for short, path in formulas.items()}, others


def _formulas(
    files: dict[str, bytes], others: list[str], name: str, notation: str | None
) -> list[Formula]:
    formulas, clauses, literals = [], 0, 0
    for short, data in files.items():
        formulas.append(formula := _formula(data, short, notation))
        clauses, literals = clauses + formula.clause_count, literals + len(formula.literals)
        limits.check(clauses, limits.CLAUSES, "clauses", name)
        limits.check(literals, limits.LITERALS, "literals", name)
    if others:
        formulas[0].warnings.append(f"Not read from {name}: {listed(others)}.")
    return formulas


def _formula(data: bytes, name: str, notation: str | None) -> Formula:
    chosen = notations.checked(notation)
    checkpoint(READING_BYTES * len(data))
    text = text_of(data, name)
    if not text or text.isspace():
        raise InputError(f"{name}: the file is empty.")
    text = without_fences(text)
    formula = (dimacs.parse if dimacs.has_header(text) else _without_header)(text, name, chosen)
    for empty in formula.empty_hard_clauses[:1]:
        formula.warnings.append(f"Clause {empty:,} is empty, so the formula is unsatisfiable.")
    return formula


def _without_header(text: str, name: str, chosen: Notation) -> Formula:
    suffix = compression.suffix_of(str(name))
    if "wcnf" in chosen or weighted_cnf.is_headerless(text, suffix):
        return dimacs.parse(text, name, ("wcnf",))
    unencoded.refuse(text, name, chosen)
    other_formats.refuse(text, name, suffix)
    if len(text) <= limits.TYPED_BYTES:
        text = printouts.plain(text, name, chosen)
    if not chosen and holds_several(text):
        problem = "it seems to hold several formulas, each below its counts. Give each a file."
        raise Ambiguous.between(InputError(f"{name}: {problem}"), chosen, "lines")
    return readings.parse(text, name, chosen)
