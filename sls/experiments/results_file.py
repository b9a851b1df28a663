"""A batch's CSV file: rows are added as they finish, and read back to resume."""

import csv
import os
import re
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise, zip_longest
from pathlib import Path
from typing import IO

from sls.experiments import improvements
from sls.experiments.batch import SETUP_LENGTH, Batch, Task, setting_text
from sls.experiments.row import COST_FIELDS, FRESH_FIELDS, Row
from sls.formats.files import PathLike, check_writable, text_of, write_text
from sls.formats.spreadsheet import csv_lines, delimiter_of, without_separators
from sls.model import limits
from sls.model.errors import InputError
from sls.model.wording import counted, listed

FIELDS = [name for name in Row._fields if name not in FRESH_FIELDS + COST_FIELDS]
COLUMNS = [*FIELDS, "setup"]  # `setup` is last, so a cut row can be recognized
COUNTS = ["seed", "steps", "flips", "evaluations", "best_unsat", "revisits", "conflicts"]
COUNTS += ["best_hard"]  # best_cost is not read, since a spreadsheet rounds it
COUNT = r"\d{1,30}"
PATTERNS = dict.fromkeys(COUNTS, COUNT) | {
    "status": "optimum|satisfiable|unsatisfiable|unknown",
    "seconds": r"\d+(\.\d+)?(e[-+]\d+)?",
    "evaluations": f"({COUNT})?",
    "revisits": f"({COUNT})?",
    "complete_status": "(satisfiable|unsatisfiable|unknown)?",
    "conflicts": f"({COUNT})?",
    "best_hard": f"({COUNT})?",
    "improvements": improvements.PATTERN,
    "try_ends": r"\d+=\d+( +\d+=\d+)*",
}
ADVICE = "The file is left as it is. Name another, or mend or remove this one."
UNFIT_COSTS = f"its status, {listed(COST_FIELDS)} do not fit together"


class BadLine(InputError):
    """A line of the file is not one of a batch."""


def columns_of(batch: Batch) -> list[str]:
    """Those of a batch's table. Its CSV also has the setup."""
    more = FRESH_FIELDS * bool(batch.fresh) + COST_FIELDS * bool(batch.soft)
    return [*FIELDS, *more, *filter(None, [batch.swept]), *["role"] * bool(batch.picking_seeds)]


def cells_of(batch: Batch, row: Row) -> dict[str, object]:
    role = "picking" if row.seed in batch.picking_seeds else "judging"
    cells = row._asdict() | {"role": role, batch.swept: batch.value_of(row.instance)}
    cells["best_cost"] = row.best_cost
    return {column: cells[column] for column in columns_of(batch)}


def csv_text(batch: Batch, rows: Iterable[Row]) -> str:
    return _header_line(batch) + "".join(_row_line(batch, row) for row in rows)


@contextmanager
def open_results(
    path: PathLike, batch: Batch, warn: Callable[[str], None] = warnings.warn
) -> Iterator[tuple[list[Row], Callable[[Row], None]]]:
    """The rows that a file already holds of this batch, and a function that adds one."""
    check_writable(path)
    with _opened(path) as stream:
        data = Path(path).read_bytes() if stream.seekable() else b""
        setups = _rows_in(data, Path(path).name, batch)
        if warning := _about_outdated(setups, batch):
            warn(f"{path}: warning: {warning}")
        rows, lines = list(setups), (_row_line(batch, *each) for each in setups.items())
        whole = "".join([_header_line(batch), *lines]).encode()
        as_we_left_it = data.startswith(whole) or whole.startswith(data)
        if as_we_left_it:
            if len(data) > len(whole):
                stream.truncate(len(whole))  # the last line was cut off by a kill
            stream.write(whole[len(data) :])
            yield rows, lambda row: _append(stream, _row_line(batch, row))
    if not as_we_left_it:  # a spreadsheet has saved it, or it has other columns
        write_text(path, whole.decode())
        with _opened(path) as stream:
            yield rows, lambda row: _append(stream, _row_line(batch, row))


