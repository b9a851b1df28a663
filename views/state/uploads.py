"""Visitors' own files. An address names one by its digest, so a reload never opens another."""

import hashlib
from typing import NamedTuple
from weakref import WeakKeyDictionary, WeakSet

from sls import Formula, Run
from sls.formats import archives, reader
from sls.model import limits
from sls.run import parse_run

UPLOAD = "upload"  # in an address: something from a file, which it cannot carry

_NAMES: WeakKeyDictionary[Formula, str] = WeakKeyDictionary()
_SAVED: WeakSet[Run] = WeakSet()


class Upload(NamedTuple):
    name: str
    content: bytes


class Archive(NamedTuple):
    file: Upload
    names: list[str]  # of its formulas


def name_for(file: Upload) -> str:
    return f"{UPLOAD}-{hashlib.sha256(file.content).hexdigest()[:8]}"


def name_of(formula: Formula) -> str:
    return _NAMES.get(formula.original, UPLOAD)


def formula_in(file: Upload, member: str | None = None) -> Formula:
    if member is None:
        formula = reader.parse(file.content, file.name)
    else:
        formula = reader.parse_member(file.content, file.name, member)
    _NAMES[formula] = name_for(file)
    return formula


def run_in(file: Upload) -> Run:
    run = parse_run(file.content, file.name, limits.VISITOR_BYTES)
    _NAMES[run.formula.original] = name_for(file)
    _SAVED.add(run)
    return run


def holds_a_run(file: Upload) -> bool:
    return archives.is_saved_run(file.content)


def came_saved(run: Run) -> bool:
    return run in _SAVED
