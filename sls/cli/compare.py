"""`flipscope compare`"""

import sys
from contextlib import closing
from typing import Annotated

import typer

from sls.cli import options
from sls.cli.progress import Jobs, progress_bar
from sls.cli.signals import exit_on_interrupt
from sls.cli.suffixes import CSV
from sls.experiments.batch import MAX_STEPS, RUNS, Batch, algorithm_of
from sls.experiments.row import MEASURES, Row
from sls.experiments.runner import rows_of
from sls.model.checks import assignments, look_up
from sls.model.errors import InputError


def compare(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="Formulas, or archives of them.")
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
        str | None, typer.Option(metavar="OUT", help="Keep each run here, and resume from it.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    sweep: Annotated[
        str | None,
        typer.Option(metavar="NAME=A,B,...", help="Try these values of a parameter."),
    ] = None,
    measure: Annotated[str, typer.Option(metavar="COST", help=", ".join(MEASURES))] = "steps",
    revisits: Annotated[bool, typer.Option("--revisits", help="Count them. Slower.")] = False,
    plugins: options.Plugins = None,
    simplify: options.Simplify = None,
    notation: options.Notation = None,
) -> None:
    """Run algorithms many times, and say which is better and how sure that is."""
    options.load_plugins(plugins)
    resume = "The same command goes on from here." if csv else "With --csv, a batch can resume."
    with exit_on_interrupt(f"Interrupted. {resume}"):
        steps, timeout = options.checked_steps(max_steps), options.checked_timeout(timeout)
        options.check_output(csv, CSV, [*files, *(plugins or [])])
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
        )
        measure = _checked_measure(measure, batch)
        for name, formula in batch.instances.items():
            options.print_warnings(name, formula.warnings)

        from sls.experiments.summary import summary  # SciPy is slow to import
        from sls.experiments.sweep import Sweep

        swept = None
        if sweep is not None:
            ((parameter, values),) = assignments([sweep]).items()
            swept = Sweep.of(batch, parameter, values.split(","))
            batch = swept.batch
        rows = _finished(batch, csv, jobs, scheduler)
        print(summary(batch, rows, measure, swept))


def _checked_measure(measure: str, batch: Batch) -> str:
    measure = look_up({name: name for name in MEASURES}, measure, "measure")
    for label in batch.algorithms:
        if measure == "evaluations" and not algorithm_of(label).counts_evaluations:
            raise InputError(f"{label} does not count evaluations. Choose another --measure.")
    return measure


def _finished(batch: Batch, csv: str | None, jobs: int | None, scheduler: str | None) -> list[Row]:
    def warn(message: str) -> None:
        print(message, file=sys.stderr)

    rows = rows_of(batch, csv=csv, jobs=jobs, scheduler=scheduler, warn=warn)
    with progress_bar() as bar, closing(rows):
        return list(bar.track(rows, len(batch), description="Runs"))
