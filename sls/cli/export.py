"""`flipscope export`"""

from pathlib import Path
from typing import Annotated

import typer

from sls.cli import options
from sls.cli.signals import defer_interrupts, kill_on_interrupt
from sls.cli.suffixes import CSV, GIF, HTML, PNG, SVG, Format, format_among
from sls.experiments.row import MEASURES
from sls.formats.files import atomic_write
from sls.model.errors import InputError
from sls.run import Run, load

OF_PICTURES = {"view", "first", "last", "size", "theme"}
OPTIONS = {  # that each format takes
    HTML: {"step"},
    SVG: {"step", "measure", "target", *OF_PICTURES},
    PNG: {"step", "measure", "target", "scale", *OF_PICTURES},
    GIF: {"scale", "speed", *OF_PICTURES},
}
ANY = set().union(*OPTIONS.values())
OF_A_RUN, OF_A_BATCH = {"step", "first", "last"}, {"measure", "target"}
HELP_ON_VIEWS = (
    "Such as circles, karnaugh or problem; for a batch, distribution or box-plots. "
    "Several stand side by side. By default, all of Explore."
)


def export(
    context: typer.Context,
    file: Annotated[str, typer.Argument(metavar="RUN", help="A saved run, or a batch's CSV.")],
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help=".html, .png, .svg or .gif")
    ],
    step: Annotated[
        int | None,
        typer.Option(metavar="N", help="The step to show. By default, where it was saved."),
    ] = None,
    view: Annotated[list[str] | None, typer.Option(metavar="NAME", help=HELP_ON_VIEWS)] = None,
    first: Annotated[
        int | None, typer.Option(metavar="STEP", help="Of a GIF, or of the steps in view.")
    ] = None,
    last: Annotated[int | None, typer.Option(metavar="STEP", help="The last of those.")] = None,
    size: Annotated[
        str | None, typer.Option(metavar="WxH", help="As on a screen, such as 900x500.")
    ] = None,
    scale: Annotated[
        float | None,
        typer.Option(
            metavar="N", help="Pixels for each of those. Default: 1, or enough for print."
        ),
    ] = None,
    theme: Annotated[str | None, typer.Option(metavar="light|dark")] = None,
    speed: Annotated[
        float | None, typer.Option(metavar="N", help="Steps a second, in a GIF.")
    ] = None,
    measure: Annotated[
        str | None, typer.Option(metavar="UNIT", help=f"Of a batch: {', '.join(MEASURES)}.")
    ] = None,
    target: Annotated[
        int | None, typer.Option(metavar="COST", help="At which a batch's run counts as solved.")
    ] = None,
) -> None:
    """Write a run as an HTML file that plays offline, or draw a run or a batch as a picture.

    Pictures need a browser, and the extra "pictures".
    """
    given = {k: v for k, v in context.params.items() if k in ANY and v not in (None, (), [])}
    written = format_among(output, [*OPTIONS])
    options.check_output(output, written, [file])
    is_batch = Path(file).suffix.lower() in CSV.suffixes
    _check_fit(set(given), written, is_batch)
    with kill_on_interrupt():
        if written is HTML:
            content = _web_page(load(file), step).encode(errors="replace")
        else:
            from sls.cli import export_picture

            request = export_picture.Request(file, written, **given)
            content = export_picture.picture(request, is_batch)
        with defer_interrupts(), atomic_write(output) as stream:
            stream.write(content)


def _check_fit(given: set[str], written: Format, is_batch: bool) -> None:
    if is_batch and written not in (PNG, SVG):
        raise InputError(f"A batch is drawn as PNG or SVG, and not as {written.name}.")
    if unfit := given - OPTIONS[written]:
        raise InputError(f"--{min(unfit)} does not apply to {written.name}.")
    if unfit := given & (OF_A_RUN if is_batch else OF_A_BATCH):
        raise InputError(f"--{min(unfit)} does not apply to {'a batch' if is_batch else 'a run'}.")


def _web_page(run: Run, step: int | None) -> str:
    from views.exports import offline_page

    return offline_page.page(run, (run.saved_step or 0) if step is None else step)
