"""`flipscope export`"""

from typing import Annotated

import typer

from sls.cli.options import check_output
from sls.cli.signals import defer_interrupts, kill_on_interrupt
from sls.cli.suffixes import HTML
from sls.formats.files import write_text
from sls.run import load


def export(
    run: Annotated[str, typer.Argument(metavar="RUN", help="A saved run.")],
    output: Annotated[str, typer.Option("--output", "-o", metavar="FILE.html")],
    step: Annotated[
        int | None,
        typer.Option(metavar="N", help="The step to open at. By default, where it was saved."),
    ] = None,
) -> None:
    """Write up to a thousand steps of a run as one HTML file that plays offline."""
    check_output(output, HTML, [run])
    with kill_on_interrupt():
        opened = load(run)

        from views.exports import offline_page

        page = offline_page.page(opened, (opened.saved_step or 0) if step is None else step)
        with defer_interrupts():
            write_text(output, page)
