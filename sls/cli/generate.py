"""`flipscope generate`"""

from typing import Annotated

import typer

from sls import generators
from sls.cli import options
from sls.cli.signals import kill_on_interrupt
from sls.formats import dimacs
from sls.formats.files import write_text
from sls.model.checks import assignments, look_up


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
        options.check_output(output, [])
    with kill_on_interrupt():
        text = dimacs.write(generator.generate(seed))
    if output in (None, "-"):
        print(text, end="")
    else:
        write_text(output, text)


generate.__doc__ = f"""Make a formula, as DIMACS CNF.

The families, and what --set can change:

{options.catalogue(generators.GENERATORS)}"""
