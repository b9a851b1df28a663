"""Other solvers' runs: UBCSAT's `-r state` report, and a plain flip log.

`docs/diagnosis.md` describes both.
"""

import io
import re
from array import array
from collections.abc import Iterator
from itertools import islice

import numpy as np

from sls.engine.tape import Op, word
from sls.formats.cells import ANSWER, bits_as_literals
from sls.formats.files import text_of
from sls.model.arrays import Array
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.job import checkpoint
from sls.model.wording import counted, listed
from sls.runs.trace import Leg, Trace, rebuilt

WORDINGS = [
    "The run starts in the cell that its trace gives, with $unsat_after.",
    "The solver flips $variable, which $effect.",
    "The solver takes a step without a flip.",
    "The solver starts again from another cell, with $unsat_after.",
]
STARTED, FLIPPED, STAYED, RESTARTED = range(4)

# Run, step, false clauses, flipped variable, whether it is a local minimum, cell.
ROW = re.compile(r"[\s,;]+".join([*[r"(\d{1,18})"] * 4, "[01]", r"([01]+)[\s,;]*"]), re.ASCII)
HEADER = re.compile(r"Run ID \| Step No\. \| Num False")
BANNER = "UBCSAT version"  # it heads the output in which other reports surround this one
OTHER_REPORTS = re.compile(rf"{BANNER}|^(TotalLiterals|FlipsPerSecond) =", re.MULTILINE)
NUMBERED_ROWS = 5  # that count upwards, before their first numbers are taken for steps
INTEGER = re.compile(r"[-+]?\d{1,18}", re.ASCII)


def runs_in(data: bytes, name: str) -> list[int]:
    """The numbers of the runs in a trace."""
    return _runs(text_of(data, name), name)


def parse(formula: Formula, data: bytes, name: str, run: int | None, memory_limit: int) -> Trace:
    text = text_of(data, name)
    runs = _runs(text, name)
    if run is None and len(runs) > 1:
        raise InputError(f"{name}: this file holds runs {listed(runs)}. Pick one (--run N).")
    if run is not None and run not in runs:
        raise InputError(f"{name}: there is no run {run} here, only {listed(runs)}.")
    steps = _Steps(formula, name)
    if _is_state_report(text):
        return _read_report(text, runs[0] if run is None else run, steps, memory_limit)
    try:
        _read_flip_log(text, steps)
    except InputError:
        if not OTHER_REPORTS.search(text):
            raise
        raise InputError(
            f'{name}: this output of UBCSAT has no steps. Run it again with "-r state FILE".'
        ) from None
    return steps.as_trace("flip-log", "another solver", memory_limit)


