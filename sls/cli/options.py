"""The options that several commands share, and the run that they describe."""

import math
import os
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from sls.algorithms import ALGORITHMS, Algorithm, choose
from sls.cli.suffixes import Format, check_suffix
from sls.experiments.batch import algorithm_of
from sls.experiments.row import MEASURES
from sls.formats import archives, reader
from sls.formats.files import PathLike, check_writable, file_on_disk
from sls.formats.notations import NOTATIONS
from sls.model import limits
from sls.model.checks import assignments, look_up, whole_number
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.objective import checked_cost
from sls.model.parameters import Configurable, allowed_values
from sls.model.softening import softening_in
from sls.run import parse_run
from sls.runs.plugins import load_plugin

File = Annotated[
    str, typer.Argument(metavar="FILE", help="A formula, ARCHIVE/NAME, or - for standard input.")
]
AlgorithmName = Annotated[
    str | None, typer.Option("--algorithm", "-a", metavar="NAME", help=", ".join(ALGORITHMS))
]
Seed = Annotated[int, typer.Option(metavar="N", help="Fixes every random choice.")]
MaxSteps = Annotated[int | None, typer.Option(metavar="N", help="Stop after so many steps.")]
Timeout = Annotated[float | None, typer.Option(metavar="S", help="Stop after so many seconds.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Set a parameter.")
]
Plugins = Annotated[
    list[str] | None,
    typer.Option("--plugin", metavar="FILE", help="A Python file with your own algorithms."),
]
Simplify = Annotated[
    str | None,
    typer.Option(metavar="none|units|full", help="First propagate units, or preprocess fully."),
]
Notation = Annotated[
    str | None,
    typer.Option(
        metavar="WORDS", help=f"How to read a file with no header: {', '.join(NOTATIONS)}."
    ),
]
Soft = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=COST", help="Let a family or a constraint be broken, at a cost."),
]
Target = Annotated[
    int | None, typer.Option(metavar="COST", help="A cost that is good enough to stop at.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of text.")]


def load_plugins(files: list[str] | None) -> None:
    for file in files or []:
        load_plugin(file)


def print_warnings(name: str, warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"{name}: warning: {warning}", file=sys.stderr)


def formula_in(data: bytes, name: str, notation: str | None) -> Formula:
    """A file's formula. That of a saved run is the one that it was given."""
    if archives.is_saved_run(data):
        return parse_run(data, name).formula.original
    limits.check(len(data), limits.FILE_BYTES, "bytes", name)
    formula = reader.parse(data, name, notation=notation)
    print_warnings(formula.name, formula.warnings)
    return formula


def softened(formula: Formula, soft: list[str] | None) -> Formula:
    return formula.softened(softening_in(soft)) if soft else formula


def checked_target(target: int | None) -> int | None:
    return None if target is None else checked_cost(target, "--target")


def checked_measure(measure: str, labels: Iterable[str]) -> str:
    measure = look_up({name: name for name in MEASURES}, measure, "measure")
    for label in labels:
        if measure == "evaluations" and not algorithm_of(label).counts_evaluations:
            raise InputError(f"{label} does not count evaluations. Choose another --measure.")
    return measure


def check_output(
    output: str | None, written: Format | None, others: Iterable[PathLike | None]
) -> None:
    """Refuse an output that cannot be written, would replace another file of the command, or is
    named as another format than the one `written`."""
    if output is None:
        return
    check_writable(output)
    if any(other is not None and _would_replace(Path(output), other) for other in others):
        raise InputError(f"{output}: this command already uses that file. Name another output.")
    if written:
        check_suffix(output, written)


def _would_replace(output: Path, other: PathLike) -> bool:
    if not output.exists():
        return output.resolve() == Path(other).resolve()
    with suppress(OSError):  # whoever reads a missing input reports it
        status = os.fstat(sys.stdin.fileno()) if other == "-" else file_on_disk(other).stat()
        return output.is_file() and os.path.samestat(output.stat(), status)
    return False


def chosen_algorithm(name: str, settings: list[str] | None) -> Algorithm:
    return choose(name, assignments(settings or []))


def checked_steps(max_steps: int | None) -> int:
    return limits.STEPS if max_steps is None else whole_number(max_steps, "--max-steps")


def checked_timeout(timeout: float | None) -> float | None:
    if timeout is not None and (math.isnan(timeout) or timeout <= 0):
        raise InputError(f'--timeout must be a positive number of seconds, not "{timeout}".')
    return timeout


def catalogue(registry: Mapping[str, type[Configurable]]) -> str:
    """Help on everything in a registry. The \\b marks keep the help's lines as they are."""
    paragraphs = []
    for key, declared in registry.items():
        lines = [f"\b\n{key}: {declared.summary()}"]
        for name, field in declared.fields().items():
            default = "auto" if field.default is None else str(field.default).lower()
            lines.append(f"  {name}={default}  {field.doc} ({allowed_values(field)})")
        paragraphs.append("\n".join(lines))
    return "\n\n".join(paragraphs)