@contextmanager
def _opened(path: PathLike) -> Iterator[IO[bytes]]:
    """Open for appending, with an exclusive lock where the file system has locks."""
    try:
        stream = Path(path).open("ab", buffering=0)  # noqa: SIM115
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}).") from None
    with stream:
        if sys.platform != "win32" and Path(path).is_file():
            import fcntl

            try:
                fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"{path}: another batch is writing to it.") from None
            except OSError:
                pass  # some cluster file systems have no locks
        yield stream


def _append(stream: IO[bytes], line: str) -> None:
    data = line.encode()
    while data:
        data = data[os.write(stream.fileno(), data) :]


def _about_outdated(setups: dict[Row, str], batch: Batch) -> str | None:
    outdated = set(batch.outdated_setups.values())
    rows = [row for row, setup in setups.items() if setup in outdated]
    if not rows:
        return None
    which = listed(sorted({f"{row.algorithm} on {row.instance}" for row in rows}), 3)
    return (
        f"it holds {counted(len(rows), 'run')} of {which} from an earlier release, whose search "
        "took in the unused variables, which are in no clause. New runs leave those out, so the "
        "figures mix two searches. Name a new file to keep them apart."
    )


def _header_line(batch: Batch) -> str:
    return _line([*columns_of(batch), "setup"])


def _row_line(batch: Batch, row: Row, setup: str | None = None) -> str:
    cells = cells_of(batch, row) | {"seconds": f"{row.seconds:.6f}"}
    if cells.get(batch.swept) is not None:
        cells[batch.swept] = setting_text(cells[batch.swept])
    return _line([*cells.values(), setup or batch.setups[row.instance, row.algorithm]])


def _line(cells: Sequence[object]) -> str:
    return csv_lines([cells], "\n")


def _rows_in(data: bytes, name: str, batch: Batch) -> dict[Row, str]:
    """Each with its setup."""
    if any(_line(columns).encode().startswith(data) for columns in _own_orders(columns_of(batch))):
        return {}
    known = *batch.setups.items(), *batch.outdated_setups.items()
    owners = {setup: owner for owner, setup in known}

    def checked(row: Row, setup: str) -> Row:
        """Names come from the setup, so it does not matter what a spreadsheet has made of them."""
        if setup not in owners or row.seed not in batch.seeds:
            raise ValueError(
                "this row is from a batch with other formulas, costs, algorithms, seeds or terms"
            )
        row = row._replace(instance=owners[setup][0], algorithm=owners[setup][1])
        if row.instance in batch.fresh and (row.conflicts is None or not row.complete_status):
            raise ValueError(f"a recipe's run needs its {listed(FRESH_FIELDS)}")
        if row.instance in batch.soft and not _has_whole_costs(row):
            raise ValueError(UNFIT_COSTS)
        if row.instance not in batch.soft and (row.has_costs or row.improvements):
            raise ValueError("this run has costs, but its formula has no soft clause")
        return row

    try:
        rows = _read(data, name, checked, columns_of(batch))
    except BadLine as error:
        raise InputError(f"{error} {ADVICE}") from None
    return {row: cells["setup"].lower() for row, cells in rows.items()}


def rows_and_cells(data: bytes, name: str) -> dict[Row, dict[str, str]]:
    """The rows of any batch, each with the texts of its cells by column."""

    def checked(row: Row, _setup: str) -> Row:
        if (row.has_costs or row.improvements) and not _has_whole_costs(row):
            raise ValueError(UNFIT_COSTS)
        return row

    return _read(data, name, checked, None)


