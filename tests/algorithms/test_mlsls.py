from collections import Counter
from itertools import combinations, pairwise

import pytest
from hypothesis import given

from sls import Formula, Kind, Run, read
from sls.engine.tape import Op
from sls.generators import generate
from sls.runs.mlsls_decisions import decisions_at, levels
from tests import oracles
from tests.algorithms.stepwise import as_likely_as, hard_formula, steps_of, unit_closure
from tests.oracles import seeds, small_formulas


def binaries(clauses, known):
    """By clause index: what is left of those that are down to two literals."""
    left = {i: [x for x in c if -x not in known] for i, c in enumerate(clauses)}
    return {i: c for i, c in left.items() if len(c) == 2 and known.isdisjoint(c)}


def candidates(clauses, known, thresholds):
    """PROP_z, with the strictest threshold that lets more than ten variables through."""
    counts = Counter(literal for clause in binaries(clauses, known).values() for literal in clause)
    for least in thresholds:
        passing = {abs(x) for x in counts if counts[-x] and counts[x] + counts[-x] >= least}
        if len(passing) > 10:
            return passing
    return {abs(x) for c in clauses if known.isdisjoint(c) for x in c if -x not in known}


def score(clauses, known, variable):
    old = binaries(clauses, known).keys()
    closures = [unit_closure(clauses, known | {literal}) for literal in (variable, -variable)]
    assert None not in closures, "a failed literal was overlooked"
    one, other = (len(binaries(clauses, closure).keys() - old) for closure in closures)
    return 1024 * one * other + one + other


def with_binaries(seed):
    clauses = generate("random", seed, variables=60, ratio=3.6).clauses
    return Formula([clause[:2] for clause in clauses[:45]] + clauses[45:])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("setting", "thresholds"),
    [("adaptive", range(300, 2, -1)), ("satz", (4, 3)), ("paper", (50, 35))],
)
def test_a_decision_has_the_best_score_among_the_candidates(setting, thresholds):
    positive, narrowed = [], 0
    for seed in range(20):
        formula = with_binaries(seed) if seed % 2 else generate("random", seed, variables=50)
        for s in steps_of("mlsls", 8, formula, seed, level=60, thresholds=setting):
            if s.taken.of(Op.DECIDE) and not s.taken.of(Op.BACKTRACK):
                known, decision = (
                    set(decisions_at(s.before).literals),
                    decisions_at(s.after).pushed[0],
                )
                tried = candidates(formula.clauses, known, thresholds)
                scores = {variable: score(formula.clauses, known, variable) for variable in tried}
                assert scores[abs(decision)] == max(scores.values())
                positive.append(decision > 0)
                narrowed += len(tried) < 25
    assert (narrowed or setting == "paper") and as_likely_as(positive, 0.5)


def test_the_trail_is_closed_under_propagation_and_loses_no_solution():
    backtracks = 0
    for seed in range(6):
        formula = generate("random", seed, variables=70, ratio=4.4)
        for s in steps_of("mlsls", 100, formula, seed, level=70):
            if s.taken.of(Op.REFUTE):
                continue
            trail = decisions_at(s.after)
            assert unit_closure(formula.clauses, trail.literals) == set(trail.literals)
            assert set(trail.literals) <= set(s.after.assignment)
            given = []
            for decision, is_second, propagated in trail.levels:
                if is_second:
                    assert not oracles.is_satisfiable(formula.clauses + given + [[-decision]])
                given += [[decision]] if decision else []
                denial = [-literal for literal in propagated]
                assert not oracles.is_satisfiable([*formula.clauses, *given, denial])
            backtracks += bool(s.taken.of(Op.BACKTRACK))
    assert backtracks > 10


@given(small_formulas(30), seeds())
def test_at_level_n_it_is_a_complete_solver(formula, seed):
    run = Run(formula, "mlsls", seed, level=formula.variables)
    run.advance(5000)
    expected = "satisfiable" if oracles.is_satisfiable(formula.clauses) else "unsatisfiable"
    assert (run.status, run.flips) == (expected, 0)


