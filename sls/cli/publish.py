"""`flipscope publish`"""

from pathlib import Path
from typing import Annotated

import typer

from sls.cli import options
from sls.cli.progress import progress_bar
from sls.cli.signals import defer_interrupts, exit_on_interrupt
from sls.model import limits
from sls.model.errors import InputError
from sls.model.wording import counted


def publish(
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The folder of the site.")
    ],
    lessons: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A folder of your own lessons.")
    ] = None,
    plugins: options.Plugins = None,
) -> None:
    """Write the lessons as static files, for any web space or a memory stick."""
    with exit_on_interrupt("It was interrupted. Nothing was published."), progress_bar() as bar:
        task = bar.add_task("Checking the lessons", total=None)
        options.load_plugins(plugins)

        from views.exports.site import files, folder, pages
        from views.lessons import checking, syllabus

        own, faults = syllabus.read_folder(lessons) if lessons else ([], [])
        everything = syllabus.with_built_in(own)
        folder.check(output, files.page_names(everything))
        if faults := faults + [fault for lesson in own for fault in checking.faults_of(lesson)]:
            raise InputError("\n".join([*faults, "Nothing was published."]))
        stops = sum(len(lesson.stops) for lesson in everything.values())
        bar.update(task, total=stops)
        site = pages.build(
            [*everything.values()],
            on_stop=lambda lesson: bar.update(task, description=lesson.title, advance=1),
        )
    with defer_interrupts():
        folder.write(site, output)
        size = sum(map(len, site.files.values())) / limits.MEGABYTE
        amount = f"{counted(len(everything), 'lesson')}, {counted(stops, 'stop')}, {size:.1f} MB"
        print(f"Published {amount}. Open {output / files.INDEX}")
