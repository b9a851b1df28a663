"""`flipscope solve`"""

import json
import time
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from sls.algorithms import ALGORITHMS, default_for
from sls.cli import options
from sls.cli.assignment_text import assignment_lines, best_line, literal_lines
from sls.cli.signals import hold_interrupts, kill_on_interrupt, unless_interrupted
from sls.cli.suffixes import SAVED_RUN
from sls.formats import weighted_cnf
from sls.formats.files import read_bytes
from sls.run import Run
from sls.runs.simplification import LEVELS, SimplifiedFormula

EXIT_CODES = {"optimum": 30, "satisfiable": 10, "unsatisfiable": 20, "unknown": 0}
VERIFYING_SHARE = 0.1  # of the time


def solve(
    file: options.File,
    algorithm: options.AlgorithmName = None,
    seed: options.Seed = 1,
    max_steps: options.MaxSteps = None,
    timeout: options.Timeout = None,
    settings: options.Settings = None,
    save: Annotated[str | None, typer.Option(metavar="RUN", help="Save the run here.")] = None,
    plugins: options.Plugins = None,
    as_json: options.Json = False,
    simplify: options.Simplify = None,
    notation: options.Notation = None,
    soft: options.Soft = None,
    target: options.Target = None,
) -> None:
    options.load_plugins(plugins)
    chosen = options.chosen_algorithm(algorithm, settings) if algorithm is not None else None
    steps, timeout = options.checked_steps(max_steps), options.checked_timeout(timeout)
    target = options.checked_target(target)
    options.check_output(save, SAVED_RUN, [file, *(plugins or [])])
    with kill_on_interrupt():
        formula = options.softened(options.formula_in(*read_bytes(file), notation), soft)
        chosen = chosen or options.chosen_algorithm(default_for(formula), settings)
        run = Run(formula, chosen, seed, record=save is not None, simplify=simplify or "none")
    is_maxsat = formula.objective.has_soft or formula.notation == weighted_cnf.NOTATION
    with hold_interrupts(run):
        costs = CostLines(run, is_shown=is_maxsat and not as_json)
        costs.print_if_due()
        run.advance(steps, timeout=timeout, target=target, _watch=costs.print_if_due)
        costs.print()
        status = "optimum" if is_maxsat and run.has_reached() else run.status
        try:  # first, since counting a long trace's local minima takes a while
            if save is not None:
                run.save(save)
        finally:
            events = unless_interrupted(lambda: run.event_counts) or run.operation_counts
            if as_json:
                lines = [json.dumps(_summary(run, status, events))]
            else:
                lines = [*_comments(run, events), *_answer(run, status, is_maxsat)]
            print("\n".join(lines), flush=True)
    raise typer.Exit(EXIT_CODES[status])


solve.__doc__ = f"""Search for a solution. Exits 10 if satisfiable, 20 if unsatisfiable, else 0.

With soft clauses it searches for the lowest cost until it is stopped, and exits 30 if that is
proved to be the optimum. The algorithm is paws, or with soft clauses spb, unless you name one.
Of a saved run it takes the formula alone.

The algorithms, and what --set can change:

{options.catalogue(ALGORITHMS)}"""


class CostLines:
    """The "o" lines. A cost is first verified against the whole formula, which takes a while."""

    def __init__(self, run: Run, is_shown: bool) -> None:
        self._run, self._is_shown = run, is_shown
        self._printed: int | None = None
        self._due = 0.0

    def print(self) -> None:
        if self._is_shown and self._run.best_cost != self._printed:
            self._printed = self._run.best_cost
            print("o", self._printed, flush=True)

    def print_if_due(self, *_: object) -> None:
        if (began := time.monotonic()) >= self._due:
            self.print()
            self._due = began + (time.monotonic() - began) / VERIFYING_SHARE


def _summary(run: Run, status: str, events: dict[str, int]) -> dict[str, Any]:
    summary = {
        "status": status,
        "steps": run.steps,
        "flips": run.flips,
        "best_unsat": run.best_unsat,
        "seconds": run.seconds,
        "events": events,
        "assignment": None if run.best_cost is None else run.best_assignment,
        "best_assignment": run.best_assignment,
        "best_cost": run.best_cost,
        "stopped": run.stopped,
    }
    return summary if run.evaluations is None else summary | {"evaluations": run.evaluations}


def _comments(run: Run, events: dict[str, int]) -> Iterator[str]:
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
    yield f"c {best_line(run)}"
    for kind, count in events.items():
        yield f"c {kind}: {count:,}"
    if run.stopped:
        yield f"c {run.stopped}"
    yield from (f"c {line}".rstrip() for line in assignment_lines(formula, run.best_assignment))


def _answer(run: Run, status: str, is_maxsat: bool) -> Iterator[str]:
    """In the lines of the SAT Competition, or of the MaxSAT Evaluation."""
    yield "s OPTIMUM FOUND" if status == "optimum" else f"s {status.upper()}"
    if run.best_cost is None:
        return
    if is_maxsat:
        yield "v " + "".join("01"[literal > 0] for literal in run.best_assignment)
    else:
        yield from (f"v {line}" for line in literal_lines(run.best_assignment))
