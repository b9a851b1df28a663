"""A batch's CSV file: rows are added as they finish, and read back to resume."""

import csv
import io
import math
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from sls.errors import InputError
from sls.experiments.batch import Batch, Task
from sls.experiments.row import Row
from sls.formats.files import PathLike, check_writable, text_of, write_text

COLUMNS = [*Row._fields, "setup"]  # `setup` is last, so a row that has all of it is whole
STATUSES = ("satisfiable", "unsatisfiable", "unknown")
TRY_ENDS = re.compile(r"\d+=\d+( \d+=\d+)*")
FORMULA_SIGNS = ("=", "+", "-", "@")
FOREIGN = "from a batch with other formulas, algorithms, seeds or cutoffs"
ADVICE = "It is left as it is. Name another file, or remove this one."


def csv_text(batch: Batch, rows: Iterable[Row]) -> str:
    return _line(COLUMNS) + "".join(_row_line(batch, row) for row in rows)


@contextmanager
def ledger(path: PathLike, batch: Batch) -> Iterator[tuple[list[Row], Callable[[Row], None]]]:
    """The rows that a file already holds of this batch, and a function that adds one."""
    check_writable(path)
    with _opened(path) as stream:
        data = Path(path).read_bytes() if stream.seekable() else b""
        rows = _rows_in(data, Path(path).name, batch)
        whole = csv_text(batch, rows).encode()
        as_we_left_it = data.startswith(whole) or whole.startswith(data)
        if as_we_left_it:
            if len(data) > len(whole):
                stream.truncate(len(whole))  # a kill tore the last line
            stream.write(whole[len(data) :])
            yield rows, lambda row: _append(stream, _row_line(batch, row))
    if not as_we_left_it:  # a spreadsheet has saved it, and our lines would not match its own
        write_text(path, whole.decode())
        with _opened(path) as stream:
            yield rows, lambda row: _append(stream, _row_line(batch, row))


@contextmanager
def _opened(path: PathLike) -> Iterator[IO[bytes]]:
    """For appending, by this process alone."""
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
        yield stream


def _append(stream: IO[bytes], line: str) -> None:
    data = line.encode()
    while data:
        data = data[os.write(stream.fileno(), data) :]


def _row_line(batch: Batch, row: Row) -> str:
    setup = batch.setups[row.instance, row.algorithm]
    row = row._replace(instance=_as_text(row.instance), algorithm=_as_text(row.algorithm))
    cells = [f"{cell:.6f}" if isinstance(cell, float) else cell for cell in row]
    return _line([*cells, setup])


def _as_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula."""
    return f"'{text}" if text.lstrip().startswith(FORMULA_SIGNS) else text


def _line(cells: Sequence[object]) -> str:
    # Where the list separator is a semicolon, a spreadsheet would begin a new cell at one.
    risky = any(isinstance(cell, str) and ";" in cell for cell in cells)
    line = io.StringIO()
    writer = csv.writer(
        line, lineterminator="\n", quoting=csv.QUOTE_ALL if risky else csv.QUOTE_MINIMAL
    )
    writer.writerow(cells)
    return line.getvalue()


def _rows_in(data: bytes, name: str, batch: Batch) -> list[Row]:
    if _line(COLUMNS).encode().startswith(data):
        return []
    lines = text_of(data, name).split("\n")
    header, delimiter = _header(lines[0], name)
    owners = {setup: owner for owner, setup in batch.setups.items()}
    rows: dict[Task, Row] = {}
    for number, line in enumerate(lines[1:], 2):
        try:
            cells = _cells(line, delimiter)
            if not any(cells):
                continue
            row = _row(dict(zip(header, cells, strict=True)), owners, batch.seeds)
        except (ValueError, LookupError, csv.Error) as error:
            if number == len(lines) and _is_torn(line, batch):
                break
            problem = FOREIGN if isinstance(error, LookupError) else "damaged"
            raise InputError(f"{name}, line {number}: this row is {problem}. {ADVICE}") from None
        if rows.setdefault(row.task, row) is not row:
            raise InputError(f"{name}, line {number}: this run is listed twice. {ADVICE}")
    return list(rows.values())


def _header(line: str, name: str) -> tuple[list[str], str]:
    """The columns in the file's order, and the delimiter."""
    for delimiter in ",;\t":
        header = [cell.lower() for cell in _cells(line[:1000], delimiter)]
        if sorted(header) == sorted(COLUMNS):
            return header, delimiter
    raise InputError(f"{name}, line 1: these are not the columns of a batch. {ADVICE}")


def _cells(line: str, delimiter: str) -> list[str]:
    reader = csv.reader([line], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip() for cell in next(reader, [])]


def _is_torn(line: str, batch: Batch) -> bool:
    """Whether a last line stops before the end of its setup, rather than naming another."""
    cells = _cells(line[:10_000], ",")
    whole = len(next(iter(batch.setups.values())))
    return len(cells) < len(COLUMNS) or (len(cells) == len(COLUMNS) and len(cells[-1]) < whole)


def _row(cells: dict[str, str], owners: dict[str, tuple[str, str]], seeds: range) -> Row:
    """Names come from the setup, so it does not matter what a spreadsheet has made of them."""
    task = Task(*owners[cells["setup"].lower()], int(cells["seed"]))
    if task.seed not in seeds:
        raise LookupError
    status, seconds = cells["status"].lower(), float(cells["seconds"].replace(",", "."))
    ends = " ".join(cells["try_ends"].split())
    if status not in STATUSES or not 0 <= seconds < math.inf or not TRY_ENDS.fullmatch(ends):
        raise ValueError
    steps, flips, best = (_count(cells[name]) for name in ("steps", "flips", "best_unsat"))
    evaluations, revisits = (
        _count(cells[name]) if cells[name] else None for name in ("evaluations", "revisits")
    )
    return Row(*task, status, steps, flips, seconds, evaluations, best, revisits, ends)


def _count(text: str) -> int:
    digits = text.removesuffix(".0")  # as pandas writes a column that has gaps
    if not digits.isdecimal():
        raise ValueError
    return int(digits)
