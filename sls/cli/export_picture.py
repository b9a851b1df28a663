"""The pictures of `flipscope export`. It loads the views, so it is imported only when needed."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from sls.cli import options
from sls.cli.progress import progress_bar
from sls.cli.suffixes import GIF, Format
from sls.experiments.recorded_batch import RecordedBatch
from sls.formats.files import read_bytes
from sls.model.checks import look_up, whole_number
from sls.model.errors import InputError
from sls.run import Run, load
from views.assets.pictures import MAX_STEPS, SPEED, SPEEDS, USUAL_STEPS
from views.exports import picture_pages
from views.exports.browser import PicturePage, Size, open_browser, picture_of
from views.exports.picture_pages import Look

SIDES, SCALES = (200, 4000), (0.5, 8)  # the least and the most
MAX_PIXELS = 4096**2
THEMES = {name: name for name in ("light", "dark")}


class Request(NamedTuple):
    """The command's options, unchecked."""

    file: str
    written: Format
    view: Sequence[str] = ()
    step: int | None = None
    first: int | None = None
    last: int | None = None
    size: str | None = None
    scale: float | None = None
    theme: str = "light"
    speed: float = SPEED
    measure: str = "steps"
    target: int | None = None


def picture(request: Request, is_batch: bool) -> bytes:
    """The file's content."""
    look = Look(look_up(THEMES, request.theme, "theme"), _checked_size(request.size))
    names = [name.strip() for each in request.view for name in each.split(",")]
    making = {"format": request.written.suffixes[0][1:]}
    numbers = {"speed": _between(request.speed, SPEEDS, "--speed")}
    if request.scale is not None:
        numbers["scale"] = _between(request.scale, SCALES, "--scale")
    with open_browser() as browser, progress_bar() as bar:
        task = bar.add_task("Drawing", total=100)
        page = (_batch_page if is_batch else _run_page)(request, names, look)
        if math.prod(page.size) * (request.scale or 1) ** 2 > MAX_PIXELS:
            raise InputError("That picture is too large. Choose a smaller --size or --scale.")
        return picture_of(
            page, browser, lambda share: bar.update(task, completed=100 * share), making | numbers
        )


def _batch_page(request: Request, names: list[str], look: Look) -> PicturePage:
    recorded = RecordedBatch.parse(*read_bytes(request.file))
    measure = options.checked_measure(request.measure, recorded.batch.algorithms)
    target = options.checked_target(request.target)
    return picture_pages.of_batch(recorded, names, measure, target, look)


def _run_page(request: Request, names: list[str], look: Look) -> PicturePage:
    run, ends = load(request.file), (request.first, request.last)
    if request.written is GIF:
        return picture_pages.of_steps(run, names, *_animated(run, *ends), look)
    return picture_pages.of_step(run, names, *_in_view(run, request.step, *ends), look)


def _in_view(
    run: Run, step: int | None, first: int | None, last: int | None
) -> tuple[int, tuple[int, int]]:
    """The step on show, and the range around it."""
    first = whole_number(first or 0, "--first", run.steps)
    last = whole_number(run.steps if last is None else last, "--last", run.steps, first)
    if step is None:
        step = min(max(run.saved_step or 0, first), last)
    return whole_number(step, "--step", last, first), (first, last)


def _animated(run: Run, first: int | None, last: int | None) -> tuple[int, int]:
    """By default, some steps from where the run was saved."""
    if not run.steps:
        raise InputError("This run has no steps to animate. Choose PNG or SVG.")
    if last is None:
        last = min(
            max((run.saved_step or 0) if first is None else first, 0) + USUAL_STEPS, run.steps
        )
    first = max(last - USUAL_STEPS, 0) if first is None else first
    whole_number(last, "--last", run.steps, 1)
    whole_number(first, "--first", last - 1)
    if last - first >= MAX_STEPS:
        raise InputError(
            f"A GIF holds at most {MAX_STEPS} steps, but {first:,} to {last:,} are "
            f"{last - first + 1:,}. Export a web page to play more."
        )
    return first, last


def _checked_size(text: str | None) -> Size | None:
    if text is None:
        return None
    if not (sides := re.fullmatch(r"(\d+)[xX×](\d+)", text.strip())):
        raise InputError(f'--size must be a width and a height, such as 900x500, not "{text}".')
    least, most = SIDES
    return Size(
        *(whole_number(side, "Each side of --size", most, least) for side in sides.groups())
    )


def _between(value: float, ends: tuple[float, float], name: str) -> float:
    if not ends[0] <= value <= ends[1]:
        raise InputError(f'{name} must be a number from {ends[0]} to {ends[1]}, not "{value:g}".')
    return value
