"""An assignment for the terminal, in the user's own terms, and what it breaks."""

from collections.abc import Iterator
from textwrap import wrap

import numpy as np

from sls.analysis.cost_sources import cost_sources
from sls.analysis.sentences import about_helpers
from sls.model.arrays import Cell
from sls.model.complete_solver import decide
from sls.model.formula import Formula
from sls.model.groups import NO_GROUP
from sls.model.labels import clause_label, clause_text, literal_name
from sls.model.wording import counted, listed
from sls.pictures import text_lines
from sls.runs.run import CoreRun

MAX_NAMES, MAX_BROKEN = 1000, 50
HELPER_CONFLICTS = 1000


def best_line(run: CoreRun) -> str:
    objective = run.formula.original.objective
    if not objective.has_soft:
        return f"fewest false clauses: {run.best_unsat:,}"
    return f"at best {objective.describe(run.best_score)}, at step {run.best_step:,}"


def assignment_lines(formula: Formula, assignment: list[int]) -> Iterator[str]:
    """Without the literals of a solution, which have lines of their own."""
    cell = (np.array([0, *assignment]) > 0).astype(np.uint8)
    broken, table = formula.false_clauses(cell).tolist(), text_lines(formula, cell)
    hard = [clause for clause in broken if formula.objective.cost_of(clause) is None]
    if formula.meanings:
        true = [literal_name(v, formula) for v in assignment if v in formula.meanings]
        yield f"true: {listed(true, MAX_NAMES) or 'none of the named variables'}"
        if formula.has_sentences:
            false = [literal_name(-v, formula) for v in assignment if -v in formula.meanings]
            yield f"false: {listed(false, MAX_NAMES) or 'none of the named variables'}"
            if helpers := np.flatnonzero(formula.helper_of != NO_GROUP).tolist():
                yield f"{about_helpers(helpers)}, which the conversion to clauses added"
    elif hard and not table and formula.variables <= MAX_NAMES:
        yield from (f"best: {line}" for line in literal_lines(assignment))
    elif hard:
        yield "--json prints the best assignment's literals"
    yield from table
    if hard:
        yield from _broken_lines(formula, cell, hard)
    if given_up := cost_sources(formula, broken):
        noun = "constraint" if formula.grouping else "clause"
        yield f"the best assignment gives up {counted(len(given_up), f'soft {noun}')}:"
        yield from (f"  {each.label}, at a cost of {each.cost:,}" for each in given_up[:MAX_BROKEN])
        yield from _rest_line(len(given_up))


def literal_lines(literals: list[int]) -> list[str]:
    return wrap(" ".join(map(str, [*literals, 0])), 76, break_on_hyphens=False)


def _broken_lines(formula: Formula, cell: Cell, clauses: list[int]) -> Iterator[str]:
    name_of = formula.grouping.name_of
    broken = list({name_of(clause) or clause: clause for clause in clauses}.values())
    noun = "constraint" if formula.grouping else "clause"
    yield f"the best assignment breaks {counted(len(broken), noun)}:"
    for clause in broken[:MAX_BROKEN]:
        label, group = clause_label(formula, clause), formula.grouping.of_clause[clause]
        if group == NO_GROUP:
            yield f"  {label}: {clause_text(formula.table.clause(clause), 8, formula)}"
        else:
            yield f"  {label}" + " (only in its helpers)" * _helpers_can_mend(formula, cell, group)
    yield from _rest_line(len(broken))


def _rest_line(count: int) -> list[str]:
    return [f"  and {count - MAX_BROKEN:,} more"] * (count > MAX_BROKEN)


def _helpers_can_mend(formula: Formula, cell: Cell, group: int) -> bool:
    """Whether the other variables' values obey the constraint. That needs names to tell."""
    if not formula.meanings:
        return False
    clauses = [formula.table.clause(each) for each in formula.grouping.clauses_in([group])]
    others = {abs(x) for clause in clauses for x in clause if formula.helper_of[abs(x)] != group}
    values = [[variable if cell[variable] else -variable] for variable in others if variable]
    can_be_false = [clause for clause in clauses if 0 not in clause]
    return bool(decide([*can_be_false, *values], HELPER_CONFLICTS).satisfiable)
