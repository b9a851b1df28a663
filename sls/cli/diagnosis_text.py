"""A diagnosis for the terminal: the cause, the cure, the symptom, and then the grounds."""

from collections.abc import Iterable, Iterator, Sequence
from textwrap import wrap

from sls.diagnosis import Cause, Diagnosis
from sls.diagnosis.constraints import NO_CURE, Constraints
from sls.diagnosis.findings import Finding
from sls.diagnosis.remedies import Remedy
from sls.diagnosis.tuning import TuningPoint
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
    yield from _section("Leaving out each family of constraints", _left_out_lines(constraints))
    for place, finding in enumerate(diagnosis.findings):
        yield from _finding_lines(finding, "Also" if place else "Symptom")
    yield from _section("Changes tried, from fresh starts", _tried_lines(diagnosis.tried_so_far))
    not_tried = "; ".join(cause.not_tried if cause else [])
    yield from _section("Not tried to the end", _wrapped(not_tried))
    yield from _section("Settings, in short trials", _tuning_lines(diagnosis.tuning_so_far))
    if diagnosis.verdict != "solved" and (blame := diagnosis.blame).sentences:
        yield from _section("What stays false", [*blame.sentences, blame.method])
    if truth := diagnosis.truth_so_far:
        yield from _section("Ground truth, for context", truth.sentences)


def _section(heading: str, lines: Iterable[str]) -> list[str]:
    indented = [f"  {line}" for line in lines]
    return [f"\n{heading}", *indented] if indented else []


def _cause_lines(cause: Cause, source: Sequence[str]) -> Iterator[str]:
    yield f"\nCause: {cause.name}\n{cause.sentence}"
    for cure in filter(None, (cause.cure, cause.next_cure)):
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
        result = f"solved {remedy.score:>8}, at best {remedy.rank[1]:.1f} false clauses"
        yield f"{remedy.title:{width}}  {result}" + f", {cut} cut short" * (cut > 0)


def _tuning_lines(points: list[TuningPoint]) -> Iterator[str]:
    """Each setting in the last round that it reached."""
    latest = {point.title: point for point in points}
    width = max(map(len, latest), default=0)
    for title, point in latest.items():
        result = f"solved {point.solved} of {point.trials} in {point.steps:,} steps"
        yield f"{title:{width}}  {result}, at best {point.mean_best_unsat:.1f} false clauses"
