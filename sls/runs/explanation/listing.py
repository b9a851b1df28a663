"""The pseudocode at one step: the lines that the step took, and their values."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sls.algorithms.pseudocode import Line
from sls.runs.explanation import Facts
from sls.runs.step import Step

LOOP, END = "while some clause is false:", "return the assignment"
COST_LOOP, COST_END = "while something could be better:", "return the best assignment"


class Row(NamedTuple):
    text: str
    depth: int
    is_lit: bool
    value: str = ""


def listing(step: Step) -> list[Row]:
    """It is empty for a step that has no pseudocode, such as a move by hand."""
    if (code := step.leg.pseudocode) is None:
        return []
    facts = Facts(step)
    is_start = step.record.reason in (code.start[0].reasons or ())
    loop, end = (COST_LOOP, COST_END) if step.trace.formula.objective.has_soft else (LOOP, END)
    return [
        *_rows(code.start, 0, is_start, facts),
        Row(loop, 0, not is_start, "" if is_start else facts.fill("$false_before")),
        *_rows(code.step, 1, not is_start, facts),
        Row(end, 0, step.after.is_goal),
    ]


def _rows(lines: Sequence[Line], depth: int, is_entered: bool, facts: Facts) -> Iterator[Row]:
    for first, *body in _blocks(lines):
        asking = [
            line for line in (first, *body) if (line.reasons, line.operations) != (None, None)
        ]
        is_lit = is_entered and (not asking or any(_is_taken(line, facts.step) for line in asking))
        text = facts.reworded(first.text.strip())
        yield Row(text, depth, is_lit, facts.fill(first.value) if is_lit else "")
        yield from _rows(body, depth + 1, is_lit, facts)


def _blocks(lines: Sequence[Line]) -> list[list[Line]]:
    """Each outermost line, with those that are indented under it."""
    blocks: list[list[Line]] = []
    for line in lines:
        if not blocks or _indentation(line) <= _indentation(blocks[-1][0]):
            blocks.append([])
        blocks[-1].append(line)
    return blocks


def _indentation(line: Line) -> int:
    return len(line.text) - len(line.text.lstrip())


def _is_taken(line: Line, step: Step) -> bool:
    has_reason = line.reasons is None or step.record.reason in line.reasons
    return has_reason and (line.operations is None or bool(step.of(*line.operations)))
