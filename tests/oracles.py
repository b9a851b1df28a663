"""Plain-Python restatements that the tests trust, and the inputs they are tried on."""

import itertools

from hypothesis import strategies as st
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from pysat.solvers import Solver

from sls import Formula


def is_false(clause, assignment):
    return not set(clause) & set(assignment)


def overlap(clauses, weights, assignment):
    true = set(assignment)
    return sum(w for clause, w in zip(clauses, weights, strict=True) if true.isdisjoint(clause))


def flipped(assignment, *variables):
    return [-literal if abs(literal) in variables else literal for literal in assignment]


def hamming(one, other):
    return sum(a != b for a, b in zip(one, other, strict=True))


def all_cells(variables):
    return itertools.product(*([-v, v] for v in range(1, variables + 1)))


def solutions(clauses, variables):
    return {cell for cell in all_cells(variables) if not any(is_false(c, cell) for c in clauses)}


def used_variables(formula):
    can_be_false = [clause for clause in formula.clauses if not any(-x in clause for x in clause)]
    return {abs(literal) for clause in can_be_false for literal in clause}


def is_satisfiable(clauses):
    if [] in clauses:
        return False
    with Solver(bootstrap_with=clauses) as solver:
        return solver.solve()


def weighted_clauses(snapshot):
    """A snapshot's clauses and their weights, as lists."""
    return snapshot.formula.clauses + snapshot.added_clauses, snapshot.weights[1:].tolist()


def seeds():
    return st.integers(0, 2**32)


@st.composite
def small_formulas(draw, most_variables=8):
    """Mostly near the threshold, with the repeats, tautologies and units that real files have."""
    variables = draw(st.integers(1, most_variables))
    random = draw(st.randoms(use_true_random=True))
    lengths = draw(st.sampled_from([[3], [2, 3, 3, 3], [1, 2, 3, 3, 3, 4, 4, 9]]))
    clauses = [
        [
            random.choice([-1, 1]) * random.randint(1, variables)
            for _ in range(random.choice(lengths))
        ]
        for _ in range(draw(st.sampled_from([1, 3, 4, 5, 7])) * variables)
    ]
    return Formula(clauses, variables)


@st.composite
def grouped_formulas(draw):
    """Some clauses have no group, and a group's clauses are not all together."""
    formula, random = draw(small_formulas()), draw(st.randoms(use_true_random=True))
    names = [f"{random.choice(['cover', 'rest'])} {n}" for n in range(draw(st.integers(1, 12)))]
    groups = [random.choice([None, *names, *names]) for _ in formula.clauses]
    return Formula(formula.clauses, formula.variables, groups=groups)


def groups_by_clause(formula):
    names = {clause: name for name, clauses in formula.groups.items() for clause in clauses}
    return [names.get(clause) for clause in range(1, formula.clause_count + 1)]


def score(formula, assignment):
    """The false hard clauses, and the cost."""
    costs = formula.costs or [None] * formula.clause_count
    false = [
        c for clause, c in zip(formula.clauses, costs, strict=True) if is_false(clause, assignment)
    ]
    return false.count(None), sum(filter(None, false))


def best_score(formula):
    return min(score(formula, cell) for cell in all_cells(formula.variables))


def rc2_cost(formula):
    """The optimum, or None if the hard clauses have no solution. RC2 takes no empty clause."""
    rows, wcnf = list(zip(formula.clauses, formula.costs, strict=True)), WCNF()
    if not is_satisfiable([clause for clause, cost in rows if cost is None]):
        return None
    for clause, cost in rows:
        if clause and cost != 0:
            wcnf.append(list(dict.fromkeys(clause)), cost)
    with RC2(wcnf) as solver:
        solver.compute()
        return solver.cost + sum(cost for clause, cost in rows if not clause)


@st.composite
def soft_formulas(draw, most_variables=7):
    """With costs that are equal, small, 0 or as large as can be, and with empty soft clauses."""
    plain, random = draw(small_formulas(most_variables)), draw(st.randoms(use_true_random=True))
    hard_share = draw(st.sampled_from([0, 0.3, 0.6, 0.9]))
    choices = draw(st.sampled_from([[1], [0, 1, 2, 7], [1, 10**6, 10**12]]))
    costs = [
        None if random.random() < hard_share else random.choice(choices) for _ in plain.clauses
    ]
    wishes = [[random.choice([-1, 1]) * random.randint(1, plain.variables)] for _ in range(3)]
    wishes += [[]] * draw(st.integers(0, 1))
    costs += [random.choice(choices) for _ in wishes]
    if draw(st.booleans()):  # two of them take up all that is left below 2**63
        room = 2**63 - 1 - sum(filter(None, costs))
        costs[-1], costs[-2] = costs[-1] + room // 2, costs[-2] + room - room // 2
    return Formula(plain.clauses + wishes, plain.variables, costs=costs)
