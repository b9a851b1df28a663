"""What the readers of other solvers' traces share: a tape to write, and the cell it has reached."""

import io
from array import array
from collections.abc import Iterator

import numpy as np

from sls.engine.tape import Op, word
from sls.model.arrays import Array, Cell
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import checkpoint
from sls.model.wording import counted, listed
from sls.runs.trace import Leg, Trace, rebuilt

WORDINGS = [
    "The run starts from the assignment that its trace gives, with $unsat_after.",
    "The solver flips $variable, which $effect.",
    "The solver takes a step without a flip.",
    "The solver starts again from another assignment, with $unsat_after.",
]
STARTED, FLIPPED, STAYED, RESTARTED = range(4)

Lines = Iterator[tuple[int, str]]


def lines_of(text: str) -> Lines:
    """The lines that are neither blank nor comments, with their numbers."""
    for number, line in enumerate(io.StringIO(text), 1):
        checkpoint()
        content = line.partition("#")[0].strip()
        if content and content[:2].rstrip() != "c":
            yield number, content


class TraceBuilder:
    def __init__(self, formula: Formula, name: str, memory_limit: int) -> None:
        self.formula, self.name, self.memory_limit = formula, name, memory_limit
        self.values = bytearray(formula.variables + 1)  # by variable; faster than an array here
        self.used = np.flatnonzero(~formula.unused[1:]) + 1  # a trace may leave the others out
        self.verdict = ""  # the solver's own, as a `Run.status`
        self.warnings: list[str] = []
        self._tape, self._reasons = array("I"), array("B")

    @property
    def has_started(self) -> bool:
        return bool(self._reasons)

    @property
    def count(self) -> int:
        """How many steps were taken since the first cell."""
        return len(self._reasons) - 1

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line:,}: {problem}")

    def mismatch(self, line: int, problem: str) -> InputError:
        return self.error(line, f"{problem}. Is this a trace of {self.formula.name}?")

    def flip(self, variable: int) -> None:
        """Variable 0 makes a step without a flip."""
        self._tape.append(word(Op.FLIP if variable else Op.NOTHING, variable) | 1)
        self._reasons.append(FLIPPED if variable else STAYED)
        self.values[variable] ^= variable > 0

    def start(self, changed: Array) -> None:
        """Start, or restart, in the cell that differs in these variables."""
        self._tape.append(word(Op.RESTART if self.has_started else Op.NOTHING, 0))
        self._tape.extend(word(Op.SET, changed).tolist())
        self._tape[-1] |= 1
        self._reasons.append(RESTARTED if self.has_started else STARTED)
        self._cell()[changed] ^= 1

    def changes_to_bits(self, bits: str) -> Array | None:
        """The variables in which a cell such as "0110" differs, or None if it is no cell."""
        highest = int(self.used.max(initial=0))
        if bits.strip("01") or len(bits) not in (self.formula.variables, highest, len(self.used)):
            return None
        variables = self.used if len(bits) == len(self.used) else np.arange(1, len(bits) + 1)
        return variables[self._cell()[variables] != np.frombuffer(bits.encode(), np.uint8) % 2]

    def changes_to_literals(self, literals: list[int], line: int) -> Array:
        try:
            cell = self.formula.cell(literals)
        except InputError as error:
            raise self.mismatch(line, f"t{str(error)[1:-1]}") from None
        given = np.unique(np.abs(np.array(literals, np.int64)))
        missing = np.setdiff1d(self.used, given, assume_unique=True)
        if len(missing) or len(given) < len(literals):
            problem = f"the assignment must give each of {counted(len(self.used), 'variable')} once"
            lacking = f", but lacks {listed(missing.tolist())}" if len(missing) else ""
            raise self.mismatch(line, problem + lacking)
        return given[self._cell()[given] != cell[given]]

    def finish(self, algorithm: str, title: str) -> Trace:
        if not self.has_started:
            raise InputError(f"{self.name}: this trace is empty.")
        tape, reasons = np.array(self._tape, np.uint32), np.array(self._reasons, np.uint8)
        legs = [Leg(0, algorithm, title, wordings=WORDINGS)]
        trace = rebuilt(
            self.formula, tape, reasons, np.zeros_like(reasons), legs, self.memory_limit
        )
        self._check_verdict(trace)
        return trace

    def _check_verdict(self, trace: Trace) -> None:
        false = self.formula.false_clauses(self._cell()).tolist()
        if self.verdict == "satisfiable" and false:
            self.warnings.append(
                "The log says that the formula is satisfiable, but it ends with "
                f"{counted(len(false), 'false clause')}: {listed(false)}."
            )
        elif self.verdict == "unsatisfiable" and not trace.lowest_unsat():
            self.warnings.append(
                "The log says that the formula is unsatisfiable, but "
                f"step {int(trace.unsat.argmin()):,} is a solution."
            )

    def _cell(self) -> Cell:
        return np.frombuffer(self.values, np.uint8)
