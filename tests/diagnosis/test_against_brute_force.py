from collections import Counter
from itertools import combinations
from statistics import correlation, fmean

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sls import Formula, Run
from sls.analysis.hole import hole, minimum_near
from sls.diagnosis import Job
from sls.diagnosis.blame import Blame
from sls.diagnosis.ground_truth import ground_truth
from sls.diagnosis.measures import fitness_distance, measures
from sls.diagnosis.plateau import explore
from sls.diagnosis.recurrence import distances_from, recurrence
from sls.generators import generate
from tests.oracles import (
    all_cells,
    flipped,
    hamming,
    is_false,
    overlap,
    seeds,
    small_formulas,
    solutions,
    used_variables,
    weighted_clauses,
)


def unsat(formula, cell):
    return sum(is_false(clause, cell) for clause in formula.clauses)


def neighbours(formula, cell):
    return [tuple(flipped(cell, variable)) for variable in used_variables(formula)]


def walked(algorithm, steps=120, **settings):
    """A run on an unsatisfiable formula, and each of its cells."""
    run = Run(generate("random", variables=15, ratio=9), algorithm, **settings)
    run.advance(steps)
    assert run.steps == steps
    return run, [run.at(step).assignment for step in range(steps + 1)]


@given(small_formulas(7))
def test_every_plateau_is_a_component_of_its_level(formula):
    heights = {cell: unsat(formula, cell) for cell in all_cells(formula.variables)}
    around = {cell: neighbours(formula, cell) for cell in heights}
    graph = nx.Graph((a, b) for a in heights for b in around[a] if heights[a] == heights[b])
    graph.add_nodes_from(heights)
    for component in nx.connected_components(graph):
        start = min(component)
        exits = {a for a in component if any(heights[b] < heights[a] for b in around[a])}
        plateau = explore(formula, formula.cell(start))
        cells = [tuple(flipped(start, *variables)) for variables in plateau.cells]
        assert plateau.complete and sorted(cells) == sorted(component)
        assert len(plateau.edges) == graph.subgraph(component).number_of_edges()
        assert {cells[number] for number in plateau.exits} == exits
        for number, variable in plateau.exits.items():
            assert heights[tuple(flipped(cells[number], variable))] < heights[start]
        distances = nx.shortest_path_length(graph, start)
        assert len(plateau.way_out) - 1 == min((distances[cell] for cell in exits), default=-1)
        closed = "closed minimum" if heights[start] else "solutions"
        assert plateau.kind == ("bench" if exits else closed)


@pytest.mark.parametrize(("budget", "kind"), [(15, "not fully explored"), (16, "closed minimum")])
def test_a_plateau_says_when_its_budget_ran_out(budget, kind):
    formula = Formula([[sign * variable] for variable in range(1, 5) for sign in (1, -1)])
    plateau = explore(formula, formula.cell([]), budget)
    assert (plateau.size, plateau.kind) == (budget, kind)


@given(small_formulas(), seeds())
def test_ground_truth(formula, seed):
    here = Run(formula, seed=seed).at(0)
    every = solutions(formula.clauses, formula.variables)
    truth = ground_truth(formula, here.cell)
    assert truth.satisfiable == bool(every) and truth.stopped is None
    if every:
        backbone = set.intersection(*map(set, every))
        assert truth.exact and truth.backbone_complete
        assert truth.distance == min(hamming(here.assignment, cell) for cell in every)
        assert tuple(truth.summary()["nearest"]) in every
        assert set(truth.backbone) == backbone
        assert set(truth.wrong) == {abs(literal) for literal in backbone - set(here.assignment)}


@pytest.mark.parametrize("seed", range(8))
def test_the_nearest_of_many_solutions(seed):
    formula = generate("random", seed, variables=12, ratio=3, satisfiable=True)
    every, here = solutions(formula.clauses, 12), Run(formula, seed=seed).at(0)
    nearest = min(hamming(here.assignment, cell) for cell in every)
    assert ground_truth(formula, here.cell).distance == nearest


def test_ground_truth_admits_what_it_does_not_know():
    formula = generate("pigeonhole", holes=14)
    truth = ground_truth(formula, formula.cell([]), seconds=0.1)
    assert truth.satisfiable is None and "ran out" in truth.sentences[-1]


