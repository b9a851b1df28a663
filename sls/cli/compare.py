"""`flipscope compare`"""

import sys
from contextlib import closing
from typing import Annotated

import typer

from sls.cli import options
from sls.cli.progress import Jobs, progress_bar
from sls.cli.signals import defer_interrupts, exit_on_interrupt
from sls.cli.suffixes import CSV, HTML
from sls.experiments.batch import MAX_STEPS, RUNS, Batch
from sls.experiments.fresh_formulas import CONFLICTS
from sls.experiments.row import MEASURES, Row
from sls.experiments.runner import rows_of
from sls.experiments.summary import counting_note, summary
from sls.experiments.sweep import Sweep, parsed_sweep, swept
from sls.experiments.transition import Transition
from sls.formats.files import write_text
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.model.softening import softening_in


def compare(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE...",
            help="Formulas, folders, archives, or recipes such as random:variables=50.",
        ),
    ],
    algorithms: Annotated[
        list[str],
        typer.Option(
            "--algorithm",
            "-a",
            metavar="NAME",
            help="Once for each. It may carry settings: gsat:walk=0.5,restart=0.",
        ),
    ],
    runs: Annotated[int, typer.Option(metavar="N", help="Per file and algorithm.")] = RUNS,
    seed: Annotated[int, typer.Option(metavar="N", help="Of the first run.")] = 1,
    max_steps: Annotated[int, typer.Option(metavar="N", help="Each run's cutoff.")] = MAX_STEPS,
    timeout: Annotated[float | None, typer.Option(metavar="S", help="Seconds a run.")] = None,
    csv: Annotated[
        str | None, typer.Option(metavar="OUT", help="Keep each run here, to resume or to export.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    sweep: Annotated[
        str | None,
        typer.Option(
            metavar="NAME=A,B,...",
            help="Try these values of a parameter.",
        ),
    ] = None,
    measure: Annotated[str, typer.Option(metavar="UNIT", help=", ".join(MEASURES))] = "steps",
    revisits: Annotated[bool, typer.Option("--revisits", help="Count them. Slower.")] = False,
    conflicts: Annotated[
        int, typer.Option(metavar="N", help="The complete solver's budget for a recipe's formula.")
    ] = CONFLICTS,
    output: Annotated[
        str | None,
        typer.Option(
            "--output", "-o", metavar="FILE.html", help="Draw costs, or a recipe's sweep."
        ),
    ] = None,
    plugins: options.Plugins = None,
    simplify: options.Simplify = None,
    notation: options.Notation = None,
    soft: options.Soft = None,
    target: options.Target = None,
) -> None:
    """Run algorithms many times, and say which is better and how sure that is."""
    options.load_plugins(plugins)
    resume = "The same command goes on from here." if csv else "With --csv, a batch can resume."
    with exit_on_interrupt(f"Interrupted. {resume}"):
        steps, timeout = options.checked_steps(max_steps), options.checked_timeout(timeout)
        options.check_output(csv, CSV, [*files, *(plugins or [])])
        options.check_output(output, HTML, [csv, *files, *(plugins or [])])
        batch = Batch.of(
            files,
            algorithms,
            runs,
            seed,
            steps,
            timeout,
            revisits,
            simplify or "none",
            notation=notation,
            conflicts=conflicts,
            soft=softening_in(soft or []),
            target=options.checked_target(target),
        )
        measure = options.checked_measure(measure, batch.algorithms)
        for name, formula in batch.instances.items():
            options.print_warnings(name, formula.warnings if isinstance(formula, Formula) else [])
        batch, tuning = (batch, None) if sweep is None else swept(batch, *parsed_sweep(sweep))
        if output and not (batch.swept or batch.soft):
            raise InputError(
                "--output draws the sweep of a recipe, such as random --sweep ratio=3,4,5, "
                "or the costs of formulas with soft clauses."
            )
        batch = batch.with_optima()
        rows = _finished(batch, csv, jobs, scheduler)
        print(summary(batch, rows, measure, tuning))
        if output:
            _draw(batch, tuning, rows, measure, output)


def _draw(batch: Batch, sweep: Sweep | None, rows: list[Row], measure: str, output: str) -> None:
    from views.exports import batch_pages

    if batch.swept:
        transition = Transition.of(batch, rows, measure)
        page = batch_pages.of_transition(transition, counting_note(batch))
    else:
        page = batch_pages.of_costs(batch, sweep, rows, measure)
    with defer_interrupts():
        write_text(output, page)


def _finished(batch: Batch, csv: str | None, jobs: int | None, scheduler: str | None) -> list[Row]:
    def warn(message: str) -> None:
        print(message, file=sys.stderr)

    rows = rows_of(batch, csv=csv, jobs=jobs, scheduler=scheduler, warn=warn)
    with progress_bar() as bar, closing(rows):
        return list(bar.track(rows, len(batch), description="Runs"))
