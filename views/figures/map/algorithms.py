"""The algorithms that a map sets side by side, unless the visitor chooses others."""

from sls import Formula
from sls.algorithms import fits
from sls.algorithms.anc import Anc
from sls.maps.surveying import default_algorithms

FEW_CLAUSES = 400  # up to which ANC's resolvents stay cheap


def contrasting_algorithms(formula: Formula) -> tuple[str, ...]:
    """WalkSAT beside an algorithm that fills holes. ANC does it best on small sparse formulas."""
    is_sparse = formula.clause_count <= min(FEW_CLAUSES, 3 * formula.variables)
    return ("walksat", "anc") if is_sparse and fits(Anc, formula) else default_algorithms(formula)
