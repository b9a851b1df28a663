"""Visitors' own files. An address names one by its digest, so a reload never opens another."""

import hashlib
from collections.abc import Callable
from typing import NamedTuple
from weakref import WeakKeyDictionary, WeakSet

from sls import Formula, Run
from sls.formats import archives, dimacs, reader, solver_traces
from sls.model import limits
from sls.run import parse_run, parse_trace

UPLOAD = "upload"  # in an address: something from a file, which it cannot carry


class Upload(NamedTuple):
    name: str
    content: bytes
    member: str | None = None  # the formula that was picked, if this is an archive
    notation: str | None = None
    encode: Callable[[], Formula] | None = None  # if it is a puzzle or a graph, and is wanted


_NAMES: WeakKeyDictionary[Formula, str] = WeakKeyDictionary()
_FILES: WeakKeyDictionary[Formula, Upload] = WeakKeyDictionary()
_SAVED: WeakSet[Run] = WeakSet()


def name_for(file: Upload) -> str:
    digest = hashlib.sha256(file.content)
    digest.update((file.notation or "").encode())
    return f"{UPLOAD}-{digest.hexdigest()[:8]}"


def name_of(formula: Formula) -> str:
    return _NAMES.get(formula.unsoftened, UPLOAD)


def file_of(formula: Formula) -> Upload | None:
    """The file that a formula was read from, if it might be read in another way."""
    return _FILES.get(formula.unsoftened)


def formula_in(file: Upload) -> Formula:
    if file.encode:
        formula = file.encode()
        _NAMES[formula] = name_for(file._replace(notation=formula.name))  # it has the colours
        return formula
    if file.member is None:
        formula = reader.parse(file.content, file.name, notation=file.notation)
    else:
        formula = reader.parse_member(file.content, file.name, file.member, file.notation)
    _NAMES[formula] = name_for(file)
    is_plain = formula.notation == dimacs.DIMACS and not (formula.warnings or file.notation)
    if not is_plain and len(file.content) <= limits.TYPED_BYTES:
        _FILES[formula] = file
    return formula


def formulas_in(file: Upload) -> list[Formula]:
    """All of an archive's, or the one of any other file."""
    if file.encode:
        return [file.encode()]
    return reader.parse_all(file.content, file.name, file.notation)


def run_in(file: Upload) -> Run:
    run = parse_run(file.content, file.name, limits.VISITOR_BYTES)
    _NAMES[run.formula.original] = name_for(file)
    _SAVED.add(run)
    return run


def trace_in(file: Upload, formula: Formula, number: int | None = None) -> Run:
    return parse_trace(formula, file.content, file.name, number, limits.VISITOR_BYTES)


def holds_a_log(file: Upload, formula: Formula) -> bool:
    is_undecided = not (file.member or file.notation or file.encode)
    return is_undecided and solver_traces.is_flip_log(formula, file.content, file.name)


def holds_a_run(file: Upload) -> bool:
    return archives.is_saved_run(file.content)


def set_name(formula: Formula, name: str) -> None:
    _NAMES[formula] = name


def mark_as_saved(run: Run) -> None:
    _SAVED.add(run)


def came_saved(run: Run) -> bool:
    return run in _SAVED
