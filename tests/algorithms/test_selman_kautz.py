import math
from itertools import pairwise

import pytest

from sls import Formula, Kind, Run
from sls.engine.tape import Op
from tests.algorithms.stepwise import as_likely_as, hard_formula, steps_of


@pytest.mark.parametrize("weights", [False, True])
def test_gsat_takes_a_best_flip_even_upwards(weights):
    moves = [s for s in steps_of("gsat", 600, restart=20, weights=weights) if not s.restarted]
    assert all([s.change[v] for v in s.flipped] == [s.best] for s in moves)
    assert {-1, 0, 1} <= {s.best for s in moves}


def test_gsat_breaks_ties_evenly():
    tied = [(s, [v for v in s.change if s.change[v] == s.best]) for s in steps_of("gsat", 290)]
    firsts = [s.flipped == best[:1] for s, best in tied]
    assert as_likely_as(firsts, [1 / len(best) for _, best in tied])


def test_gsat_walks_in_false_clauses():
    steps = steps_of("gsat", walk=0.4, restart=0)
    worse = [s.change[s.flipped[0]] > s.best for s in steps]
    assert all(s.flipped[0] in s.involved for s, walked in zip(steps, worse, strict=True) if walked)
    shares = [sum(s.change[v] > s.best for v in s.involved) / len(s.involved) for s in steps]
    assert as_likely_as(worse, [0.4 * share for share in shares])


def test_gsat_restarts_after_ten_flips_a_variable():
    run = Run(hard_formula(), "gsat")
    run.advance(650)
    assert run.trace.steps_with(Kind.RESTART).tolist() == [301, 602]


def test_gsat_weights_the_clauses_that_end_a_try_false():
    for s in steps_of("gsat", restart=20, weights=True):
        assert s.gains == (dict.fromkeys(s.false, 1) if s.restarted else {})


def test_gsat_starts_where_the_last_two_best_cells_agree():
    run = Run(hard_formula(60), "gsat", restart=29, averaging=True, averaged_tries=5)
    run.advance(30 * 20)
    kept_at_resets = []
    for first in range(0, 30 * 20, 30):
        best = set(run.at(first + run.trace.unsat[first : first + 30].argmin()).assignment)
        if first % 150 == 0:
            earlier = set(run.at(first).assignment)
        start = set(run.at(first + 30).assignment)
        if (first + 30) % 150:
            assert best & earlier <= start
        else:
            kept_at_resets += [literal in start for literal in best & earlier]
        earlier = best
    assert as_likely_as(kept_at_resets, 0.5)


def test_a_start_by_propagation_follows_every_implication():
    chain = [clause for v in range(1, 40) for clause in ([-v, v + 1], [v, -v - 1])]
    runs = [Run(Formula(chain), "gsat", seed, propagate=True) for seed in range(40)]
    assert {(run.steps, run.status) for run in runs} == {(0, "satisfiable")}
    assert as_likely_as([run.assignment[0] > 0 for run in runs], 0.5)


def test_a_start_by_propagation_goes_on_past_a_false_clause():
    clauses = [[1], [-1, 2], [-1, -2], *([-v, v + 2] for v in range(1, 41, 2))]
    for seed in range(10):
        assert Run(Formula(clauses), "gsat", seed, propagate=True).at(0).unsat == 1


def test_annealing_accepts_a_worsening_by_its_schedule():
    steps = steps_of("annealing", 750, hot=8, cold=0.5, cooling=500)
    trials = []
    for s in steps:
        (variable,) = s.taken.values(Op.FLIP, Op.CONSIDER)
        heat = 8 * (0.5 / 8) ** min(s.number / 500, 1)
        if s.change[variable] <= 0:
            assert s.flipped == [variable]
        else:
            trials.append((s.number, bool(s.flipped), math.exp(-s.change[variable] / heat)))
    for first, last in pairwise([0, 150, 350, 500, 750]):
        _, taken, chances = zip(*(t for t in trials if first < t[0] <= last), strict=True)
        assert as_likely_as(taken, list(chances))
