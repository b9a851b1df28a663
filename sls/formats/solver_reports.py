"""The runs that UBCSAT prints with `-r state`, and Walksat with `-assign 1`."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from sls.formats.other_formats import line_at
from sls.formats.trace_builder import TraceBuilder, lines_of
from sls.model.errors import InputError
from sls.model.wording import counted
from sls.runs.trace import Trace

# Run, step, false clauses, flipped variable, whether it is a local minimum, cell.
ROW = re.compile(r"[\s,;]+".join([*[r"(\d{1,18})"] * 4, "[01]", r"([01]+)[\s,;]*"]), re.ASCII)
HEADER = re.compile(r"Run ID \| Step No\. \| Num False")
BANNER = "UBCSAT version"  # it heads the output in which other reports surround this one
OTHER_REPORTS = re.compile(rf"{BANNER}|^(TotalLiterals|FlipsPerSecond) =", re.MULTILINE)

WALKSAT = re.compile(
    r"^(?:(?i:walksat[ -]v)|Begin assign |ASSIGNMENT (?:NOT )?FOUND)", re.MULTILINE
)
ASSIGNMENT = re.compile(  # the cell at a flip, or the solution after the last flip
    r"^(?:Begin assign (?:at flip = (?P<flip>\d{1,18})|with lowest # bad = 0)"
    r"(?P<literals>(?:\s++-?\d{1,9})*+)\s++End assign|(?P<answer>(?:v +-?\d{1,9}\s*+)++))",
    re.MULTILINE | re.ASCII,
)


def is_ubcsat(text: str) -> bool:
    row = ROW.fullmatch(next(lines_of(text), (0, ""))[1])
    return bool(HEADER.search(text) or (row and len(row[5]) > 1))


def ubcsat_runs(text: str, name: str) -> list[int]:
    runs = sorted({int(row[1]) for _, row in _rows(text, name)})
    if not runs:
        raise InputError(f"{name}: this state report has no steps.")
    return runs


def _rows(text: str, name: str) -> Iterator[tuple[int, re.Match[str]]]:
    among_other_reports = BANNER in text
    for number, line in lines_of(text):
        if row := ROW.fullmatch(line):
            yield number, row
        elif not among_other_reports and not HEADER.search(line):
            raise InputError(
                f'{name}, line {number:,}: expected a row of the report but found "{line[:40]}". '
                "A row is a run, a step, the false clauses, a variable, 0 or 1, and the assignment."
            )


def read_ubcsat(text: str, wanted: int, steps: TraceBuilder) -> Trace:
    lines, claimed = array("q"), array("q")
    for line, row in _rows(text, steps.name):
        if int(row[1]) != wanted:
            continue
        step, flipped, changed = int(row[2]), int(row[4]), steps.changes_to_bits(row[5])
        if changed is None:
            values = counted(len(row[5]), "value")
            raise steps.mismatch(
                line, f"the assignment has {values}, not {steps.formula.variables:,}"
            )
        if step != len(lines) + 1:
            raise steps.error(
                line,
                f"expected step {len(lines) + 1:,} but found step {step:,}. "
                "The report must have every step, not only the local minima.",
            )
        if not lines or (len(changed) and not flipped):
            steps.start(changed)
        elif changed.tolist() == [flipped] * (flipped > 0):
            steps.flip(flipped)
        else:
            raise steps.error(
                line, f"flipping variable {flipped:,} does not lead to this assignment."
            )
        lines.append(line)
        claimed.append(int(row[3]))
    trace = steps.finish("ubcsat", "UBCSAT")
    for step in np.flatnonzero(trace.unsat != claimed)[:1]:
        ours = counted(trace.unsat[step], "false clause")
        raise steps.mismatch(lines[step], f"this assignment has {ours}, not {claimed[step]:,}")
    return trace


def read_walksat(text: str, steps: TraceBuilder) -> Trace:
    """Each try is a restart. Walksat prints the cell before each flip, so not the solution."""
    line, position, expected = 1, 0, 0
    for found in ASSIGNMENT.finditer(text):
        line, position = line + text.count("\n", position, found.start()), found.start()
        literals = re.findall(r"-?[1-9]\d*", found["literals"] or found["answer"] or "")
        changed = steps.changes_on_line(list(map(int, literals)), line)
        if found["flip"] is None:
            if len(changed) == 1 and steps.has_started:
                steps.flip(int(changed[0]))
        elif (flip := int(found["flip"])) == 0:
            steps.start(changed)
            expected = 1
        elif flip != expected or len(changed) > 1:
            raise steps.error(line, 'some flips are missing here. Run Walksat with "-assign 1".')
        else:
            steps.flip(int(changed.sum()))
            expected += 1
    if not steps.has_started:
        raise InputError(
            f'{steps.name}: this output of Walksat has no steps. Run it again with "-assign 1".'
        )
    if (cut := text.rfind("Begin assign at")) > position:
        raise steps.error(line_at(text, cut), "the assignment that begins here is cut short.")
    trace = steps.finish("walksat-log", "Walksat")
    if "ASSIGNMENT FOUND" in text and trace.lowest_unsat():
        steps.warnings.append(
            "Walksat says that it found a solution, but none of these assignments is one. "
            'With "-solcnf" it also prints the assignment after its last flip.'
        )
    return trace
