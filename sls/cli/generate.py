"""`flipscope generate`"""

import bz2
import gzip
import lzma
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from sls import generators
from sls.cli import options
from sls.cli.signals import defer_interrupts, kill_on_interrupt
from sls.cli.suffixes import DIMACS
from sls.formats import dimacs
from sls.formats.files import atomic_write
from sls.model.checks import assignments, look_up

COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": gzip.compress,
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
}


def generate(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help=", ".join(generators.GENERATORS))],
    settings: options.Settings = None,
    seed: options.Seed = 1,
    output: Annotated[
        str | None, typer.Option("--output", "-o", metavar="FILE", help="Default: standard output.")
    ] = None,
) -> None:
    declared = look_up(generators.GENERATORS, family, "family")
    generator = declared.configured(assignments(settings or []))
    if output != "-":
        options.check_output(output, DIMACS, [])
    with kill_on_interrupt():
        text = dimacs.write(generator.generate(seed))
        if output is None or output == "-":
            print(text, end="")
            return
        data = COMPRESSORS.get(Path(output).suffix.lower(), bytes)(text.encode())
        with defer_interrupts(), atomic_write(output) as stream:
            stream.write(data)


generate.__doc__ = f"""Make a formula, as DIMACS CNF.

The families, and what --set can change:

{options.catalogue(generators.GENERATORS)}"""
