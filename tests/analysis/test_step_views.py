"""What the Explore views show of a step, against brute force."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from sls import Kind, Run
from sls.algorithms import ALGORITHMS
from sls.analysis.blocked_flips import confinement
from sls.analysis.candidates import candidates, clauses_broken_by
from sls.analysis.circles import cells_per_window, episodes, walk_before
from sls.analysis.karnaugh import gray_code, karnaugh_map, variables_that_matter
from sls.analysis.learning import WeightHistory, ancestry
from sls.generators import generate
from tests import oracles
from tests.oracles import seeds, small_formulas

every_algorithm = pytest.mark.parametrize("key", ALGORITHMS)
few = settings(max_examples=6)


def run_of(formula, key, seed=1, steps=40, **options):
    run = Run(formula, key, seed, **options)
    run.advance(steps)
    return run


@pytest.mark.slow
@every_algorithm
@few
@given(small_formulas(), seeds(), st.data())
def test_every_karnaugh_number_is_that_cells_overlap(key, formula, seed, data):
    run = run_of(formula, key, seed)
    snapshot, elsewhere = (run.at(data.draw(st.integers(0, run.steps))) for _ in range(2))
    variables = data.draw(st.permutations(range(1, formula.variables + 1)))[
        : data.draw(st.integers(2, 5))
    ]
    clauses, weights = oracles.weighted_clauses(snapshot)
    island = snapshot.taken.leg.facts.get("island", np.zeros(0))
    for around in (snapshot, elsewhere):
        cells = karnaugh_map(snapshot, variables, around.cell)
        for index in range(1 << len(variables)):
            values = dict(zip(variables, map(int, f"{index:0{len(variables)}b}"), strict=True))
            cell = [
                v if values.get(v, around.cell[v]) else -v for v in range(1, formula.variables + 1)
            ]
            false = {n for n, clause in enumerate(clauses, 1) if oracles.is_false(clause, cell)}
            assert cells.overlaps[index] == oracles.overlap(clauses, weights, cell)
            assert {*cells.clauses[cells.covers[index]], *cells.everywhere} == false
            assert cells.unsat[index] == sum(n <= formula.clause_count for n in false)
            assert cells.outside_island[index] == bool(false & set(np.flatnonzero(island)))
            assert (index == cells.current) == (cell == around.assignment)
            assert (index in cells.neighbours) == (oracles.hamming(cell, around.assignment) == 1)


def test_neighbouring_rows_of_a_map_differ_in_one_variable():
    for bits in range(1, 5):
        code = gray_code(bits)
        assert sorted(code) == list(range(1 << bits))
        assert all((a ^ b).bit_count() == 1 for a, b in pairwise([*code, code[0]]))


def test_the_maps_variables_change_only_for_a_flip_that_needs_the_room():
    run, shown = run_of(generate("random", ratio=5), "gsat", steps=300), []
    for step in range(300):
        chosen = variables_that_matter(run.at(step), 6, shown)
        flips = {*run.at(step).taken.flipped, *run.at(step + 1).taken.flipped}
        assert len(set(chosen)) == 6 and flips <= set(chosen)
        if shown:
            assert {
                new for old, new in zip(shown, chosen, strict=True) if old != new
            } == flips - set(shown)
        shown = chosen


@pytest.mark.slow
@every_algorithm
@few
@given(small_formulas(), seeds(), st.integers(1, 30), st.sampled_from([0, 17]))
def test_every_ring_is_a_true_hamming_distance(key, formula, seed, flips, restart):
    run = run_of(formula, key, seed, restart=restart)
    walk = walk_before(run.at(run.steps), flips)
    window = [tuple(run.at(step).assignment) for step in range(walk.first_step, run.steps + 1)]
    distinct = list(dict.fromkeys(window))
    distances = [[oracles.hamming(one, other) for other in distinct] for one in distinct]
    assert walk.first_visits == [walk.first_step + window.index(cell) for cell in distinct]
    assert walk.distances.tolist() == distances
    assert max(distances[walk.centre()]) == walk.radius == min(map(max, distances))
    assert [distinct[cell] for cell in walk.path] == [
        b for a, b in pairwise([None, *window]) if a != b
    ]
    assert walk.flips <= flips
    assert not (run.trace.steps_with(Kind.RESTART) > walk.first_step).any()
    minima = {c for s, c in enumerate(window, walk.first_step) if run.at(s).is_local_minimum}
    assert walk.minima == [cell in minima for cell in distinct]


@pytest.mark.slow
def test_an_episode_is_a_window_with_few_cells():
    run = run_of(generate("one-solution", variables=200), "weight", steps=4000)
    steps, counts = cells_per_window(run.trace, 0, run.steps, 20)
    cells = [run.at(step).cell.tobytes() for step in steps.tolist()]
    assert counts[20:].tolist() == [len(set(cells[i - 20 : i + 1])) for i in range(20, len(cells))]
    found = list(episodes(run.trace, 20))
    assert found
    for episode in found:
        walk = walk_before(run.at(episode.tightest_step), 20)
        assert (episode.cells, episode.radius) == (len(walk.identities), walk.radius)
        assert episode.cells <= 8
    assert list(episodes(run.trace, 20, after=found[0].tightest_step)) == found[1:]


@pytest.mark.parametrize("key", ["anc", "saps", "walksat"])
@given(small_formulas(), seeds())
def test_candidates_have_their_true_make_and_break(key, formula, seed):
    run = run_of(formula, key, seed, steps=15)
    assume(run.steps > 0)
    after = run.at(run.steps)
    clauses, weights = oracles.weighted_clauses(after.before)
    here = after.before.assignment
    listed = candidates(after, 3)
    assert [c.variable for c in listed if c.chosen] == after.taken.flipped
    for candidate in listed:
        there = oracles.flipped(here, candidate.variable)
        turns = [oracles.is_false(c, there) - oracles.is_false(c, here) for c in clauses]
        assert candidate.make == sum(w for w, turn in zip(weights, turns, strict=True) if turn < 0)
        assert candidate.break_ == sum(
            w for w, turn in zip(weights, turns, strict=True) if turn > 0
        )
        broken = [number for number, turn in enumerate(turns, 1) if turn > 0]
        assert clauses_broken_by(after.before, candidate.variable) == broken


def test_a_trap_is_where_every_flip_is_blocked_or_tabu():
    formula = generate("colouring", planted=False, colours=3)
    run = run_of(formula, "pawsi", steps=400)
    traps = run.trace.steps_with(Kind.ISLAND_TRAP)
    assert 0 < len(traps) < 400
    for step in range(1, run.steps + 1):
        held = confinement(run.at(step))
        assert (step in traps) == all(hold.blockers or hold.tabu for hold in held.holds)
        assert {helper for _, helper in held.chain} == set(run.at(step).taken.flipped[:-1])


def test_an_added_clause_is_the_resolvent_of_its_ancestors():
    run = run_of(generate("random", variables=40, ratio=6), "anc", steps=400)
    snapshot = run.at(run.steps)
    family, depths = (
        [(ancestry(snapshot, n, 3), 0) for n in range(241, snapshot.clause_count + 1)],
        set(),
    )
    while family:
        member, depth = family.pop()
        depths.add(depth)
        if member.parents:
            union = {literal for parent in member.parents for literal in parent.literals}
            assert set(member.literals) == {literal for literal in union if -literal not in union}
            family += [(parent, depth + 1) for parent in member.parents]
    assert depths == {0, 1, 2, 3}


def test_weights_over_time_are_those_of_the_snapshots():
    run = run_of(generate("random", variables=40, ratio=6), "saps", steps=2000)
    history, clauses = WeightHistory.of(run.trace, 100, 2000, 20), list(range(1, 241))
    expected = [run.at(step).weights[1:].tolist() for step in history.steps.tolist()]
    assert history.weights(clauses).tolist() == expected
