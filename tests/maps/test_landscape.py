import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sls
from sls.generators import generate
from sls.maps.endings import endings
from sls.model.job import Job
from tests import oracles


def score_of(formula, cell):
    pairs = zip(formula.clauses, formula.costs or itertools.repeat(None), strict=False)
    false = [cost for clause, cost in pairs if oracles.is_false(clause, cell)]
    return false.count(None), sum(filter(None, false))


def brute_force(formula, clauses, weights):
    """Each plateau by its set of cells, and the ways down between them."""
    cells = list(oracles.all_cells(formula.variables))
    height = {cell: oracles.overlap(clauses, weights, cell) for cell in cells}
    unsat = {cell: sum(oracles.is_false(c, cell) for c in formula.clauses) for cell in cells}
    score = {cell: score_of(formula, cell) for cell in cells}
    best = [cell for cell in cells if score[cell] == min(score.values())]
    cube = nx.Graph(
        (cell, tuple(oracles.flipped(cell, abs(literal)))) for cell in cells for literal in cell
    )
    level = nx.subgraph_view(cube, filter_edge=lambda a, b: height[a] == height[b])

    def climb(cell):
        for water in sorted({h for h in height.values() if h >= height[cell]}):
            lake = nx.node_connected_component(
                cube.subgraph(c for c in cells if height[c] <= water), cell
            )
            if min(map(height.get, lake)) < height[cell]:
                return water - height[cell]
        return None

    plateaus = {}
    for plateau in map(frozenset, nx.connected_components(level)):
        distances = [min(oracles.hamming(cell, goal) for goal in best) for cell in plateau]
        exits = sum(any(height[near] < height[cell] for near in cube[cell]) for cell in plateau)
        plateaus[plateau] = {
            "height": height[min(plateau)],
            "unsat": min(map(unsat.get, plateau)),
            "cells": len(plateau),
            "exits": exits,
            "closed": exits == 0,
            "climb": climb(min(plateau)),
            "distance": min(distances),
            "mean_distance": pytest.approx(np.mean(distances)),
        }
    owner = {cell: plateau for plateau in plateaus for cell in plateau}
    down = Counter((owner[a], owner[b]) for a in cells for b in cube[a] if height[b] < height[a])
    return plateaus, down


def assert_equals_brute_force(space, clauses, weights):
    expected, down = brute_force(space.formula, clauses, weights)
    cells = [
        frozenset(
            tuple(space.assignment_at(i)) for i in np.flatnonzero(space.plateaus.numbers == n)
        )
        for n in range(len(space.plateaus))
    ]
    assert set(cells) == set(expected)
    for plateau, its_cells in zip(space.plateaus, cells, strict=True):
        assert {name: getattr(plateau, name) for name in expected[its_cells]} == expected[its_cells]
        assert tuple(space.assignment_at(plateau.index)) in its_cells
        assert space.describe(plateau)
    graph = space.graph(np.inf).as_networkx()
    assert {(cells[a], cells[b]): flips for a, b, flips in graph.edges(data="flips")} == down
    assert space.plateau_sentence and space.karnaugh_sentence


@pytest.mark.slow
@settings(max_examples=30)
@given(oracles.small_formulas(7))
def test_plateaus_equal_brute_force(formula):
    space = sls.landscape(formula)
    assert_equals_brute_force(space, formula.clauses, [1] * formula.clause_count)
    assert space.solutions == len(oracles.solutions(formula.clauses, formula.variables))
    assert space.solutions == sum(cluster.cells for cluster in space.plateaus if not cluster.unsat)


