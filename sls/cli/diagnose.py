"""`flipscope diagnose`"""

import json
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Annotated, TypeVar

import typer

from sls import limits
from sls.cli import options
from sls.cli.progress import progress_bar
from sls.cli.signals import INTERRUPTED, advance_until_interrupted, ending_at_interrupt
from sls.declared import assignments, whole_number
from sls.diagnosis import Diagnosis, Job, remedies, truth
from sls.diagnosis.findings import Finding
from sls.errors import InputError
from sls.formats import dimacs, saved
from sls.formats.files import read_bytes
from sls.formats.foreign import read_trace
from sls.formats.trace_csv import save_csv
from sls.formula import Formula
from sls.run import Run
from sls.wording import counted

FEWEST_STEPS, STEPS_PER_VARIABLE, MOST_STEPS = 100_000, 100, 10_000_000
Result = TypeVar("Result")


def diagnose(
    file: Annotated[
        str, typer.Argument(metavar="FILE|RUN", help="A DIMACS CNF file or a saved run.")
    ],
    algorithm: Annotated[
        str | None, typer.Option("--algorithm", "-a", metavar="NAME", help="Default: paws.")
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
        int, typer.Option(metavar="S", help="Seconds for ground truth, and for remedies. 0: skip.")
    ] = int(truth.SECONDS),
    plugins: options.Plugins = None,
    as_json: options.Json = False,
) -> None:
    """Say why a run stagnates, check that with a complete solver, and test some remedies.

    A formula is searched first: without --max-steps, for 100 steps a variable, but at least
    100,000 and at most 10 million. A saved run or a --trace is judged as it is, unless solve's
    options ask to go on from its last step.
    """
    options.load_plugins(plugins)
    budget, timeout = whole_number(budget, "--budget"), options.checked_timeout(timeout)
    if run_number is not None and trace is None:
        raise InputError("--run picks a run of a trace, so it needs --trace.")
    steps = None if max_steps is None else options.checked_steps(max_steps)
    inputs = [trace, *(plugins or [])]
    options.check_output(csv, [file, save, *inputs])

    def prepare(job: Job) -> tuple[Run, bool]:
        """The run, and whether it is to search."""
        job.report(0, "Preparing")
        data, name = read_bytes(file, limits.RUN_BYTES)
        continues_file = saved.is_saved_run(data) and trace is None
        options.check_output(save, inputs if continues_file else [file, *inputs])
        opened = _opened(data, name, trace, run_number)
        if isinstance(opened, Formula):
            chosen = options.chosen_algorithm(algorithm or "paws", settings)
            return Run(opened, chosen, 1 if seed is None else seed), True
        if algorithm or settings or seed is not None:
            chosen = opened.algorithm_for_fork(algorithm, assignments(settings or []))
            return opened.fork(None, chosen, seed), True
        return opened, steps is not None or timeout is not None

    def examine(job: Job) -> Diagnosis:
        job.report(0, "Diagnosing")
        diagnosis = run.diagnose(first, last)
        if csv:
            save_csv(run.trace, csv, diagnosis.first, diagnosis.last)
        return diagnosis

    with ending_at_interrupt("Interrupted."):
        run, searches = _in_background(prepare)
        if searches:
            _search(run, steps, timeout)
        if save:
            run.save(save)
        diagnosis = _in_background(examine)
        try:
            if run.stopped == INTERRUPTED:
                raise KeyboardInterrupt  # it was held back until there was a verdict to print
            if budget:
                _in_background(lambda job: diagnosis.find_truth(budget, job))
                _in_background(lambda job: diagnosis.try_remedies(seconds=budget, job=job))
        finally:  # what was found before Ctrl-C is still worth having
            lines = [*_finding_lines(diagnosis), *_remedy_lines(diagnosis)]
            print(json.dumps(diagnosis.summary()) if as_json else "\n".join(lines))


def _opened(data: bytes, name: str, trace: str | None, run_number: int | None) -> Run | Formula:
    if saved.is_saved_run(data):
        run = saved.parse(data, name)
        return run if trace is None else read_trace(run.formula, trace, run_number)
    limits.check(len(data), limits.FILE_BYTES, "bytes", name)
    formula = dimacs.parse(data, name)
    options.print_warnings(formula)
    return formula if trace is None else read_trace(formula, trace, run_number)


def _search(run: Run, steps: int | None, timeout: float | None) -> None:
    usual = min(max(STEPS_PER_VARIABLE * run.formula.variables, FEWEST_STEPS), MOST_STEPS)
    with progress_bar() as bar:
        bar.add_task("Searching", total=100)
        advance_until_interrupted(run, usual if steps is None else steps, timeout)


def _in_background(work: Callable[[Job], Result]) -> Result:
    """This thread only waits, so Ctrl-C is heard even while the other one compiles."""
    with progress_bar() as bar:
        task = bar.add_task("", total=100)
        job = Job(lambda share, doing: bar.update(task, completed=100 * share, description=doing))
        pool = ThreadPoolExecutor(1)
        try:
            return pool.submit(work, job).result()
        finally:
            job.cancel()
            pool.shutdown(wait=False)


def _finding_lines(diagnosis: Diagnosis) -> Iterator[str]:
    run = diagnosis.run
    title = run.trace.leg_at(diagnosis.last).title
    yield f"{title} on {run.formula.name}, steps {diagnosis.first:,} to {diagnosis.last:,}"
    for place, finding in enumerate(diagnosis.findings):
        yield from _lines_of(finding, "Also" if place else "Verdict")
    if diagnosis.truth_so_far:
        yield "\nGround truth"
        yield from (f"  {sentence}" for sentence in diagnosis.truth_so_far.sentences)


def _lines_of(finding: Finding, heading: str) -> Iterator[str]:
    yield f"\n{heading}: {finding.verdict}\n{finding.sentence}"
    for evidence in finding.evidence:
        first, last = evidence.first_step, evidence.last_step
        yield f"  {evidence.text}" + (f" [steps {first:,} to {last:,}]" if first < last else "")


def _remedy_lines(diagnosis: Diagnosis) -> Iterator[str]:
    if tried := diagnosis.remedies_so_far:
        budget = counted(tried[0].budget, "step")
        yield f"\nRemedies, each given up to {budget} from step {diagnosis.last:,}"
        yield remedies.comparison(tried)
        for remedy in tried:
            _, unsat, steps = remedy.rank
            means = f"mean best unsat {unsat:.1f}, mean steps {steps:,.0f}"
            yield f"  {remedy.title:20} solved {remedy.score:>8}, {means}"
