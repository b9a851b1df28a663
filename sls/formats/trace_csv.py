"""A trace as a table: one row for each step."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Any

from sls.engine.tape import Op
from sls.formats.files import PathLike, atomic_write
from sls.formats.spreadsheet import csv_lines
from sls.model.arrays import Array
from sls.model.events import Kind
from sls.runs.trace import Trace

COLUMNS = "step,unsat,overlap,flipped,meaning,clause,events,algorithm,constraint"
COST_COLUMNS = ",hard,cost"  # with soft clauses
STEPS_AT_ONCE = 1 << 13


def save_csv(trace: Trace, path: PathLike, first: int = 0, last: int | None = None) -> None:
    with atomic_write(path) as stream:
        stream.writelines(csv_pieces(trace, first, last))


def csv_pieces(trace: Trace, first: int = 0, last: int | None = None) -> Iterator[bytes]:
    """The file, a few thousand rows at a time."""
    last = trace.steps if last is None else last
    titles = COLUMNS + COST_COLUMNS * trace.formula.objective.has_soft
    yield csv_lines([titles.split(",")], "\r\n").encode()
    for start in range(first, last + 1, STEPS_AT_ONCE):
        rows = _rows(trace, start, min(start + STEPS_AT_ONCE - 1, last))
        yield csv_lines(rows, "\r\n").encode(errors="replace")


def _rows(trace: Trace, first: int, last: int) -> Iterator[tuple[Any, ...]]:
    flips, flipped = trace.operations(first, last).only(Op.FLIP), defaultdict(list)
    for step, variable in zip(flips.steps.tolist(), flips.values.tolist(), strict=True):
        flipped[step].append(variable)
    meanings, grouping = trace.formula.meanings, trace.formula.grouping
    columns: tuple[Array, ...] = (trace.unsat, trace.overlap, trace.subjects, trace.events)
    columns += (trace.scores.hard, trace.scores.cost) * trace.formula.objective.has_soft
    values = zip(*(column[first : last + 1].tolist() for column in columns), strict=True)
    for step, (unsat, overlap, clause, events, *score) in enumerate(values, first):
        yield (
            step,
            unsat,
            f"{overlap:.7g}",
            " ".join(map(str, flipped[step])),
            "; ".join(meanings[v] for v in flipped[step] if v in meanings),
            clause or "",
            _event_names(events),
            trace.leg_at(step).algorithm,
            grouping.name_of(clause) or "",
            *score,
        )


@cache
def _event_names(bits: int) -> str:
    return " ".join(kind for kind in Kind if bits & kind.bit)
