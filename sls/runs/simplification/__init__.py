"""Making a formula smaller before a search, with its variables' numbers and names kept."""

from sls.model.checks import look_up
from sls.model.formula import Formula
from sls.model.job import Job
from sls.runs.simplification.preprocessing import preprocessed
from sls.runs.simplification.simplified_formula import SimplifiedFormula
from sls.runs.simplification.units import propagated

__all__ = ["LEVELS", "SimplifiedFormula", "checked_level", "simplified"]

LEVELS = {"none": "no simplification", "units": "unit propagation", "full": "preprocessing"}


def checked_level(level: str) -> str:
    return look_up({name: name for name in LEVELS}, level, "simplification")


def simplified(formula: Formula, level: str, job: Job | None = None) -> Formula:
    """The original of a formula, simplified to one of the LEVELS. Raises Cancelled if `job` is.

    >>> formula = simplified(Formula([[1], [-1, 2, 3], [1, -3]]), "units")
    >>> formula.clauses, formula.fixed.tolist()
    ([[2, 3]], [1])
    """
    level = checked_level(level)
    if level == formula.simplify:
        return formula
    if level == "none":
        return formula.original
    simplifier = propagated if level == "units" else preprocessed
    return simplifier(formula.original, job or Job())
