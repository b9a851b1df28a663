"""A flip log: a cell, and then the variables that a solver flipped and the weights that it set."""

import re
from array import array
from collections.abc import Callable
from contextlib import suppress
from itertools import chain, islice, pairwise, takewhile

import numpy as np

from sls.formats.cells import ANSWER
from sls.formats.trace_builder import FLIP_LOG, Lines, TraceBuilder, as_clause, lines_of
from sls.model.arrays import Array
from sls.model.errors import InputError
from sls.runs.trace import Trace

INTEGER = re.compile(r"[-+]?\d{1,18}", re.ASCII)
STEP_NUMBER = re.compile(r"(\d{1,18})(?:[:.)]?[\s,;]+|:)(?=\S)", re.ASCII)
COLUMN_TITLES = re.compile(r"(?i)(?:step|iter|flip|var)[a-z_]*(?:[\s,;]+[a-z_]+)*")
WEIGHTS = re.compile(r"(?i)w(?![a-z])[\s,;:]*")
WEIGHT = re.compile(r"(\d{1,18})=([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)", re.ASCII)
MIN_BITS = 9  # fewer could be a count of clauses
FIRST_ROWS = 5  # they tell what the columns are


def read(text: str, new_builder: Callable[[], TraceBuilder]) -> tuple[Trace, list[str]]:
    """The trace and its warnings. A column beside the flips must agree with their replay."""
    log = _Log(text, new_builder())
    if len(log.rows) >= 2 - log.is_numbered and {len(row) for row in log.rows} == {2}:
        for column in (0, 1):
            with suppress(InputError):
                return (tried := _Log(text, new_builder(), column)).read(), tried.steps.warnings
    return log.read(), log.steps.warnings


def is_log_of(text: str, steps: TraceBuilder) -> bool:
    """Whether it begins with an assignment of this formula, and cannot be a list of clauses."""
    lines = [_words(line) for _, line in islice(lines_of(text), FIRST_ROWS)]
    if len(lines) < 2:
        return False
    first, *rest = lines
    if len(first) == 1:
        return len(first[0]) >= MIN_BITS and steps.changes_to_bits(first[0]) is not None
    with suppress(InputError, ValueError):
        steps.changes_to_literals(list(map(int, first[:-1])))
        return first[-1] == "0" and any(words[-1:] != ["0"] for words in rest)
    return False


def _words(line: str) -> list[str]:
    return line.removeprefix("v").replace(",", " ").replace(";", " ").split()


