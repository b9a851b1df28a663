"""What the recorder and the readers of traces share: a tape to write, and where it has led."""

import io
from array import array
from collections.abc import Iterator, Mapping

import numpy as np

from sls.engine.state import UNIT
from sls.engine.tape import Op, amount_words, word
from sls.engine.weights import Forget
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
    "The solver changes weights: $new_weights.",
    "The log gives a whole assignment, in which $changed has changed. This may be a restart.",
]
STARTED, FLIPPED, STAYED, RESTARTED, REWEIGHED, RESTATED = range(6)
FLIP_LOG = "flip-log"  # in place of an algorithm's name
MAX_WEIGHT = 10**8

Lines = Iterator[tuple[int, str]]


def lines_of(text: str) -> Lines:
    """The lines that are neither blank nor comments, with their numbers."""
    for number, line in enumerate(io.StringIO(text), 1):
        checkpoint()
        content = line.partition("#")[0].strip()
        if content and content[:2].rstrip() != "c":
            yield number, content


def as_clause(error: InputError) -> str:
    """Its sentence, to follow a colon."""
    return str(error)[0].lower() + str(error)[1:-1]


class TraceBuilder:
    def __init__(self, formula: Formula, name: str, memory_limit: int) -> None:
        self.formula, self.name, self.memory_limit = formula, name, memory_limit
        self.values = bytearray(formula.variables + 1)  # by variable; faster than an array here
        self.used = np.flatnonzero(~formula.unused[1:]) + 1  # a trace may leave the others out
        self.verdict = ""  # the solver's own, as a `Run.status`
        self.warnings: list[str] = []
        self._tape, self._reasons = array("I"), array("B")
        self._weights: dict[int, int] = {}  # in fixed point, where they were ever set
        self._set_in_try: set[int] = set()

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

    def flip(self, *variables: int) -> None:
        """One step. Variable 0 makes one without a flip."""
        for variable in variables:
            self._tape.append(word(Op.FLIP if variable else Op.NOTHING, variable))
            self.values[variable] ^= variable > 0
        self._tape[-1] |= 1
        self._reasons.append(FLIPPED if variable else STAYED)

    def restate(self, variable: int) -> None:
        """As `flip`, for a whole assignment so near that it may be a restart, or only a report."""
        self.flip(variable)
        self._reasons[-1] = RESTATED

    def weight(self, clause: int) -> float:
        return self._weights.get(clause, UNIT) / UNIT

    def set_weights(self, weights: Mapping[int, float]) -> None:
        """One step. If it raises an InputError, nothing has changed."""
        for clause, weight in weights.items():
            if not 1 <= clause <= self.formula.clause_count:
                count = self.formula.clause_count
                raise InputError(f"Clauses are numbered from 1 to {count:,}, not {clause}.")
            if not 0 <= weight <= MAX_WEIGHT:
                raise InputError(
                    f"Clause {clause:,} would weigh {weight:g}, but weights run from 0 to "
                    f"{MAX_WEIGHT:,}."
                )
        # A weight from an earlier try is news even if it is the same: it may have been cleared.
        news = [
            clause
            for clause, weight in weights.items()
            if round(weight * UNIT) != self._weights.get(clause, UNIT)
            or (weight != 1 and clause not in self._set_in_try)
        ]
        for clause in news or list(weights)[:1]:
            weight = round(weights[clause] * UNIT)
            if (gain := weight - self._weights.get(clause, UNIT)) != UNIT:
                self._tape.extend(amount_words(gain))
            self._tape.append(word(Op.BUMP, clause))
            self._weights[clause] = weight
        self._set_in_try.update(news)
        self._tape[-1] |= 1
        self._reasons.append(REWEIGHED)

    def start(self, changed: Array, clears_weights: bool = False) -> None:
        """Start, or restart, in the cell that differs in these variables."""
        self._tape.append(word(Op.RESTART if self.has_started else Op.NOTHING, 0))
        if clears_weights and self._weights:
            self._tape.append(word(Op.FORGET, int(Forget.WEIGHTS)))
            self._weights.clear()
        self._set_in_try.clear()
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

    def changes_on_line(self, literals: list[int], line: int) -> Array:
        try:
            return self.changes_to_literals(literals)
        except InputError as error:
            raise self.mismatch(line, as_clause(error)) from None

    def changes_to_literals(self, literals: list[int]) -> Array:
        cell = self.formula.cell(literals)
        given = np.unique(np.abs(np.array(literals, np.int64)))
        missing = np.setdiff1d(self.used, given, assume_unique=True)
        if len(missing) or len(given) < len(literals):
            problem = f"The assignment must give each of {counted(len(self.used), 'variable')} once"
            lacking = f", but lacks {listed(missing.tolist())}" if len(missing) else ""
            raise InputError(f"{problem}{lacking}.")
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