@settings(max_examples=25)
@given(oracles.small_formulas(6), st.data())
def test_with_soft_clauses_plateaus_go_by_exact_scores(plain, data):
    some = st.lists(st.none() | st.integers(0, 3), min_size=plain.clause_count)
    costs = [*data.draw(some)[: plain.clause_count], 2**62, 2**62 - 1000]
    formula = sls.Formula([*plain.clauses, [1], [-1, plain.variables or 1]], costs=costs)
    space, hard = sls.landscape(formula), sum(filter(None, costs)) + 1
    assert_equals_brute_force(space, formula.clauses, [hard if c is None else c for c in costs])
    for plateau in space.plateaus:
        assert (plateau.hard, plateau.cost) == score_of(formula, space.assignment_at(plateau.index))
        for height in (plateau.height - 1, plateau.height):
            assert space.plateaus.count_up_to(height) == sum(
                other.height <= height for other in space.plateaus
            )
    assert space.solutions == len(oracles.solutions(formula.hard_part.clauses, formula.variables))


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["weight", "saps", "anc", "half"])
@given(formula=oracles.small_formulas(6), seed=oracles.seeds(), steps=st.integers(1, 40))
def test_so_they_do_under_weights_and_added_clauses(algorithm, formula, seed, steps):
    run, space = sls.Run(formula, algorithm, seed), sls.landscape(formula)
    run.advance(steps)
    plain = list(space.plateaus)
    snapshot = run.at(run.steps)
    assert_equals_brute_force(space.under(snapshot), *oracles.weighted_clauses(snapshot))
    assert list(space.plateaus) == plain


def test_bumps_remove_a_minimum():
    formula = sls.Formula([[1, 2], [-1, 2], [-1, 2], [1, -2], [1, -2]])
    space, run = sls.landscape(formula), sls.Run(formula, "weight", start=[-1, -2])
    (trap,) = space.plateaus.local_minima
    assert (space.plateaus[trap].climb, space.plateaus[trap].distance) == (1, 2)
    assert (
        "one closed minimum lies higher. It has 1 false clause, is 2 flips"
        in space.plateau_sentence
    )
    run.advance(1000)
    assert not len(space.under(run.at(run.steps)).plateaus.local_minima)


@given(oracles.small_formulas())
def test_the_karnaugh_map_has_each_cell_beside_its_neighbours(formula):
    space = sls.landscape(formula)
    grid = space.karnaugh
    for column, row in itertools.product(range(grid.columns), range(grid.rows)):
        index = grid.index_at(column, row)
        cell = space.assignment_at(index)
        assert grid.values[row, column] == sum(oracles.is_false(c, cell) for c in formula.clauses)
        assert grid.place_of(index) == (column, row)
        assert (index ^ grid.index_at(column - 1, row)).bit_count() == 1


def test_a_path_follows_the_run_and_endings_count_its_last_cells():
    formula = generate("random", variables=12, ratio=6)
    space, run = sls.landscape(formula), sls.Run(formula, "gsat", restart=7)
    run.advance(40)
    cells = [run.at(step).assignment for step in range(5, run.steps + 1)]
    path = space.path_to(run.at(run.steps), run.steps - 5)
    assert list(map(space.assignment_at, path)) == cells != []

    expected = Counter()
    for seed in range(1, 21):
        (run := sls.Run(formula, "gsat", seed)).advance(3)
        expected[space.plateaus.numbers[space.index_of(run.cell)]] += 1 / 20
    assert endings(space, "gsat", 20, 3).shares(space) == pytest.approx(expected)
    (job := Job()).cancel()
    assert endings(space, "gsat", job=job).shares(space) == {}


@pytest.mark.parametrize("formula", [sls.Formula([]), sls.Formula([[]], 2), sls.Formula([[1, -1]])])
def test_flat_spaces(formula):
    space = sls.landscape(formula)
    assert [(p.cells, p.closed) for p in space.graph().plateaus] == [(2**formula.variables, True)]
    assert space.karnaugh.values.size == 2**formula.variables


def test_too_many_variables_meet_the_limit():
    with pytest.raises(sls.InputError, match="23 variables is past the limit of 22"):
        sls.landscape(sls.Formula([[23]]))
