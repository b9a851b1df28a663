"""`flipscope solve`"""

import json
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from sls.algorithms import ALGORITHMS
from sls.cli import options
from sls.cli.assignment_text import assignment_lines, literal_lines
from sls.cli.signals import hold_interrupts, kill_on_interrupt, unless_interrupted
from sls.cli.suffixes import SAVED_RUN
from sls.formats.files import read_bytes
from sls.run import Run
from sls.runs.simplification import LEVELS, SimplifiedFormula

EXIT_CODES = {"satisfiable": 10, "unsatisfiable": 20, "unknown": 0}


def solve(
    file: options.File,
    algorithm: options.AlgorithmName = "paws",
    seed: options.Seed = 1,
    max_steps: options.MaxSteps = None,
    timeout: options.Timeout = None,
    settings: options.Settings = None,
    save: Annotated[str | None, typer.Option(metavar="RUN", help="Save the run here.")] = None,
    plugins: options.Plugins = None,
    as_json: options.Json = False,
    simplify: options.Simplify = None,
    notation: options.Notation = None,
) -> None:
    options.load_plugins(plugins)
    chosen = options.chosen_algorithm(algorithm, settings)
    steps, timeout = options.checked_steps(max_steps), options.checked_timeout(timeout)
    options.check_output(save, SAVED_RUN, [file, *(plugins or [])])
    with kill_on_interrupt():
        formula = options.formula_in(*read_bytes(file), notation)
        run = Run(formula, chosen, seed, record=save is not None, simplify=simplify or "none")
    with hold_interrupts(run):
        run.advance(steps, timeout=timeout)
        try:  # first, since counting a long trace's local minima takes a while
            if save is not None:
                run.save(save)
        finally:
            events = unless_interrupted(lambda: run.event_counts) or run.operation_counts
            lines = [json.dumps(_summary(run, events))] if as_json else _report(run, events)
            print("\n".join(lines), flush=True)
    raise typer.Exit(EXIT_CODES[run.status])


solve.__doc__ = f"""Search for a solution. Exits 10 if satisfiable, 20 if unsatisfiable, else 0.

Of a saved run it takes the formula alone.

The algorithms, and what --set can change:

{options.catalogue(ALGORITHMS)}"""


def _summary(run: Run, events: dict[str, int]) -> dict[str, Any]:
    summary = {
        "status": run.status,
        "steps": run.steps,
        "flips": run.flips,
        "best_unsat": run.best_unsat,
        "seconds": run.seconds,
        "events": events,
        "assignment": run.assignment if run.status == "satisfiable" else None,
        "best_assignment": run.best_assignment,
        "stopped": run.stopped,
    }
    return summary if run.evaluations is None else summary | {"evaluations": run.evaluations}


def _report(run: Run, events: dict[str, int]) -> Iterator[str]:
    """In the lines of the SAT Competition."""
    assert run.algorithm is not None
    formula = run.formula.original
    settings = "".join(f", {name}={value}" for name, value in run.algorithm.changed().items())
    yield f"c {formula.variables:,} variables, {formula.clause_count:,} clauses"
    if isinstance(run.formula, SimplifiedFormula):
        yield f"c {LEVELS[run.simplify]} {run.formula.summary}"
    yield f"c {run.algorithm.key}, seed {run.seed}{settings}"
    yield f"c {run.steps:,} steps, {run.flips:,} flips, {run.seconds:.3f} seconds"
    if run.evaluations is not None:
        yield f"c {run.evaluations:,} evaluations"
    yield f"c fewest false clauses: {run.best_unsat:,}"
    for kind, count in events.items():
        yield f"c {kind}: {count:,}"
    if run.stopped:
        yield f"c {run.stopped}"
    yield from (f"c {line}".rstrip() for line in assignment_lines(formula, run.best_assignment))
    yield f"s {run.status.upper()}"
    if run.status == "satisfiable":
        yield from (f"v {line}" for line in literal_lines(run.assignment))
