"""`flipscope diagnose`"""

import json
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Annotated, TypeVar

import typer

from sls.algorithms import default_for
from sls.cli import options
from sls.cli.diagnosis_text import lines_of
from sls.cli.progress import Jobs, progress_bar
from sls.cli.signals import defer_interrupts, exit_on_interrupt, hold_interrupts
from sls.cli.suffixes import CSV, SAVED_RUN
from sls.diagnosis import Diagnosis, Job
from sls.diagnosis.diagnosis import SECONDS, checked_range
from sls.diagnosis.remedies import soft_options
from sls.experiments.threads import MAX_THREADS
from sls.formats import archives
from sls.formats.files import read_bytes
from sls.formats.trace_csv import save_csv
from sls.model import limits
from sls.model.checks import assignments, whole_number
from sls.model.errors import InputError
from sls.model.formula import Formula
from sls.run import Run, parse_run, read_trace
from sls.runs.simplification import simplified

MIN_STEPS, STEPS_PER_VARIABLE, MAX_STEPS = 100_000, 100, 10_000_000
Result = TypeVar("Result")


def diagnose(
    file: Annotated[str, typer.Argument(metavar="FILE|RUN", help="A formula or a saved run.")],
    algorithm: Annotated[
        str | None,
        typer.Option(
            "--algorithm", "-a", metavar="NAME", help="Default: paws, or spb with soft clauses."
        ),
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="Default: 1.")] = None,
    max_steps: options.MaxSteps = None,
    timeout: options.Timeout = None,
    settings: options.Settings = None,
    save: Annotated[str | None, typer.Option(metavar="RUN", help="Save the run here.")] = None,
    trace: Annotated[
        str | None,
        typer.Option("--trace", metavar="TRACE", help="A UBCSAT state report or a flip log."),
    ] = None,
    run_number: Annotated[
        int | None, typer.Option("--run", metavar="N", help="Which run of the trace.")
    ] = None,
    first: Annotated[int, typer.Option(metavar="STEP", help="Judge from this step on.")] = 0,
    last: Annotated[int | None, typer.Option(metavar="STEP", help="Judge up to this step.")] = None,
    csv: Annotated[str | None, typer.Option(metavar="OUT", help="Write those steps here.")] = None,
    budget: Annotated[
        int, typer.Option(metavar="S", help="Seconds for the trials. 0 skips them.")
    ] = int(SECONDS),
    plugins: options.Plugins = None,
    as_json: options.Json = False,
    simplify: options.Simplify = None,
    jobs: Jobs = None,
    notation: options.Notation = None,
    soft: options.Soft = None,
    target: options.Target = None,
) -> None:
    """Say why a run stagnates, by finding the smallest change that cures it.

    A formula is searched first: without --max-steps, for 100 steps a variable, but at least
    100,000 and at most 10 million. A saved run or a --trace is judged as it is, unless solve's
    options ask to go on from its last step.

    With soft clauses it says whether the run is never feasible, is already optimal, or could find
    a better cost, and where its cost comes from.
    """
    options.load_plugins(plugins)
    budget, timeout = whole_number(budget, "--budget"), options.checked_timeout(timeout)
    jobs = None if jobs is None else whole_number(jobs, "--jobs", MAX_THREADS, 1)
    if run_number is not None and trace is None:
        raise InputError("--run picks a run of a trace, so it needs --trace.")
    steps = None if max_steps is None else options.checked_steps(max_steps)
    target = options.checked_target(target)
    inputs = [trace, *(plugins or [])]
    options.check_output(csv, CSV, [file, save, *inputs])

    def prepare(job: Job) -> tuple[Run, bool]:
        """The run, and whether it is to search."""
        job.report(0, "Preparing")
        data, name = read_bytes(file, limits.RUN_BYTES)
        continues_file = archives.is_saved_run(data) and trace is None
        options.check_output(save, SAVED_RUN, inputs if continues_file else [file, *inputs])
        opened = _opened(data, name, notation, soft, trace, run_number)
        if isinstance(opened, Formula):
            chosen = options.chosen_algorithm(algorithm or default_for(opened), settings)
            formula = simplified(opened, simplify or "none", job)
            return Run(formula, chosen, 1 if seed is None else seed), True
        opened.check_simplify(simplify or opened.simplify)
        if algorithm or settings or seed is not None:
            chosen = opened.algorithm_for_fork(algorithm, assignments(settings or []))
            return opened.fork(None, chosen, seed), True
        return opened, steps is not None or timeout is not None

    def examine(job: Job) -> Diagnosis:
        job.report(0, "Diagnosing")
        return run.diagnose(first, last, target=target)

    with exit_on_interrupt("Interrupted."):
        run, searches = _in_background(prepare)
        with hold_interrupts(run) as interrupts:
            if searches:
                _search(run, steps, timeout, target)
            if save:
                run.save(save)
            if csv:
                save_csv(run.trace, csv, *checked_range(run, first, last))
        diagnosis = _in_background(examine)
        if budget and diagnosis.needs_remedy and sys.stderr.isatty():
            print(f"{diagnosis.sentence} Looking for the cause.", file=sys.stderr)
        try:
            if interrupts:
                raise KeyboardInterrupt  # it was held back until there was a verdict to print
            if budget:
                _in_background(lambda job: diagnosis.find_cause(budget, job, cores=jobs))
        finally:  # what was found before Ctrl-C is still worth having
            source = [file, *(word for plugin in plugins or [] for word in ("--plugin", plugin))]
            source += ["--notation", notation] if notation else []
            source += soft_options(run.formula.original.softening)
            with defer_interrupts():
                text = "\n".join(lines_of(diagnosis, source))
                print(json.dumps(diagnosis.summary(source)) if as_json else text)


def _opened(
    data: bytes,
    name: str,
    notation: str | None,
    soft: list[str] | None,
    trace: str | None,
    run_number: int | None,
) -> Run | Formula:
    if archives.is_saved_run(data) and trace is None:
        if soft:
            raise InputError(
                f"{name}: a saved run's steps hold only for its own formula. "
                "Give --soft with the formula's file, or to flipscope solve."
            )
        return parse_run(data, name)
    formula = options.softened(options.formula_in(data, name, notation), soft)
    if trace is None:
        return formula
    run = read_trace(formula, trace, run_number)
    options.print_warnings(trace, run.warnings)
    return run


def _search(run: Run, steps: int | None, timeout: float | None, target: int | None) -> None:
    usual = min(max(STEPS_PER_VARIABLE * run.formula.variables, MIN_STEPS), MAX_STEPS)
    with progress_bar() as bar:
        bar.add_task("Searching", total=100)
        run.advance(usual if steps is None else steps, timeout=timeout, target=target)


def _in_background(work: Callable[[Job], Result]) -> Result:
    """This thread only waits, so Ctrl-C is handled even while the other one compiles."""
    with progress_bar() as bar:
        task = bar.add_task("", total=100)
        job = Job(lambda share, doing: bar.update(task, completed=100 * share, description=doing))
        pool = ThreadPoolExecutor(1)
        try:
            return pool.submit(work, job).result()
        finally:
            job.cancel()
            pool.shutdown(wait=False)