class _Log:
    def __init__(self, text: str, steps: TraceBuilder, column: int | None = None) -> None:
        """`column` is that of the flips, where there are two besides any step numbers."""
        self.steps, self.column = steps, column
        self.lines: Lines = (
            line for line in lines_of(text) if not COLUMN_TITLES.fullmatch(line[1])
        )
        self.has_spaced_bits = self.is_signed = False
        self.against_sign = 0  # the first line on which a flip with no minus made a variable false
        self.beside = array("q")  # for each flip: its step, the other column, and its new value
        self.next_steps = {0, 1}
        self.is_numbered = self._start()
        self.rows = self._first_rows()

    def _start(self) -> bool:
        """Read the first cell, and say whether a step number stood before it."""
        number, line = next(self.lines, (0, ""))
        if not number:
            return False
        if ANSWER.match(line):
            raise self.steps.error(
                number,
                "this is a solver's answer, and holds no flips. Have the solver print its "
                "first assignment, and then each variable that it flips.",
            )
        step = STEP_NUMBER.match(line)
        rest = line[step.end() :] if step and int(step[1]) < 2 else ""
        is_numbered = bool(rest) and not self._is_whole_cell(line) and self._is_whole_cell(rest)
        words = _words(line := rest if is_numbered else line)
        self.has_spaced_bits = len(words) > 1 and set(words) <= {"0", "1"}
        self.steps.start(self._changes(number, line))
        return is_numbered

    def _first_rows(self) -> list[list[str]]:
        """Their words, without the first column if that counts up from 0 or 1."""
        ahead = list(islice(self.lines, 4 * FIRST_ROWS))
        self.lines = chain(ahead, self.lines)
        lines = takewhile(
            lambda line: not ANSWER.fullmatch(line) and line[0] != "v", dict(ahead).values()
        )
        rows = [line for line in lines if self._has_flips(line)][:FIRST_ROWS]
        column = [int(step[1]) for step in takewhile(bool, map(STEP_NUMBER.match, rows)) if step]
        if column[:1] in ([0], [1]) and not self.is_numbered:
            rises = [later - earlier == 1 for earlier, later in pairwise(column)]
            self.is_numbered = (2 * sum(rises) > len(rows) - 2 and any(rises)) or ":" in rows[0]
            self.is_numbered |= "=" in " ".join(rows)  # a number stands before some weights
            if not self.is_numbered and (any(rises) or len(_words(" ".join(rows))) == 2):
                doubt = "was read as flips, but may be a step number and a flip."
                self.steps.warnings.append(f'"{rows[0][:40]}" {doubt}')
        rows = [self._without_number(row) for row in rows]
        return [_words(row) for row in rows if self._has_flips(row)]

    def _has_flips(self, line: str) -> bool:
        return not (WEIGHTS.match(line) or self._is_whole_cell(line))

    def _take_number(self, number: int, line: str) -> str:
        """The rest of the line. Warns once if step numbers skip or repeat, but for a restart."""
        step = STEP_NUMBER.match(line)
        if self._is_whole_cell(line):
            self.next_steps |= {0, 1, max(self.next_steps) + 1}
        elif WEIGHTS.match(line):
            self.next_steps.add(max(self.next_steps) + 1)
        elif not step and INTEGER.fullmatch(line) and int(line) in self.next_steps:
            raise self.steps.error(number, "this step has no flip. Is the log cut short?")
        elif step:
            if int(step[1]) not in self.next_steps and not self.steps.warnings:
                self.steps.warnings.append(f"The step numbers skip or repeat on line {number:,}.")
            self.next_steps = {int(step[1]) + 1}
            return line[step.end() :]
        return line

    def _without_number(self, line: str) -> str:
        step = self.is_numbered and STEP_NUMBER.match(line)
        return line[step.end() :] if step and not self._is_whole_cell(line) else line

    def read(self) -> Trace:
        steps = self.steps
        for number, whole in self.lines:
            line = self._take_number(number, whole) if self.is_numbered else whole
            if answer := ANSWER.fullmatch(line):
                self._read_answer(answer[1].lower())
            elif mark := WEIGHTS.match(line):
                self._read_weights(number, line[mark.end() :])
            elif self._is_cell(line):
                self._read_cell(number, line)
            else:
                self._read_flips(number, _words(line))
        trace = steps.finish(FLIP_LOG, "another solver")
        if self.column is not None:
            self._check_other_column(trace)
        return trace

    def _is_cell(self, line: str) -> bool:
        """Whether a line after the first is meant as a cell, rather than flips."""
        words = _words(line)
        is_ended = words[1:] and words[-1] == "0" and (self.column is None or words[2:])
        return bool(line.startswith("v") or is_ended or self._as_bits(words) is not None)

    def _is_whole_cell(self, line: str) -> bool:
        words = _words(line)
        if words[-1:] == ["0"] and len(words) > len(self.steps.used):
            with suppress(InputError, ValueError):
                self.steps.changes_to_literals(list(map(int, words[:-1])))
                return True
        return self._as_bits(words) is not None

    def _as_bits(self, words: list[str]) -> Array | None:
        steps, bits = self.steps, "".join(words)
        if bits.strip("01") or (steps.has_started and words[1:] and not self.has_spaced_bits):
            return None
        is_number = words == [bits] and re.fullmatch("0|1[01]{0,8}", bits)
        if steps.has_started and is_number and int(bits) <= steps.formula.variables:
            return None  # a flip of x101
        return steps.changes_to_bits(bits)

    def _read_cell(self, number: int, line: str) -> None:
        steps, changed = self.steps, self._changes(number, line)
        if not len(changed) and line.startswith("v"):
            return  # it is the answer
        if len(changed) > 1:
            steps.start(changed)
        elif self.rows:
            steps.restate(int(changed.sum()))
        else:  # some solvers print only the cell, at every step
            steps.flip(int(changed.sum()))

    def _read_weights(self, number: int, line: str) -> None:
        weights = {}
        for token in _words("=".join(part.strip() for part in line.split("="))) or [""]:
            if not (pair := WEIGHT.fullmatch(token)):
                found = f'"{token[:40]}"' if token else "nothing"
                raise self.steps.error(
                    number, f'expected a clause and its weight, as in "w 7=2.5", but found {found}.'
                )
            weights[int(pair[1])] = float(pair[2])
        try:
            self.steps.set_weights(weights)
        except InputError as error:
            raise self.steps.error(number, f"{as_clause(error)}.") from None

    def _read_flips(self, number: int, words: list[str]) -> None:
        steps, variables = self.steps, self.steps.formula.variables
        for token in words:
            if not INTEGER.fullmatch(token):
                raise steps.error(number, f'expected a flipped variable but found "{token[:40]}".')
        if len(words) != (1 if self.column is None else 2) and (
            self.is_numbered or self.column is not None
        ):
            raise steps.error(
                number,
                "the first column counts the steps, so one flipped variable must follow, and at "
                "most its new value or the number of false clauses.",
            )
        for token in words if self.column is None else [words[self.column]]:
            literal = int(token)
            if abs(literal) > variables or (token[0] == "0" and token != "0"):
                raise steps.mismatch(number, f"variables run from 1 to {variables:,}, not {token}")
            steps.flip(variable := abs(literal))
            self.is_signed |= literal < 0
            if literal and steps.values[variable] != (literal > 0):
                self.against_sign = self.against_sign or number
            if self.column is not None:
                self.beside.extend(
                    [steps.count, int(words[1 - self.column]), steps.values[variable]]
                )
        if self.is_signed and self.against_sign:
            raise steps.error(
                self.against_sign,
                "this log's flips have signs, but the variable already has that value.",
            )

    def _check_other_column(self, trace: Trace) -> None:
        steps, claimed, values = np.array(self.beside).reshape(-1, 3).T
        meanings = {
            "the false clauses after it": trace.unsat[steps],
            "the false clauses before it": trace.unsat[steps - 1],
            "its new value": values,
            "a closing 0": 0,
        }
        found = next((key for key, ours in meanings.items() if (ours == claimed).all()), None)
        if not found:
            raise InputError(f"{self.steps.name}: the column beside the flips does not fit them.")
        if not self.is_numbered:
            self.steps.warnings.append(f"The number beside each flip was read as {found}.")

    def _read_answer(self, verdict: str) -> None:
        """After "s SATISFIABLE" comes at most the cell that the flips have led to."""
        self.steps.verdict = verdict.removesuffix("isfiable") + "isfiable"
        self.lines = chain(self.lines, [(0, "0")])  # an answer may lack its closing 0
        for number, line in self.lines:
            if number and len(self._changes(number, line)):
                raise self.steps.error(
                    number, "the flips do not lead to this answer. Are some missing?"
                )

    def _changes(self, first: int, line: str) -> Array:
        """How the cell differs that begins on a line, and may go on over the next."""
        steps = self.steps
        if (changed := steps.changes_to_bits("".join(_words(line)))) is not None:
            return changed
        variables = steps.formula.variables
        if re.fullmatch("[01]{2,}", line) and (line[0] == "0" or int(line[:18]) > variables):
            raise steps.mismatch(first, f"the assignment has {len(line):,} bits, not {variables:,}")
        literals: list[int] = []
        for number, part in chain([(first, line)], self.lines):
            for token in _words(part):
                if not INTEGER.fullmatch(token):
                    raise steps.error(
                        number,
                        f'expected a literal but found "{token[:40]}". A trace is a report of '
                        'UBCSAT or Walksat, or an assignment such as "1 -2 3 0" and the flipped '
                        "variables.",
                    )
                literals.append(int(token))
            if literals[-1:] == [0]:
                return steps.changes_on_line(literals[:-1], first)
        raise steps.error(first, "the assignment that begins here does not end in 0.")
