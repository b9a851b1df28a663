"""A run: the one object that most programs need, and the ways to open one."""

from collections.abc import Sequence

from sls.diagnosis import Diagnosis, diagnose
from sls.formats import saved_runs, solver_traces
from sls.formats.files import PathLike, atomic_write, read_bytes
from sls.model import limits
from sls.model.checks import whole_number
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.runs.run import CoreRun


class Run(CoreRun):
    """One local search on one formula. Formula, algorithm, parameters and seed fix every step.

    >>> run = Run(Formula([[1, 2], [-1, 2], [1, -2]]), "walksat", seed=1, noise=0.3)
    >>> run.advance(1000)
    >>> run.status, run.assignment
    ('satisfiable', [1, 2])

    `start` fixes the first cell. With `record=False` no trace is kept. A run stops, and keeps
    what it has, when its trace and added clauses fill `memory_limit` bytes.

    With `simplify` "units" or "full" it searches a simplified formula, which is then its `formula`.
    """

    warnings: Sequence[str] = ()  # of what was odd in another solver's trace
    saved_step: int | None = None  # the step that was on show when the page saved it

    def diagnose(
        self, first: int = 0, last: int | None = None, *, target: int | None = None
    ) -> Diagnosis:
        """Say why the run, or these steps, went as they did. A `target` cost is good enough."""
        return diagnose(self, first, last, target)

    def save(self, path: PathLike) -> None:
        """Write the run, with its formula, to one file that `sls.load` opens."""
        with atomic_write(path) as stream:
            saved_runs.write(self, stream)


def load(path: PathLike, *, memory_limit: int = limits.RUN_BYTES) -> Run:
    """Open a run that `Run.save` wrote. One made with a raised `memory_limit` may need it again."""
    memory_limit = whole_number(memory_limit, "The memory limit")
    return parse_run(*read_bytes(path, memory_limit), memory_limit)


def parse_run(data: bytes, name: str, memory_limit: int = limits.RUN_BYTES) -> Run:
    """As `load`, from a file's bytes."""
    saved = saved_runs.parse(data, name, memory_limit)
    run = Run.from_trace(saved.trace, saved.algorithm, saved.seed, memory_limit)
    run.saved_step = saved.step
    return run


def read_trace(formula: Formula, path: PathLike, run: int | None = None) -> Run:
    """Another solver's run on a formula. `run` picks one where the file holds several."""
    if not isinstance(formula, Formula):
        raise InputError("A trace needs its Formula. Read one with sls.read(path).")
    return parse_trace(formula, *read_bytes(path), run)


def parse_trace(
    formula: Formula,
    data: bytes,
    name: str,
    run: int | None = None,
    memory_limit: int = limits.RUN_BYTES,
) -> Run:
    """As `read_trace`, from a file's bytes."""
    trace, warnings = solver_traces.parse(formula, data, name, run, memory_limit)
    opened = Run.from_trace(trace, memory_limit=memory_limit)
    opened.warnings = warnings
    return opened
