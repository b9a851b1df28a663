"""`flipscope serve`"""

import math
import os
from pathlib import Path
from typing import Annotated

import typer

from sls.cli import options
from sls.formats.files import read_bytes
from sls.model.errors import InputError

PASSWORD_VARIABLE = "FLIPSCOPE_PASSWORD"
MAX_WORKERS = 256


def serve(
    file: Annotated[
        str | None, typer.Argument(metavar="[FILE]", help="A formula or a saved run to open on.")
    ] = None,
    port: Annotated[int, typer.Option(min=1, max=65535, metavar="N")] = 5006,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="Where to listen.")] = "localhost",
    origin: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A name, address or URL that visitors will type."),
    ] = None,
    password: Annotated[
        str | None,
        typer.Option(envvar=PASSWORD_VARIABLE, metavar="TEXT", help="Ask visitors for this."),
    ] = None,
    prefix: Annotated[
        str, typer.Option(metavar="PATH", help="The path that a proxy serves the page under.")
    ] = "",
    memory: Annotated[
        float | None,
        typer.Option(
            metavar="GB", help="For all visitors' work. By default, half of the machine's."
        ),
    ] = None,
    lessons: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A folder of your own lessons.")
    ] = None,
    plugins: options.Plugins = None,
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
    notation: options.Notation = None,
    workers: Annotated[
        int,
        typer.Option(min=1, max=MAX_WORKERS, metavar="N", help="Processes: one for each core."),
    ] = 1,
) -> None:
    """Serve the page."""
    if password == "" or (password is None and PASSWORD_VARIABLE in os.environ):
        raise InputError(
            "The password is empty. Give one, or serve to everyone without --password "
            f"and {PASSWORD_VARIABLE}."
        )
    if memory is not None and not 0 < memory < math.inf:
        raise InputError(f"--memory must be a number of gigabytes above 0, not {memory:g}.")
    options.load_plugins(plugins)
    content, name = read_bytes(file) if file is not None else (None, "")
    if content is not None:  # a bad file is refused here, not in every visitor's page
        options.formula_in(content, name, notation)

    from views.shell import server

    settings = server.ServerSettings.of(name, content, lessons, memory, notation)
    server.serve(settings, host, port, origin or [], password, browser, prefix, workers)
