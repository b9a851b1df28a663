"""`flipscope generate`"""

import bz2
import gzip
import lzma
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated

import typer

from sls import generators
from sls.cli import options
from sls.cli.signals import defer_interrupts, kill_on_interrupt
from sls.cli.suffixes import DIMACS
from sls.formats import dimacs, graphs
from sls.formats.files import atomic_write, read_bytes, text_of
from sls.generators.colouring import Colouring, colouring_of
from sls.generators.recipes import Recipe
from sls.model.checks import assignments
from sls.model.errors import InputError
from sls.model.formula import Formula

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
    graph: Annotated[
        str | None,
        typer.Option(metavar="FILE", help='For colouring: your own graph, in DIMACS ("p edge").'),
    ] = None,
) -> None:
    recipe = Recipe.parse(family)
    values = recipe.settings | assignments(settings or [])
    generator = recipe.generator.configured(values)
    seed = seed if recipe.seed is None else recipe.seed
    if output != "-":
        options.check_output(output, DIMACS, [graph])
    with kill_on_interrupt():
        formula = generator.generate(seed) if graph is None else _coloured(graph, generator, values)
        text = dimacs.write(formula)
        if output is None or output == "-":
            print(text, end="")
            return
        data = COMPRESSORS.get(Path(output).suffix.lower(), bytes)(text.encode())
        with defer_interrupts(), atomic_write(output) as stream:
            stream.write(data)


def _coloured(path: str, generator: generators.Generator, settings: Iterable[str]) -> Formula:
    if not isinstance(generator, Colouring):
        raise InputError(f"--graph is for the family colouring, not {generator.key}.")
    if unused := [name for name in settings if name != "colours"]:
        raise InputError(f"With --graph, set only colours: {unused[0]} is for a random graph.")
    data, name = read_bytes(path)
    formula = colouring_of(graphs.parse(text_of(data, name), name), generator.colours, path)
    options.print_warnings(name, formula.warnings)
    return formula


generate.__doc__ = f"""Make a formula, as DIMACS CNF.

FAMILY may carry settings, as in queens:size=10. The families, and what --set can change:

{options.catalogue(generators.GENERATORS)}"""
