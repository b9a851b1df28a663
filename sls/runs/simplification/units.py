"""Unit propagation: a clause with one literal left forces it."""

from collections import deque

import numpy as np

from sls.model.arrays import Array, offsets_of
from sls.model.formula import Formula
from sls.model.groups import Grouping
from sls.model.job import Job
from sls.runs.simplification.simplified_formula import SimplifiedFormula


def forced_literals(formula: Formula, job: Job | None = None) -> Array:
    """The literals that hard unit clauses force, as found. In a conflict, the first wins."""
    table = formula.hard_part.table
    lengths = np.diff(table.offsets)
    queue = deque(table.literals[table.offsets[:-1][lengths == 1]].tolist())
    forced: dict[int, int] = {}  # by variable
    while queue:
        literal = queue.popleft()
        if abs(literal) in forced:
            continue
        if job:
            job.check()
        forced[abs(literal)] = literal
        shortened = table.clauses_with(-literal)
        lengths[shortened] -= 1
        for clause in shortened[lengths[shortened] == 1].tolist():
            queue.extend(other for other in table.clause(clause) if abs(other) not in forced)
    return np.array(list(forced.values()), np.int32)


def propagated(formula: Formula, job: Job) -> SimplifiedFormula:
    """Without the clauses that forced literals satisfy, and the literals that they make false."""
    table, fixed = formula.table, forced_literals(formula, job)
    signs = np.zeros(formula.variables + 1, np.int8)
    signs[np.abs(fixed)] = np.sign(fixed)
    values = signs[np.abs(table.literals)] * np.sign(table.literals)  # 1 true, -1 false, 0 open
    owners = np.repeat(np.arange(formula.clause_count + 1), np.diff(table.offsets))
    stays = np.ones(formula.clause_count + 1, np.bool_)
    stays[owners[(values > 0) | (table.literals == 0)]] = False
    kept = stays[owners] & (values == 0)
    lengths = np.bincount(owners[kept], minlength=len(stays))[stays]
    grouping = Grouping.from_indices(formula.grouping.names, formula.grouping.of_clause[stays])
    literals, offsets = table.literals[kept], offsets_of(lengths)
    costs = formula.objective.as_array()[stays[1:]]
    return SimplifiedFormula.of(formula, "units", literals, offsets, fixed, grouping, costs)