def _read(
    data: bytes, name: str, checked: Callable[[Row, str], Row], columns: list[str] | None
) -> dict[Row, dict[str, str]]:
    """`checked` gets each row and its setup. `columns` are the batch's, if that is known."""
    lines = text_of(data, name).split("\n")
    rows: dict[Task, tuple[Row, dict[str, str]]] = {}
    delimiter, above = delimiter_of(lines[0])
    number = above + 1
    try:
        header = _header("".join(lines[above:number]), delimiter, columns)
        may_be_torn = header in _own_orders(columns or header[:-1])
        for number, line in enumerate(lines[above + 1 :], above + 2):
            cells = _cells(line, delimiter)
            if not cells or (number == len(lines) and may_be_torn and _is_torn(cells, header)):
                continue
            named = dict(zip_longest(header, cells, fillvalue=""))
            row = _row(dict.fromkeys(FRESH_FIELDS + COST_FIELDS, "") | named)
            row = checked(row, named["setup"].lower())
            if row.task in rows:
                raise ValueError("this run is listed twice")
            rows[row.task] = row, named
    except (ValueError, csv.Error) as problem:
        raise BadLine(f"{name}, line {number}: {problem}.") from None
    return dict(rows.values())


def _own_orders(columns: list[str]) -> list[list[str]]:
    """The headers that this release or an earlier one writes for a batch with these columns."""
    return [COLUMNS, [*FIELDS, "role", "setup"], [*columns, "setup"]]


def _has_whole_costs(row: Row) -> bool:
    found = list(improvements.latest_first(row.improvements))
    is_feasible = row.status in ("satisfiable", "optimum")
    return (
        row.has_costs
        and is_feasible == (row.best_hard == 0) == bool(found)
        and all(each.step <= row.steps and each.cost <= limits.COST for each in found)
        and all(a.step > b.step and a.cost < b.cost for a, b in pairwise(found))
    )


def _header(line: str, delimiter: str, columns: list[str] | None) -> list[str]:
    """The columns in the file's order."""
    header = [cell.lower() for cell in _cells(line, delimiter)]
    if missing := [column for column in COLUMNS if column not in header]:
        raise ValueError(f"these are not the columns of a batch: it lacks {listed(missing)}")
    if extra := list(
        Counter(header) - Counter({*(columns or header), *COST_FIELDS, "role", "setup"})
    ):
        raise ValueError(f'a batch has no further column "{extra[0][:40]}"')
    return header


def _cells(line: str, delimiter: str) -> list[str]:
    """Without the empty ones at the end."""
    reader = csv.reader([line], delimiter=delimiter, skipinitialspace=True)
    cells = [cell.strip() for cell in next(reader, [])]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_torn(cells: list[str], header: list[str]) -> bool:
    """Whether a line, in a file with our own order of columns, stops before its setup ends."""
    return len(cells) < len(header) or len(cells[-1]) < SETUP_LENGTH


def _plain_numbers(cells: dict[str, str]) -> dict[str, str]:
    """Without thousands separators, or the ".0" that pandas adds in a column with gaps.

    The seconds show the decimal mark, which tells whether "1.000" is one or a thousand.
    """
    whole, mark, fraction = re.findall(r"(?s)^(.*?)(?:([.,])([^.,]*))?$", cells["seconds"])[0]
    decimals = rf"[.,]00?$|[{mark}]0+$" if mark else r"[.,]00?$"
    counts = {name: without_separators(re.sub(decimals, "", cells[name])) for name in COUNTS}
    return counts | {"seconds": without_separators(whole) + (f".{fraction}" if mark else "")}


def _row(cells: dict[str, str]) -> Row:
    cells = cells | _plain_numbers(cells)
    for column, pattern in PATTERNS.items():
        if not re.fullmatch(pattern, cells[column], re.IGNORECASE):
            raise ValueError(f'{column} cannot be "{cells[column][:40]}"')
    if "" in cells:
        raise ValueError("this row has more values than there are columns")
    counts = {name: int(cells[name]) for name in COUNTS if cells[name]}
    return Row(
        instance=cells["instance"],
        algorithm=cells["algorithm"],
        seed=counts["seed"],
        status=cells["status"].lower(),
        steps=counts["steps"],
        flips=counts["flips"],
        seconds=float(cells["seconds"]),
        evaluations=counts.get("evaluations"),
        best_unsat=counts["best_unsat"],
        revisits=counts.get("revisits"),
        try_ends=" ".join(cells["try_ends"].split()),
        complete_status=cells["complete_status"].lower() or None,
        conflicts=counts.get("conflicts"),
        best_hard=counts.get("best_hard"),
        improvements=" ".join(cells["improvements"].split()),
    )
