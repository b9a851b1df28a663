"""Visitors' own files. An address names one by its digest, so a reload never opens another."""

import hashlib
from weakref import WeakKeyDictionary, WeakSet

from sls import Formula, Run, limits
from sls.formats import dimacs, saved
from views.view import Upload

UPLOAD = "upload"  # in an address: something from a file, which it cannot carry

_NAMES: WeakKeyDictionary[Formula, str] = WeakKeyDictionary()
_SAVED: WeakSet[Run] = WeakSet()


def name_for(file: Upload) -> str:
    return f"{UPLOAD}-{hashlib.sha256(file.content).hexdigest()[:8]}"


def name_of(formula: Formula) -> str:
    return _NAMES.get(formula, UPLOAD)


def formula_in(file: Upload) -> Formula:
    formula = dimacs.parse(file.content, file.name)
    _NAMES[formula] = name_for(file)
    return formula


def run_in(file: Upload) -> Run:
    run = saved.parse(file.content, file.name, limits.VISITOR_BYTES)
    _NAMES[run.formula] = name_for(file)
    _SAVED.add(run)
    return run


def holds_a_run(file: Upload) -> bool:
    return saved.is_saved_run(file.content)


def came_saved(run: Run) -> bool:
    return run in _SAVED
