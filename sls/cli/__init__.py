"""The `flipscope` command. Each subcommand is one file, and imports what is slow only when run."""

import atexit
import gc
import io
import os
import sys
from pathlib import Path

import typer

from sls.cli import (
    check,
    compare,
    diagnose,
    export,
    generate,
    info,
    publish,
    reproduce,
    serve,
    solve,
)
from sls.cli.compile import compile_
from sls.cli.map import map_
from sls.cli.wildcards import expanded
from sls.formats.files import STDIN
from sls.formats.notations import Ambiguous
from sls.formats.unencoded import UnencodedGraph
from sls.model.errors import InputError

app = typer.Typer(
    help="Watch, question and compare local search for SAT.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    serve.serve,
    info.info,
    solve.solve,
    diagnose.diagnose,
    check.check,
    compare.compare,
    reproduce.reproduce,
    generate.generate,
    export.export,
    publish.publish,
):
    app.command()(command)
app.command("map")(map_)
app.command("compile")(compile_)

BAD_INPUT, USAGE_ERROR = 1, 2


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input is one message on standard error, and exit code 1."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # a console or pipe may lack ¬ and ∨
        sys.stdout.reconfigure(errors="backslashreplace")
    atexit.register(gc.freeze)  # or a last search for garbage delays the exit
    if arguments is None and sys.platform == "win32":
        arguments = list(expanded(sys.argv[1:]))
    try:
        app(arguments, prog_name="flipscope")
    except Ambiguous as error:
        print(error, "Give it as --notation.", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except UnencodedGraph as error:
        print(error.at(_path_among(arguments or sys.argv[1:], error.name)), file=sys.stderr)
        sys.exit(BAD_INPUT)
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
    except MemoryError:
        print("This needs more memory than the machine will give.", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except OSError as error:
        print(f"{error.filename or 'The output'}: {error.strerror}.", file=sys.stderr)
        os._exit(BAD_INPUT)  # flushing at exit would only fail again
    except SystemExit as stop:
        sys.exit(BAD_INPUT if stop.code == USAGE_ERROR else stop.code)


def _path_among(arguments: list[str], name: str) -> str:
    """The argument that gave the file of this name."""
    if name == STDIN:
        return "-"
    return next((each for each in arguments if Path(each).name == name), name)
