"""Other solvers' runs, in whichever format. `docs/diagnosis.md` describes them."""

from functools import partial

from sls.formats import flip_logs, solver_reports
from sls.formats.compression import COMPRESSIONS
from sls.formats.files import text_of
from sls.formats.trace_builder import TraceBuilder
from sls.model import limits
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.wording import listed
from sls.runs.trace import Trace


def runs_in(data: bytes, name: str) -> list[int]:
    """The numbers of the runs in a trace."""
    return _runs(text_of(data, name), name)


def is_flip_log(formula: Formula, data: bytes, name: str) -> bool:
    """For a file that might as well be a formula. To be quick, it unpacks nothing."""
    if data.startswith(tuple(COMPRESSIONS)):
        return False
    try:
        beginning = text_of(data[: limits.MEGABYTE], name)
        return flip_logs.is_log_of(beginning, TraceBuilder(formula, name, 0))
    except InputError:
        return False


def _runs(text: str, name: str) -> list[int]:
    return solver_reports.ubcsat_runs(text, name) if solver_reports.is_ubcsat(text) else [1]


def parse(
    formula: Formula, data: bytes, name: str, run: int | None, memory_limit: int
) -> tuple[Trace, list[str]]:
    """The trace, and warnings of what was odd in it."""
    text = text_of(data, name)
    runs = _runs(text, name)
    if run is None and len(runs) > 1:
        raise InputError(f"{name}: this file holds runs {listed(runs)}. Pick one (--run N).")
    if run is not None and run not in runs:
        raise InputError(f"{name}: there is no run {run} here, only {listed(runs)}.")
    new_builder = partial(TraceBuilder, formula, name, memory_limit)
    if solver_reports.is_ubcsat(text):
        return solver_reports.read_ubcsat(text, runs[0] if run is None else run, new_builder()), []
    if solver_reports.WALKSAT.search(text):
        return solver_reports.read_walksat(text, steps := new_builder()), steps.warnings
    try:
        return flip_logs.read(text, new_builder)
    except InputError:
        if not solver_reports.OTHER_REPORTS.search(text):
            raise
        raise InputError(
            f'{name}: this output of UBCSAT has no steps. Run it again with "-r state FILE".'
        ) from None