def test_a_cancelled_search_for_the_nearest_solution_leaves_a_bound():
    formula = generate("queens")
    job = Job(lambda _, doing: "nearest" in doing and job.cancel())
    truth = ground_truth(formula, formula.cell([]), job=job)
    assert (truth.satisfiable, truth.exact, truth.stopped) == (True, False, "It was cancelled.")
    assert "at most 8 flips" in truth.sentences[1]


@given(small_formulas(6), st.sampled_from(["weight", "anc", "saps"]), seeds())
def test_the_hole_is_the_mean_over_every_cell_at_each_distance(formula, algorithm, seed):
    run = Run(formula, algorithm, seed)
    run.advance(30)
    centre = run.at(run.steps)
    found, (clauses, weights) = hole(centre), weighted_clauses(centre)
    used = used_variables(formula)
    for distance in range(len(used) + 1):
        ring = [flipped(centre.assignment, *some) for some in combinations(used, distance)]
        assert found.plain[distance] == pytest.approx(fmean(unsat(formula, c) for c in ring))
        learned = fmean(overlap(clauses, weights, cell) for cell in ring)
        assert found.learned[distance] == pytest.approx(learned)


def test_the_minimum_near_a_step_is_the_latest_or_else_the_first():
    run, _ = walked("weight", 40)
    minima = [step for step in range(41) if run.at(step).is_local_minimum]
    for step in range(41):
        expected = max((m for m in minima if m <= step), default=minima[0])
        assert minimum_near(run, step).step == expected


def test_distances_hold_across_restarts():
    run, cells = walked("walksat", restart=25)
    expected = [hamming(cells[3], cell) for cell in cells[10:101]]
    assert distances_from(run.at(3).cell, run, 10, 100).tolist() == expected
    plot = recurrence(run, 10, 100, most=30)
    assert len(plot.steps) == 30 and plot.steps[0] >= 10 and plot.steps[-1] <= 100
    assert plot.distances.tolist() == [
        [hamming(cells[a], cells[b]) for a in plot.steps] for b in plot.steps
    ]


def test_blame():
    run, cells = walked("paws")
    blame, clauses = Blame(run, 20, 119), run.formula.clauses
    false = [[is_false(clause, cell) for cell in cells[20:120]] for clause in clauses]
    assert blame.false_shares[1:] == pytest.approx(np.mean(false, axis=1))
    heat = blame.clause_heat(rows=3, columns=10)
    assert heat.totals.tolist() == sorted(np.mean(false, axis=1), reverse=True)[:3]
    assert heat.values[0] == pytest.approx(np.reshape(false[heat.numbers[0] - 1], (10, 10)).mean(1))

    flips = Counter(abs(v) for s in range(21, 120) for v in set(cells[s]) - set(cells[s - 1]))
    heat = blame.variable_heat(rows=15, columns=7)
    assert dict(zip(heat.numbers, heat.values.sum(axis=1), strict=True)) == flips
    assert set(blame.still_variables) == set(range(1, 16)) - set(flips)
    for (a, b), share in blame.interactions().edges.items():
        shared = [i for i, clause in enumerate(clauses) if {a, b} <= set(map(abs, clause))]
        assert share == pytest.approx(max(fmean(false[i]) for i in shared))


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["walksat", "paws", "anc"])
def test_the_standard_measures(algorithm):
    run, cells = walked(algorithm)
    cells, found = cells[10:], measures(run, 10, 120)
    heights = [unsat(run.formula, cell) for cell in cells]
    changes = np.diff(heights)
    shares = [fmean(changes > 0), fmean(changes < 0), fmean(changes == 0)]
    assert [found.up, found.down, found.sideways] == pytest.approx(shares)
    assert max(found.mobility) == 15
    for window, mean in found.mobility.items():
        assert mean == pytest.approx(fmean(map(hamming, cells[window:], cells)))
    lagged = [correlation(heights[lag:], heights[:-lag]) for lag in range(1, 16)]
    assert found.autocorrelation == pytest.approx(lagged)
    assert found.autocorrelation_length == 1 + [value < 1 / np.e for value in lagged].index(True)

    targets = [cells[0], cells[50]]
    minima = [
        (height, min(hamming(cell, target) for target in targets))
        for cell, height in zip(cells, heights, strict=True)
        if all(unsat(run.formula, other) >= height for other in neighbours(run.formula, cell))
    ]
    ours = fitness_distance(run, 10, 120, [run.formula.cell(target) for target in targets])
    assert ours == pytest.approx(correlation(*zip(*minima, strict=True)))
