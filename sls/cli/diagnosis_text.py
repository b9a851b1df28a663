"""A diagnosis for the terminal: the cause, the cure, the symptom, and then the grounds."""

import shlex
from collections.abc import Iterable, Iterator, Sequence
from textwrap import wrap

from sls.diagnosis import Cause, Diagnosis
from sls.diagnosis.constraints import NO_CURE, Constraints
from sls.diagnosis.cost_breakdown import CostBreakdown
from sls.diagnosis.findings import Finding
from sls.diagnosis.remedies import Remedy, soft_options
from sls.model.wording import shortened
from sls.runs.simplification import LEVELS

WIDTH = 96
MAX_LINES, MAX_NAMES = 30, 40  # of a conflict, and of one family in it


def lines_of(diagnosis: Diagnosis, source: Sequence[str]) -> Iterator[str]:
    run, first, last = diagnosis.run, diagnosis.first, diagnosis.last
    formula = run.formula.name + f" after {LEVELS[run.simplify]}" * (run.simplify != "none")
    yield f"{run.trace.leg_at(last).title} on {formula}, steps {first:,} to {last:,}"
    if cause := diagnosis.cause_so_far:
        yield from _cause_lines(cause, source)
    constraints = diagnosis.constraints_so_far
    yield from _section("Conflict", _conflict_lines(constraints))
    yield from _section("The best that can be done", _softening_lines(constraints, source))
    if costs := diagnosis.costs:
        yield from _section("Where the cost comes from", _cost_lines(costs))
    yield from _section("Leaving out each family of constraints", _left_out_lines(constraints))
    for place, finding in enumerate(diagnosis.findings):
        yield from _finding_lines(finding, "Also" if place else "Symptom")
    yield from _section("Changes tried, from fresh starts", _tried_lines(diagnosis.tried_so_far))
    not_tried = "; ".join(cause.not_tried if cause else [])
    yield from _section("Not tried to the end", _wrapped(not_tried))
    yield from _section("Settings, in short trials", _tuning_lines(diagnosis))
    if not diagnosis.is_solved and (blame := diagnosis.blame).sentences:
        yield from _section("What stays false", [*blame.sentences, blame.method])
    if truth := diagnosis.truth_so_far:
        yield from _section("Ground truth, for context", truth.sentences)


def _section(heading: str, lines: Iterable[str]) -> list[str]:
    indented = [f"  {line}" for line in lines]
    return [f"\n{heading}", *indented] if indented else []


def _cause_lines(cause: Cause, source: Sequence[str]) -> Iterator[str]:
    yield f"\nCause: {cause.name}\n{cause.sentence}"
    for cure in cause.offers:
        yield f"  {cure.command(source)}"


def _conflict_lines(constraints: Constraints) -> Iterator[str]:
    lines, is_by_clause = constraints.conflict_lines, not constraints.blame.run.formula.grouping
    yield from _wrapped(constraints.conflict_sentence)
    for heading, names in lines[:MAX_LINES]:
        if is_by_clause:
            yield f"  {heading}: {names[0]}"
        else:
            yield from (f"  {name}" for name in _first([*map(shortened, names)], MAX_NAMES))
    if lines[MAX_LINES:]:
        rest = sum(len(line.names) for line in lines[MAX_LINES:])
        yield f"  and {rest:,} more, which --json lists"
    yield from _wrapped(constraints.give_up_sentence)
    yield from _wrapped(constraints.conflict_method)


def _softening_lines(constraints: Constraints, source: Sequence[str]) -> Iterator[str]:
    if softenings := constraints.softenings:
        yield "Make one of these soft, and search for the lowest cost:"
    for costs in softenings:
        words = ["flipscope", "solve", *source, *soft_options(costs), "--max-steps", "1000000"]
        yield f"  {shlex.join(words)}"


def _cost_lines(costs: CostBreakdown) -> Iterator[str]:
    yield from _wrapped(" ".join(costs.sentences))
    table = []
    for heading, rows in costs.tables.items():
        table.append([heading, *costs.columns])
        table += [[f"  {shortened(row.name)}", *row.texts] for row in rows]
    first, *widths = [max(map(len, column)) for column in zip(*table, strict=True)] or [0]
    for name, *numbers in table:
        yield "  ".join([name.ljust(first), *map(str.rjust, numbers, widths)])
    yield from _wrapped(costs.method)


def _first(names: list[str], most: int) -> list[str]:
    return names if len(names) <= most else [*names[:most], f"and {len(names) - most:,} more"]


def _left_out_lines(constraints: Constraints) -> Iterator[str]:
    if constraints.left_out:
        yield from _wrapped(f"{constraints.culprit_sentence} {NO_CURE}")
        yield from (f"  {line}" for line in _tried_lines(constraints.left_out.tried))


def _wrapped(text: str) -> list[str]:
    return wrap(text, WIDTH, break_on_hyphens=False, break_long_words=False)


def _finding_lines(finding: Finding, heading: str) -> Iterator[str]:
    yield f"\n{heading}: {finding.title}\n{finding.sentence}"
    for evidence in finding.evidence:
        first, last = evidence.first_step, evidence.last_step
        yield f"  {evidence.text}" + (f" [steps {first:,} to {last:,}]" if first < last else "")


def _tried_lines(remedies: list[Remedy]) -> Iterator[str]:
    width = max((len(remedy.title) for remedy in remedies), default=0)
    for remedy in remedies:
        cut = sum(trial.cut_short for trial in remedy.trials)
        result = f"solved {remedy.score:>8}, at best {remedy.mean_best.describe(remedy.objective)}"
        yield f"{remedy.title:{width}}  {result}" + f", {cut} cut short" * (cut > 0)


def _tuning_lines(diagnosis: Diagnosis) -> Iterator[str]:
    """Each setting in the last round that it reached."""
    latest = {point.title: point for point in diagnosis.tuning_so_far}
    width = max(map(len, latest), default=0)
    for title, point in latest.items():
        result = f"solved {point.solved} of {point.trials} in {point.steps:,} steps"
        yield f"{title:{width}}  {result}, at best {point.mean_best.describe(diagnosis.objective)}"
