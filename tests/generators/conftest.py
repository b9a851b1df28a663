import re

import pytest
from pysat.solvers import Minisat22


@pytest.fixture
def solutions():
    """Each solution as the regex groups of the true statements that match a pattern.

    Solutions that differ only in other variables count as one.
    """

    def enumerate_solutions(formula, pattern=r"(.*)", most=1000):
        names = formula.meanings or {v: str(v) for v in range(1, formula.variables + 1)}
        groups = {
            variable: tuple(int(part) if part.isdecimal() else part for part in match.groups())
            for variable, meaning in names.items()
            if (match := re.fullmatch(pattern, meaning))
        }
        assert groups
        found = []
        with Minisat22(bootstrap_with=formula.clauses) as solver:
            while len(found) < most and solver.solve():
                true = set(solver.get_model())
                found.append([groups[variable] for variable in groups if variable in true])
                solver.add_clause([-v if v in true else v for v in groups])
        return found

    return enumerate_solutions
