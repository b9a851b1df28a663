"""`flipscope check`"""

import json
import shutil
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from sls import checking
from sls.cli import options
from sls.cli.progress import progress_bar
from sls.cli.signals import kill_on_interrupt
from sls.formats import archives
from sls.formats.files import read_bytes
from sls.formats.solver_traces import runs_in
from sls.model import limits
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.wording import counted, shortened
from sls.run import Run, parse_run, parse_trace

UNREADABLE, ILLEGAL = 1, 3  # exit codes; 1 is bad input in every command
MIN_SENTENCE_WIDTH = 30
Row = dict[str, Any]


def check(
    file: Annotated[str, typer.Argument(metavar="FORMULA", help="The formula that was searched.")],
    logs: Annotated[
        list[str], typer.Argument(metavar="LOG...", help="Traces, saved runs, or folders of them.")
    ],
    rule: Annotated[
        str, typer.Option(metavar="NAME[:NAME=VALUE,...]", help=", ".join(checking.RULES))
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print a JSON list instead.")] = False,
    notation: options.Notation = None,
) -> None:
    """Say whether each log obeys a rule, and name the first step that breaks it.

    Ties may be broken in any way, and restarts are legal. The exit code is 0 if every log is
    legal, 1 if one cannot be read, and otherwise 3.
    """
    chosen = checking.rule_of(rule)
    with kill_on_interrupt():
        formula = options.formula_in(*read_bytes(file, limits.RUN_BYTES), notation)
        paths = [path for log in logs for path in _paths(log, file)]
        with progress_bar() as bar:
            rows = [
                _row(formula, path, chosen) for path in bar.track(paths, description="Checking")
            ]
    if as_json:
        print(json.dumps(rows))
    elif paths != logs or len(rows) > 1:
        print(*_table(rows), sep="\n")
    else:
        print(_remarks(rows[0]), file=sys.stderr if rows[0]["legal"] is None else sys.stdout)
    legal = {row["legal"] for row in rows}
    raise typer.Exit(UNREADABLE if None in legal else ILLEGAL if False in legal else 0)


def _paths(log: str, formula_file: str) -> list[str]:
    """A folder's files at any depth, but for hidden ones and the formula."""
    if not Path(log).is_dir():
        return [log]
    paths = [
        str(path)
        for path in sorted(Path(log).rglob("*"))
        if (path.is_file() or not path.exists())  # a broken link is a log that cannot be read
        and not any(part.startswith((".", "__")) for part in path.relative_to(log).parts)
        and path.resolve() != Path(formula_file).resolve()
    ]
    if not paths:
        raise InputError(f"{log}: this folder holds no log.")
    return paths


def _row(formula: Formula, path: str, rule: checking.Rule) -> Row:
    """Of a file with several runs, that of the first illegal one, or else of the longest."""
    try:
        rows = [_checked(run, rule, name) for name, run in _runs(formula, path)]
    except InputError as error:
        unknown = dict.fromkeys(("legal", "step", "too_short", "steps", "solved"))
        return {"log": path, **unknown, "sentence": str(error), "warnings": []}
    return {"log": path} | min(rows, key=lambda row: -row["steps"] if row["legal"] else -np.inf)


def _checked(run: Run, rule: checking.Rule, name: str) -> Row:
    verdict = checking.check(run.trace, rule)
    return {
        "legal": verdict.legal,
        "step": verdict.step,
        "too_short": verdict.is_too_short,
        "steps": run.steps,
        "solved": run.best_unsat == 0,
        "sentence": name + verdict.sentence,
        "warnings": list(run.warnings),
    }


def _runs(formula: Formula, path: str) -> Iterator[tuple[str, Run]]:
    """Each with the words that tell it from the file's others."""
    data, name = read_bytes(path, limits.RUN_BYTES)
    if archives.is_saved_run(data):
        run = parse_run(data, name)
        _check_formula(run.formula.original, formula, name)
        yield "", run
        return
    limits.check(len(data), limits.FILE_BYTES, "bytes", name)
    numbers = runs_in(data, name)
    for number in numbers:
        which = f"Run {number} of {len(numbers)}: " if len(numbers) > 1 else ""
        yield which, parse_trace(formula, data, name, number)


def _check_formula(own: Formula, wanted: Formula, name: str) -> None:
    """A solver may hold the clauses and their literals in any order, and a repeated one once."""
    if np.array_equal(own.literals, wanted.literals) and np.array_equal(
        own.offsets, wanted.offsets
    ):
        return
    has, needs = (
        {frozenset(clause) for clause in each.each_clause() if not {-x for x in clause} & {*clause}}
        for each in (own, wanted)
    )
    if has != needs:
        raise InputError(
            f"{name}: this run is of another formula than {wanted.name}. It lacks "
            f"{counted(len(needs - has), 'clause')}, and has {counted(len(has - needs), 'other')}."
        )


def _verdict(row: Row) -> str:
    if row["legal"] is None:
        return "unreadable"
    return "too short" if row["too_short"] else "legal" if row["legal"] else "illegal"


def _remarks(row: Row) -> str:
    text = " ".join([row["sentence"], *(f"Warning: {warning}" for warning in row["warnings"])])
    return shortened(text, len(text))


def _table(rows: list[Row]) -> Iterator[str]:
    """On a terminal the sentences wrap in their column. In a file, each log has one line."""
    cells = [("Log", "Verdict", "Step", "Solved", "Why")] + [
        (
            shortened(row["log"], len(row["log"])),
            _verdict(row),
            f"{row['step']:,}" if row["step"] else "",
            {True: "yes", False: "no", None: ""}[row["solved"]],
            _remarks(row),
        )
        for row in rows
    ]
    widths = [max(len(line[column]) for line in cells) for column in range(4)]
    for log, verdict, step, solved, why in cells:
        start = (
            f"{log:{widths[0]}}  {verdict:{widths[1]}}  {step:>{widths[2]}}  {solved:{widths[3]}}  "
        )
        room = shutil.get_terminal_size().columns - len(start)
        if not sys.stdout.isatty():
            yield start + why
        elif room >= MIN_SENTENCE_WIDTH:
            yield start + f"\n{'':{len(start)}}".join(textwrap.wrap(why, room))
        else:
            yield "\n    ".join([start.rstrip(), *textwrap.wrap(why, room + len(start) - 4)])
    counts = Counter(map(_verdict, rows))
    yield f"\n{counted(len(rows), 'log')}: " + ", ".join(
        f"{n:,} {v}" for v, n in counts.most_common()
    )