class _Steps:
    """A tape builder."""

    def __init__(self, formula: Formula, name: str) -> None:
        self.formula, self.name = formula, name
        self.tape, self.reasons = array("I"), array("B")

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line:,}: {problem}")

    def mismatch(self, line: int, problem: str) -> InputError:
        return self.error(line, f"{problem}. Is this a trace of {self.formula.name}?")

    def flip(self, variable: int) -> None:
        """Variable 0 makes a step without a flip."""
        self.tape.append(word(Op.FLIP if variable else Op.NOTHING, variable) | 1)
        self.reasons.append(FLIPPED if variable else STAYED)

    def start(self, changed: Array) -> None:
        self.tape.append(word(Op.RESTART if self.reasons else Op.NOTHING, 0))
        self.tape.extend(word(Op.SET, changed).tolist())
        self.tape[-1] |= 1
        self.reasons.append(RESTARTED if self.reasons else STARTED)

    def as_trace(self, algorithm: str, title: str, memory_limit: int) -> Trace:
        tape, reasons = np.array(self.tape, np.uint32), np.array(self.reasons, np.uint8)
        legs = [Leg(0, algorithm, title, wordings=WORDINGS)]
        return rebuilt(self.formula, tape, reasons, np.zeros_like(reasons), legs, memory_limit)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are neither blank nor comments, with their numbers."""
    for number, line in enumerate(io.StringIO(text), 1):
        checkpoint()
        content = line.partition("#")[0].strip()
        if content and content[:2].rstrip() != "c":
            yield number, content


def _is_state_report(text: str) -> bool:
    row = ROW.fullmatch(next(_lines(text), (0, ""))[1])
    return bool(HEADER.search(text) or (row and len(row[5]) > 1))


def _rows(text: str, name: str) -> Iterator[tuple[int, re.Match[str]]]:
    among_other_reports = BANNER in text
    for number, line in _lines(text):
        if row := ROW.fullmatch(line):
            yield number, row
        elif not among_other_reports and not HEADER.search(line):
            raise InputError(
                f'{name}, line {number:,}: expected a row of the report but found "{line[:40]}". '
                "A row is a run, a step, the false clauses, a variable, 0 or 1, and the cell."
            )


def _runs(text: str, name: str) -> list[int]:
    if not _is_state_report(text):
        return [1]
    runs = sorted({int(row[1]) for _, row in _rows(text, name)})
    if not runs:
        raise InputError(f"{name}: this state report has no steps.")
    return runs


def _read_report(text: str, wanted: int, steps: _Steps, memory_limit: int) -> Trace:
    variables, lines, claimed, cell = steps.formula.variables, array("q"), array("q"), 0
    for line, row in _rows(text, steps.name):
        if int(row[1]) != wanted:
            continue
        step, flipped, bits = int(row[2]), int(row[4]), row[5]
        if len(bits) != variables:
            values = counted(len(bits), "value")
            raise steps.mismatch(line, f"the cell has {values}, not {variables:,}")
        if step != len(lines) + 1:
            raise steps.error(
                line,
                f"expected step {len(lines) + 1:,} but found step {step:,}. "
                "The report must have every step, not only the local minima.",
            )
        changes = cell ^ int(bits[::-1], 2) << 1  # bit v is set if variable v changed
        cell ^= changes
        if not lines or (changes and not flipped):
            steps.start(np.flatnonzero([bit == "1" for bit in f"{changes:b}"[::-1]]))
        elif flipped <= variables and changes == (flipped and 1 << flipped):
            steps.flip(flipped)
        else:
            raise steps.error(line, f"flipping variable {flipped:,} does not lead to this cell.")
        lines.append(line)
        claimed.append(int(row[3]))
    trace = steps.as_trace("ubcsat", "UBCSAT", memory_limit)
    for step in np.flatnonzero(trace.unsat != claimed)[:1]:
        ours = counted(trace.unsat[step], "false clause")
        raise steps.mismatch(lines[step], f"this cell has {ours}, not {claimed[step]:,}")
    return trace


def _read_flip_log(text: str, steps: _Steps) -> None:
    variables, lines = steps.formula.variables, _lines(text)
    cell = bytearray(variables + 1)
    is_signed = has_spaced_bits = False
    against_sign = 0  # the first line on which a flip written without a minus made a variable false
    has_step_numbers = _has_step_numbers(text)
    for number, line in lines:
        words = _words(line)
        if has_step_numbers and steps.reasons and len(words) == 2:
            line, words = words[1], words[1:]
        if steps.reasons and ANSWER.fullmatch(line):
            _check_answer(lines, cell, steps)
        elif steps.reasons and not _is_cell(line, variables, has_spaced_bits):
            for literal in _flips(number, words, steps):
                steps.flip(variable := abs(literal))
                cell[variable] ^= variable > 0
                is_signed |= literal < 0
                if literal and cell[variable] != (literal > 0):
                    against_sign = against_sign or number
            if is_signed and against_sign:
                raise steps.error(
                    against_sign,
                    "this log's flips have signs, but the variable already has that value.",
                )
        else:
            has_spaced_bits |= not steps.reasons and len(words) > 1 and set(words) <= {"0", "1"}
            fresh = _assignment(number, line, lines, steps)
            changed = np.flatnonzero(fresh != np.frombuffer(cell, np.uint8))
            if not steps.reasons or len(changed) > 1:
                steps.start(changed)
            elif len(changed) or not line.startswith("v"):  # else it is the answer
                steps.flip(int(changed.sum()))  # some solvers print the cell at every step
            cell = bytearray(fresh.tobytes())
    if not steps.reasons:
        raise InputError(f"{steps.name}: this trace is empty.")


def _has_step_numbers(text: str) -> bool:
    """Whether the lines after the first cell are such as "1,17", "2,4", "3,17"."""
    rows = [_words(line) for _, line in islice(_lines(text), 1, 1 + NUMBERED_ROWS)]
    counters = [row[0] for row in rows if len(row) == 2]
    return counters in ([str(start + n) for n in range(NUMBERED_ROWS)] for start in (0, 1))


def _words(line: str) -> list[str]:
    return line.removeprefix("v").replace(",", " ").split()


def _is_cell(line: str, variables: int, has_spaced_bits: bool) -> bool:
    """Whether a line after the first is a restart, rather than flips."""
    words = _words(line)
    if line.startswith("v") or (len(words) > 1 and words[-1] == "0"):
        return True
    may_be_bits = variables > 1 and (len(words) == 1 or has_spaced_bits)
    return may_be_bits and bits_as_literals(words, variables) is not None


def _flips(number: int, words: list[str], steps: _Steps) -> Iterator[int]:
    variables = steps.formula.variables
    for token in words:
        if not INTEGER.fullmatch(token):
            raise steps.error(number, f'expected a flipped variable but found "{token[:40]}".')
        if abs(int(token)) > variables or (token[0] == "0" and token != "0"):
            raise steps.mismatch(number, f"variables run from 1 to {variables:,}, not {token}")
        yield int(token)


def _check_answer(lines: Iterator[tuple[int, str]], cell: bytearray, steps: _Steps) -> None:
    """After "s SATISFIABLE" comes at most the cell that the flips have led to."""
    for number, line in lines:
        if _assignment(number, line, lines, steps).tobytes() != cell:
            raise steps.error(number, "the flips do not lead to this answer. Are some missing?")


def _assignment(first: int, line: str, lines: Iterator[tuple[int, str]], steps: _Steps) -> Array:
    """The cell that begins on a line, and may go on over the next."""
    if bits := bits_as_literals(_words(line), steps.formula.variables):
        return steps.formula.cell(bits)
    if re.fullmatch("[01]{2,}", line) and (
        line[0] == "0" or int(line[:18]) > steps.formula.variables
    ):
        raise steps.mismatch(
            first, f"the cell has {len(line):,} bits, not {steps.formula.variables:,}"
        )
    literals: list[int] = []
    number = first
    while True:
        for token in _words(line):
            if not INTEGER.fullmatch(token):
                raise steps.error(
                    number,
                    f'expected a literal but found "{token[:40]}". A trace is a UBCSAT state '
                    'report, or a cell such as "1 -2 3 0" and then the flipped variables.',
                )
            literals.append(int(token))
        if literals[-1:] == [0]:
            break
        number, line = next(lines, (0, ""))
        if not number:
            raise steps.error(first, "the cell that begins here does not end in 0.")
    try:
        cell = steps.formula.cell(literals[:-1])
    except InputError as error:
        raise steps.mismatch(first, f"t{str(error)[1:-1]}") from None
    if len(literals) - 1 != steps.formula.variables or len(set(literals)) < len(literals):
        wanted = counted(steps.formula.variables, "variable")
        raise steps.mismatch(first, f"the cell must give each of {wanted} once")
    return cell
