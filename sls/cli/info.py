"""`flipscope info`"""

import json
from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np
import typer

from sls.analysis.sentences import about_helpers, converted
from sls.cli.assignment_text import best_line
from sls.cli.options import Json, Notation
from sls.cli.signals import kill_on_interrupt
from sls.experiments.batch import setting_text
from sls.formats import archives, reader
from sls.formats.files import read_bytes
from sls.model import limits
from sls.model.formula import Formula
from sls.model.labels import clause_text, variable_name
from sls.model.wording import counted, listed, shortened
from sls.run import Run, parse_run
from sls.runs.simplification import LEVELS, SimplifiedFormula

LEG_FIELDS = ("first_step", "algorithm", "settings", "seed")


def info(
    file: Annotated[str, typer.Argument(metavar="FILE|RUN", help="A formula or a saved run.")],
    as_json: Json = False,
    notation: Notation = None,
) -> None:
    """Describe a formula, or a saved run and its formula."""
    with kill_on_interrupt():
        data, name = read_bytes(file)
        run = parse_run(data, name) if archives.is_saved_run(data) else None
        formula = run.formula.original if run else reader.parse(data, name, notation=notation)
        if as_json:
            print(json.dumps(_formula_facts(formula) | {"run": run and _run_facts(run)}))
        else:
            print(*(_run_lines(run, name) if run else ()), *_formula_lines(formula), sep="\n")


def _formula_facts(formula: Formula) -> dict[str, Any]:
    sizes = {"variables": formula.variables, "clauses": formula.clause_count}
    families = {name: len(groups) for name, groups in formula.families.items()}
    return sizes | {
        "warnings": formula.warnings,
        "notation": formula.notation,
        "families": families,
        "soft_clauses": len(formula.objective.soft_clauses),
    }


def _run_facts(run: Run) -> dict[str, Any]:
    names = "status", "steps", "flips", "best_unsat", "best_cost", "simplify"
    facts = {name: getattr(run, name) for name in names}
    return facts | {"legs": [{n: getattr(leg, n) for n in LEG_FIELDS} for leg in run.trace.legs]}


def _formula_lines(formula: Formula) -> Iterator[str]:
    yield f"{formula.name}: {formula.variables:,} variables, {formula.clause_count:,} clauses"
    if formula.notation:
        yield f"Read as: {formula.notation}"
    if (objective := formula.objective).has_soft:
        yield f"Soft clauses: {len(objective.soft_clauses):,}, costing {objective.total:,} in all"
    if formula.meanings:
        yield f"Names: {listed([variable_name(formula, v) for v in formula.meanings])}"
    if formula.has_sentences:
        yield from _sentence_lines(formula)
    elif formula.grouping:
        families = [f"{shortened(name)} ({len(own):,})" for name, own in formula.families.items()]
        yield f"Constraints, by family: {listed(families, 12)}"
    if formula.variables:
        yield f"Clauses per variable: {formula.clause_count / formula.variables:.2f}"
    for length, count in zip(*np.unique(np.diff(formula.offsets), return_counts=True), strict=True):
        yield f"Clauses of length {length:,}: {count:,}"
    for warning in formula.warnings:
        yield f"Warning: {warning}"


def _sentence_lines(formula: Formula) -> Iterator[str]:
    sentences = converted(formula)
    yield "Sentences, and the clauses that they became:"
    for text, clauses, helpers in sentences:
        yield f"  {shortened(text, limits.NAME_LENGTH)}"
        yield from [f"    ({about_helpers(helpers)})"] if helpers else []
        yield from [] if clauses else ["    no clause, since it is always true"]
        for number in clauses:
            yield f"    {number}: {clause_text(formula.clauses[number - 1], 20, formula)}"
    if rest := formula.clause_count - sum(len(each.clauses) for each in sentences):
        yield f"  and {counted(rest, 'more clause')}"


def _run_lines(run: Run, name: str) -> Iterator[str]:
    yield f"{name}: a saved run of {counted(run.steps, 'step')} and {counted(run.flips, 'flip')}"
    if isinstance(run.formula, SimplifiedFormula):
        yield f"Simplified: {LEVELS[run.simplify]} {run.formula.summary}"
    for leg in run.trace.legs:
        settings = [f"{key}={setting_text(value)}" for key, value in leg.settings.items()]
        terms = [f"seed {leg.seed}", *settings] if settings else []  # a hand or a trace has none
        yield f"From step {leg.first_step:,}: {', '.join([leg.title, *terms])}"
    yield f"Status: {run.status}; {best_line(run)}\n"
