"""Clauses and variables in the words of the user's constraints."""

from collections import defaultdict
from collections.abc import Sequence

from sls.model.formula import Formula
from sls.model.labels import clause_name, variable_name
from sls.model.wording import MAX_NAME_LENGTH, counted, listed, number, shortened

MAX_CONSTRAINTS, MAX_NUMBERS = 3, 2  # that a sentence names, and of each one's clauses
WHOLE = 400  # letters: more than any name that a person would write


def clauses_name(formula: Formula, clauses: Sequence[int], letters: int = MAX_NAME_LENGTH) -> str:
    """Some clauses, without their literals. A constraint's name has at most so many letters.

    >>> formula = Formula([[1], [2], [3], [4]], groups=["rest", "cover", "rest", None])
    >>> clauses_name(formula, [1, 2, 3, 4])
    'rest (clauses 1 and 3), cover (clause 2) and clause 4'
    """
    by_constraint = defaultdict(list)
    for clause in clauses:
        by_constraint[formula.grouping.name_of(clause)].append(clause)
    rest = by_constraint.pop(None, [])
    if not by_constraint:
        return _numbers(rest, 5)
    parts = []
    for place, (name, own) in enumerate(by_constraint.items()):
        if place < MAX_CONSTRAINTS:
            which = _numbers(own) if len(own) <= MAX_NUMBERS else counted(len(own), "clause")
            parts.append(f"{shortened(str(name), letters)} ({which})")
        else:
            rest += own
    if len(rest) == 1 and len(by_constraint) <= MAX_CONSTRAINTS:
        parts.append(_numbers(rest))
    elif rest:
        parts.append(counted(len(rest), "more clause"))
    return listed(parts)


def false_clause_name(formula: Formula, clause: int, with_literals: bool = True) -> str:
    """Such as "false clause 2", or "a false clause of cover day5 (clause 2)"."""
    name = clause_name(formula, clause) if with_literals else clauses_name(formula, [clause])
    return f"a false clause of {name}" if formula.grouping.name_of(clause) else f"false {name}"


def whole_name(variable: int, formula: Formula) -> str:
    """For a tooltip."""
    return variable_name(formula, variable, WHOLE)


def _numbers(clauses: Sequence[int], most: int = MAX_NUMBERS) -> str:
    numbers = [number(clause) for clause in clauses[:most]] + [""] * len(clauses[most:])
    return f"{'clause' if len(clauses) == 1 else 'clauses'} {listed(numbers, most)}"