@pytest.mark.slow
@pytest.mark.parametrize("inner", ["novelty+", "walksat", "probsat"])
def test_the_inner_search_leaves_frozen_variables_alone(inner):
    picks = 0
    for s in steps_of("mlsls", 200, hard_formula(120), level=3, round_steps=90, inner=inner):
        frozen = decisions_at(s.before).frozen
        assert not s.flipped or (frozen and s.flipped[0] not in frozen)
        for variable in s.taken.values(Op.FROZEN_PICK):
            assert variable in frozen and set(s.after.assignment) == s.true
            picks += 1
        if s.flipped and inner == "novelty+" and "its best variable" in s.after.explanation:
            free = set(s.variables_of(s.taken.subject)) - set(frozen)
            assert s.change[s.flipped[0]] == min(s.change[variable] for variable in free)
    assert picks or inner != "walksat"


@pytest.mark.parametrize("averaging", [False, True])
def test_a_round_starts_where_the_last_two_best_cells_agree(averaging):
    run = Run(hard_formula(150), "mlsls", round_steps=40, averaging=averaging)
    run.advance(400)
    freezes = run.trace.operations(0, run.steps).only(Op.FREEZE).steps.tolist()
    earlier, kept = set(run.at(freezes[0]).assignment), []
    for first, following in pairwise(freezes):
        assert first + 41 in levels(run.trace).steps
        best = set(run.at(first + run.trace.unsat[first : first + 41].argmin()).assignment)
        start = run.at(following)
        frozen = decisions_at(start).frozen
        kept += [x in start.assignment for x in best & earlier if abs(x) not in frozen]
        earlier = best
    assert as_likely_as(kept, 1 if averaging else 0.5)


@pytest.mark.parametrize("selects", [False, True])
def test_the_level_follows_how_much_was_fixed(selects):
    core = hard_formula(150).clauses  # and behind each of its variables, eleven copies
    copies = [
        [s * v, -s * (v + 150 * k)] for v in range(1, 151) for k in range(1, 12) for s in (1, -1)
    ]
    run = Run(Formula(core + copies, 2000), "mlsls", round_steps=5, level_selection=selects)
    run.advance(300)
    rounds = levels(run.trace)
    for step, (old, new) in zip(rounds.steps[1:], pairwise(rounds.levels), strict=True):
        fixed = len(decisions_at(run.at(step - 1)).frozen)
        wanted = old + 1 if fixed / 2000 < 0.05 and fixed / old > 10 else max(old - 1, 1)
        assert new == (wanted if selects else 2)
        assert (step in run.trace.steps_with(Kind.LEVEL_CHANGE)) == (new != old)
    changes = {new - old for old, new in pairwise(rounds.levels)}
    assert changes == ({-1, 1} if selects else {0})


@pytest.mark.parametrize(
    "name", ["random/uuf50-01", "random/uuf50-02", "random/uuf50-03", "aim/aim-50-1_6-no-1"]
)
def test_it_refutes_the_unsatisfiable_files(instances, name):
    run = Run(read(instances / f"{name}.cnf"), "mlsls", level=50)
    run.advance(10**6)
    assert run.status == "unsatisfiable" and "proves" in run.at(run.steps).explanation


@pytest.mark.parametrize("name", ["logistics.d", "bw_large.b"])
def test_it_solves_the_planning_files(instances, name):
    run = Run(read(instances / f"planning/{name}.cnf.xz"), "mlsls", record=False)
    run.advance(10**8)
    assert run.status == "satisfiable"


@pytest.mark.parametrize("seed", range(5))
def test_propagation_misses_nothing_in_long_clauses(seed):
    rows = [range(first, first + 18) for first in range(1, 73, 18)]
    holes = [*rows, *zip(*rows, strict=True)]
    at_most_one = [[-a, -b] for line in holes for a, b in combinations(line, 2)]
    barred = [[-variable] for row in rows for variable in row[seed + 3 :]]
    formula = Formula([*map(list, rows), *at_most_one, *barred])
    run = Run(formula, "mlsls", seed, level=72)
    run.advance(200)
    assert run.status == ("satisfiable" if seed else "unsatisfiable")
    for step in range(run.steps):
        fixed = set(decisions_at(run.at(step)).literals)
        open_clauses = (clause for clause in formula.clauses if fixed.isdisjoint(clause))
        assert all(sum(-x not in fixed for x in clause) > 1 for clause in open_clauses)
